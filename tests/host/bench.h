/* A small machine for the tests of scripts, sessions and rewind: it counts, and writes each count to tape and paper. */
#pragma once

#include "host/session.h"
#include "support/peers.h"
#include "support/rig_asm.h"

#define RUN(rig, status, ...) rig_cli((rig), (status), WORDS("run", __VA_ARGS__))

enum { COUNT_ADDRESS = 0xA00, COUNTS = 300 };

static inline void write_counter(Rig *rig, const char *tape_mode)
{
    rig_assemble_deck(rig, "count.deck",
                      "COUNT START X'800'\n USING COUNT-X'800',0\n"
                      "NEXT LA 2,1(2)\n ST 2,X'A00'\n CVD 2,X'A08'\n UNPK LINE,X'A08'(8)\n OI LINE+3,X'F0'\n"
                      " MVC 72(4),=A(WRITE)\n LA 1,X'180'\n BAL 14,IO\n LA 1,X'00E'\n MVC 72(4),=A(PRINT)\n BAL 14,IO\n"
                      " LA 3,500\n BCT 3,*\n C 2,=F'300'\n BL NEXT\n LPSW DONE\n"
                      "IO SIO 0(1)\n BNZ IO\n TIO 0(1)\n BNZ *-4\n BR 14\n"
                      "WRITE CCW 1,COUNT,0,2000\nPRINT CCW 9,LINE,X'20',4\nDONE DC X'0002000000000E0D'\nLINE DS CL4\n");
    rig_write_text(rig, "work.aws", "");
    g_autofree char *text = g_strdup_printf(
        "{'format': 'model115-machine', 'version': 1, 'storage': '64K', 'clock': '1975-09-07T08:00:00', 'devices': [\n"
        "{'address': '00C', 'type': '2540R', 'file': 'count.deck'}, {'address': '00E', 'type': '1403', 'file': "
        "'printer.txt'},\n"
        "{'address': '180', 'type': '2400', 'file': 'work.aws', 'mode': '%s'}]}",
        tape_mode);
    rig_write_text(rig, "machine.json", g_strdelimit(text, "'", '"'));
}

/* The last line of `state` in some output. */
static inline const char *state_in(Rig *rig, const char *output)
{
    const char *line = g_strrstr(output, "{\"psw\"");
    assert_non_null(line);
    return line ? g_string_chunk_insert_len(rig->strings, line, (gssize)strcspn(line, "\n")) : "";
}
