/* Error recovery, buffers, lists and translation. */
#include "support/rig_starter.h"

#define CLUSTER "{'address': '031', 'type': 'bsc', 'speed': 19200, 'stations': [{'type': '3271', 'displays': 2}]}"
#define START "TEST PROGRAM\n COPY BTAM\n"
#define FINISH " WTO 'FINISHED'\n EXIT\n"

static const char *symbol(Rig *rig, const Program *program, const char *name, size_t length)
{
    return rig_fetch(rig, address_of(program, name), length);
}

static bool keyboard_is_free(Machine *machine, void *terminal)
{
    return ((Terminal *)terminal)->class->proceeds(terminal);
}

/* One block in ten is spoiled in each direction, retransmissions included, so 500 take 555 and meet 55 faults. */
static void a_thousand_messages_cross_a_bad_line_once_each(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(rig, CLUSTER, built_in_source("samples/echo.asm"));
    rig_input(rig, "unit", "031", "spoil", "both", "10");
    GString *answers[] = {g_string_new(NULL), g_string_new(NULL)};
    for (int i = 0; i < 500; i++) {
        const char *name = i % 2 ? "031.0.1" : "031.0.0";
        g_autofree char *text = g_strdup_printf("%03d", i);
        rig_input(rig, "key", name, "ERASEINPUT");
        rig_enter_at(rig, name, text);
        RunLimits limits = {.time = machine_time(rig->machine) + SECONDS(60),
                            .condition = keyboard_is_free,
                            .data = machine_find_terminal(rig->machine, name, NULL)};
        assert_int_equal(machine_run(rig->machine, &limits), RUN_CONDITION);
        g_string_append_printf(answers[i % 2], "YOU SAID: %s\n", text);
    }
    rig_input(rig, "key", "031.0.0", "PA1");
    /* Three operations to an exchange, two for PA1, and a retry for each fault. */
    rig_expect(rig, "console", "IEC802I 031 LINE TOTALS TRANS=1612 DC=110 IR=0 TO=0");
    assert_contains(rig_transcript_at(rig, "console"), "IEC801I 031 THRESHOLD");
    /* A spoiled block never reaches the screen. */
    for (int i = 0; i < 2; i++) {
        assert_string_equal(rig_transcript_at(rig, i ? "031.0.1" : "031.0.0"), answers[i]->str);
        g_string_free(answers[i], true);
    }
}

static void a_silent_station_and_a_dropped_line_leave_the_other_line_going(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, CLUSTER ", {'address': '032', 'type': 'bsc', 'stations': [{'type': '3271'}]}",
        START " OPEN (LINES)\n"
              " READ ONE,TI,LINES,AREA,80,NOBODY,1\n READ TWO,TI,LINES,AREA,80,POLL,2\n"
              " READ THREE,TI,LINES,AREA,80,POLL,2\n ST R15,CODES\n"
              " READ THREE,TI,,,,,3,MF=E\n ST R15,CODES+4\n"
              " WRITE THREE,TB,,,,,1,MF=E\n ST R15,CODES+8\n"
              " TWAIT (R2),ECBLIST=LIST\n ST R15,CODES+12\n"
              " WRITE THREE,TB,,,,,1,MF=E\n ST R15,CODES+16\n"
              " READ DROPPED,TI,LINES,AREA,80,POLL,1\n WTO 'POLLING'\n WAIT ECB=DROPPED\n"
              " RESETPL TWO\n WAIT ECB=TWO\n LERPRT LINES\n" FINISH
              "LIST DC A(TWO),X'80',AL3(ONE)\nCODES DS 5F\nAREA DS CL80\n"
              "NOBODY DFTRMLST AUTOLST,(C5C57F7F2D)\nPOLL DFTRMLST AUTOWLST,(40407F7F2D)\nCOUNTS LERB 2,(,,,20)\n"
              "LINES DCB DEVICE=BSC3,LINES=(031,032),EROPT=C,LERB=COUNTS\n END TEST\n");
    rig_expect(rig, "console", "IEA000I 031,IOE,02,0E");
    rig_expect(rig, "console", "POLLING");
    rig_input(rig, "unit", "031", "fault", "dropped");
    rig_expect(rig, "console", "DC=0 IR=1 TO=8\nIEC802I 032 LINE TOTALS TRANS=1 DC=0 IR=0 TO=0\nFINISHED");
    assert_string_equal(symbol(rig, program, "CODES", 20), "000000040000000800000004000000040000000C");
    assert_string_equal(symbol(rig, program, "ONE", 1), "41");
    assert_string_equal(rig_fetch(rig, address_of(program, "ONE") + 16, 1), "01");
    assert_string_equal(rig_fetch(rig, address_of(program, "DROPPED") + 16, 1), "40");
    assert_string_equal(symbol(rig, program, "TWO", 1), "7F");
    assert_string_equal(rig_fetch(rig, address_of(program, "TWO") + 24, 1), "04");
}

static void a_start_stop_line_retries_as_eropt_asks(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, "{'address': '040', 'type': 'start-stop', 'stations': [{'type': '1050'}, {'type': '1050'}]}",
        START " OPEN (LINE)\n READ DECB,TIR,LINE,AREA,80,POLL\n WAIT ECB=DECB\n"
              " TRNSLATE LINE,IECTRC50,AREA,7\n WTO (AREA+1,C,5)\n TRNSLATE LINE,IECTSD50,AREA,7\n"
              " MVI AREA+6,X'3D'\n WRITE DECB,TIR,,AREA+1,6,SELECT,MF=E\n WAIT ECB=DECB\n LERPRT LINE\n" FINISH
              "AREA DS CL80\nPOLL DFTRMLST WRAPLST,(620B,640B)\nSELECT DFTRMLST OPENLST,(6202)\nCOUNTS LERB 1\n"
              " ASMTRTAB RC50,SD50\nLINE DCB DEVICE=1050,LINES=(040),EROPT=RWC,LERB=COUNTS\n END TEST\n");
    rig_input(rig, "unit", "040", "spoil", "in");
    rig_run_for(rig, SECONDS(20));
    rig_enter_at(rig, "040.1.0", "hello");
    rig_expect(rig, "console", "hello");
    rig_input(rig, "unit", "040", "spoil", "out");
    rig_expect(rig, "console", "IEC802I 040 LINE TOTALS TRANS=4 DC=2 IR=0 TO=0");
    assert_contains(rig_transcript_at(rig, "040.0.0"), "ellohello");
}

static void dynamic_buffering_chains_as_many_as_it_needs(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, CLUSTER,
        START " OPEN (LINE)\n READ DECB,TI,LINE,'S','S',POLL\n WAIT ECB=DECB\n"
              " L R2,DECB+DECAREA-IECTDECB\n L R3,0(,R2)\n L R4,0(,R3)\n LH R5,DECB+DECCOUNT-IECTDECB\n"
              " WTO (12(R2),C,4),'/',(4(R3),C,12),'/',(4(R4),C,2),(R5,D,3)\n"
              " MVC 4(8,R2),=X'0227F5C340404040'\n WRITE DECB,TIR,,(R2),3,SELECT,MF=E\n WAIT ECB=DECB\n"
              " REQBUF LINE,(R6),4\n ST R15,CODES\n RELBUF LINE,(R6)\n RELBUF LINE,(R2)\n"
              " REQBUF LINE,(R6),6\n ST R15,CODES+4\n REQBUF LINE,(R6)\n ST R15,CODES+8\n"
              " READ DECB,TI,,'S','S',POLL,MF=E\n ST R15,CODES+12\n" FINISH
              " LTORG\nCODES DS 4F\nPOLL DFTRMLST AUTOWLST,(40407F7F2D)\nSELECT DFTRMLST OPENLST,(6060C1C12D)\n"
              "LINE DCB DEVICE=BSC3,LINES=(031),BFTEK=D,BUFNO=6,BUFL=16,BUFCT=5\n END TEST\n");
    rig_enter_at(rig, "031.0.0", "-ABCDEFGHIJKLMNOPQR");
    rig_expect(rig, "console", "ABCD/EFGHIJKLMNOP/QR  9\nFINISHED");
    assert_string_equal(rig_row(rig, "031.0.1", 0), "    ABCDEFGHIJKLMNOPQR");
    assert_string_equal(symbol(rig, program, "CODES", 16), "00000004000000000000000800000018");
}

/* Echoes a message from one display on the other, through buffers of 36 bytes. */
static Program *echo_through_buffers(Rig *rig, int ahead, int pool)
{
    g_autofree char *source = g_strdup_printf(
        START " OPEN (LINE)\n READ DECB,TI,LINE,'S','S',POLL\n L R9,LINE+DCBIOBAD-IHADCB\n"
              " MVC BUILT,$ISIZE+$ICPA-IECTIOB+7*8(R9)\n WAIT ECB=DECB\n"
              " MVC FLAGS,DECB+DECFLAGS-IECTDECB\n L R2,DECB+DECAREA-IECTDECB\n LA R3,36\n"
              " SH R3,DECB+DECCOUNT-IECTDECB\n MVC 4(7,R2),=X'0227F5C3404040'\n"
              " WRITE DECB,TIR,,(R2),(R3),SELECT,MF=E\n WAIT ECB=DECB\n RELBUF LINE,(R2)\n"
              " REQBUF LINE,(R2),%d\n STC R15,CODE\n" FINISH " LTORG\nBUILT DS XL32\nFLAGS DS X\nCODE DS X\n"
              "POLL DFTRMLST AUTOWLST,(40407F7F2D)\nSELECT DFTRMLST OPENLST,(6060C1C12D)\n"
              "LINE DCB DEVICE=BSC3,LINES=(031),BFTEK=D,BUFNO=%d,BUFL=40,BUFCT=%d\n END TEST\n",
        pool, pool, ahead);
    return rig_run_program(rig, "{'address': '031', 'type': 'bsc', 'stations': [{'type': '3271', 'displays': 2}]}",
                           source);
}

static void interruptions_keep_a_loop_of_four_ccws_supplied(void **state)
{
    Rig *rig = *state;
    g_autofree char *text = g_strnfill(240, '-');
    for (int i = 0; i < 240; i++)
        text[i] = (char)('A' + i % 26);
    g_autoptr(Program) program = echo_through_buffers(rig, 1, 8);
    rig_input(rig, "unit", "031", "spoil", "both");
    rig_enter_at(rig, "031.0.0", text);
    rig_expect(rig, "console", "FINISHED");
    g_autofree char *shown = g_strconcat(rig_row(rig, "031.0.1", 0), rig_row(rig, "031.0.1", 1),
                                         rig_row(rig, "031.0.1", 2), rig_row(rig, "031.0.1", 3), NULL);
    assert_string_equal(shown + strspn(shown, " "), text);
    assert_string_equal(symbol(rig, program, "FLAGS", 2), "0000");
    /* The flags and TP-Op codes of the manual's text CCW, with PCI, and of its read skip. */
    uint32_t built = address_of(program, "BUILT");
    assert_string_equal(rig_fetch(rig, built + 4, 2), "8851");
    assert_string_equal(rig_fetch(rig, built + 12, 2), "3052");
    assert_string_equal(rig_fetch(rig, built + 28, 2), "30D2");
}

/* With its framing, a message of 64 characters just fills two buffers. */
static void a_message_may_end_anywhere_in_a_buffer(void **state)
{
    Rig *rig = *state;
    for (int pool = 2; pool <= 3; pool++) {
        for (size_t length = 63; length <= 62U + pool; length++) {
            g_autofree char *text = g_strnfill(length, 'A');
            g_autoptr(Program) program = echo_through_buffers(rig, 4, pool);
            rig_enter_at(rig, "031.0.0", text);
            rig_expect(rig, "console", "FINISHED");
            assert_string_equal(rig_row(rig, "031.0.1", 0) + strlen("   "), text);
            assert_string_equal(symbol(rig, program, "FLAGS", 2), "0000");
        }
    }
}

static void a_conversational_write_reads_into_its_own_buffers(void **state)
{
    Rig *rig = *state;
    program_free(rig_run_program(
        rig, "{'address': '040', 'type': 'start-stop', 'stations': [{'type': '2741'}]}",
        START " OPEN (LINE)\n REQBUF LINE,(R2),2\n L R3,0(,R2)\n MVC 4(4,R2),=X'16626467'\n MVC 4(2,R3),=X'685B'\n"
              " WRITE DECB,TTV,LINE,(R2),2\n WAIT ECB=DECB\n TRNSLATE LINE,IECTRC41,(R2),'S'\n L R4,0(,R3)\n"
              " WTO (4(R2),C,4),(4(R3),C,4),(4(R4),C,2)\n" FINISH
              " LTORG\n ASMTRTAB RC41\nLINE DCB DEVICE=2741,LINES=(040),BFTEK=D,BUFNO=5,BUFL=8,BUFCT=2\n END TEST\n"));
    rig_expect(rig, "040.0.0", "abcd\n");
    rig_enter_at(rig, "040.0.0", "0123456789");
    rig_expect(rig, "console", "0123456789\nFINISHED");
}

static void a_message_that_outruns_the_pool_is_flagged(void **state)
{
    Rig *rig = *state;
    g_autofree char *text = g_strnfill(200, 'A');
    g_autoptr(Program) program = echo_through_buffers(rig, 2, 3);
    rig_enter_at(rig, "031.0.0", text);
    rig_expect(rig, "console", "FINISHED");
    assert_string_equal(symbol(rig, program, "FLAGS", 2), "0800");
}

/* Buffers of two characters last 8 ms at this speed, which is less than BTAM needs. */
static void a_write_takes_any_number_of_buffers_and_survives_overtaking_btam(void **state)
{
    Rig *rig = *state;
    program_free(rig_run_program(
        rig, "{'address': '040', 'type': 'start-stop', 'speed': 9600, 'stations': [{'type': '2741'}]}",
        START " OPEN (LINE)\n REQBUF LINE,(R2),40\n LR R3,R2\nFILL MVC 4(2,R3),=X'6264'\n ICM R3,15,0(R3)\n BNZ FILL\n"
              " WRITE DECB,TV,LINE,(R2),1\n WAIT ECB=DECB\n CLI DECB,DECNORM\n BNE *\n" FINISH
              " LTORG\nLINE DCB DEVICE=2741,LINES=(040),BFTEK=D,BUFNO=40,BUFL=6,BUFCT=1\n END TEST\n"));
    rig_expect(rig, "console", "FINISHED");
    const char *printed = rig_transcript_at(rig, "040.0.0");
    assert_true(g_regex_match_simple("^(ab){39}a$", printed, 0, 0));
}

static void polling_and_recovery_go_on_while_the_program_computes(void **state)
{
    Rig *rig = *state;
    program_free(rig_run_program(
        rig, "{'address': '040', 'type': 'start-stop', 'stations': [{'type': '1050'}, {'type': '1050'}]}",
        START " OPEN (LINE)\n READ DECB,TIR,LINE,AREA,80,POLL\nSPIN CLI DECB,0\n BE SPIN\n LERPRT LINE\n B *\n"
              "AREA DS CL80\nPOLL DFTRMLST WRAPLST,(620B,640B)\nCOUNTS LERB 1\n"
              "LINE DCB DEVICE=1050,LINES=(040),EROPT=RC,LERB=COUNTS\n END TEST\n"));
    rig_input(rig, "unit", "040", "spoil", "in");
    rig_run_for(rig, SECONDS(20));
    rig_enter_at(rig, "040.1.0", "hello");
    rig_expect(rig, "console", "TRANS=2 DC=1");
    rig_input(rig, "key", "console", "INTRPT");
    rig_expect(rig, "console", "THE JOB IS CANCELLED\nREADY");
}

static void lopen_enables_a_line_that_open_could_not(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, CLUSTER,
        START " LOPEN DECB\n STC R15,CODES\n OPEN (LINE)\n READ DECB,TI,MF=E\n STC R15,CODES+1\n"
              " LOPEN DECB\n STC R15,CODES+2\n WTO 'DOWN'\n STIMER 10,PAUSE\n WAIT ECB=PAUSE\n"
              " LOPEN DECB\n STC R15,CODES+3\n READ DECB,TI,MF=E\n STC R15,CODES+4\n LOPEN DECB\n STC R15,CODES+5\n"
              " LOPEN OTHER\n STC R15,CODES+6\n" FINISH "PAUSE DC F'0'\nCODES DS XL7\nAREA DS CL80\n"
              " READ DECB,TI,LINE,AREA,80,POLL,MF=L\n READ OTHER,TI,LINE,,,,2,MF=L\n"
              "POLL DFTRMLST AUTOWLST,(40407F7F2D)\nLINE DCB DEVICE=BSC3,LINES=(031)\n END TEST\n");
    rig_input(rig, "unit", "031", "fault", "dropped");
    rig_expect(rig, "console", "DOWN");
    rig_input(rig, "unit", "031", "fault", "none");
    rig_expect(rig, "console", "FINISHED");
    assert_stream(rig, symbol(rig, program, "CODES", 7), "10 14 04 00 00 08 0C");
}

/* A 2780 gives no name, so it calls with ENQ alone. Gives the ECB, DECFLAGS and the start of the area. */
static char *answer_a_2780(Rig *rig, const char *entry, const char *after)
{
    g_autofree char *source = g_strdup_printf(
        START " OPEN (LINE)\n READ DECB,TC,LINE,AREA,200,KNOWN\n STIMER 3000,PAUSE\n WAIT ECBLIST=EITHER\n%s"
              " WAIT ECB=DECB\n" FINISH "PAUSE DC F'0'\nEITHER DC A(PAUSE),X'80',AL3(DECB)\nAREA DC XL200'00'\n"
              "KNOWN DFTRMLST SWLST,2,1070,(C1C22D,0)%s\nLINE DCB DEVICE=BSC2,LINES=(031)\n END TEST\n",
        after, entry);
    g_autoptr(Program) program = rig_run_program(
        rig, "{'address': '031', 'type': 'bsc', 'modes': {'switched': true}, 'stations': [{'type': '2780'}]}", source);
    rig_input(rig, "mount", "031", rig_write_text(rig, "cards.txt", "1\n"));
    rig_expect(rig, "console", "FINISHED");
    uint32_t decb = address_of(program, "DECB");
    return g_strconcat(rig_fetch(rig, decb, 1), rig_fetch(rig, decb + 24, 1), symbol(rig, program, "AREA", 2), NULL);
}

static void read_connect_does_what_the_callers_entry_says(void **state)
{
    static const char *const cases[][3] = {
        {",(2D,0)", "", "7F0002F1"},
        {",(2D,1)", " RESETPL DECB\n", "48000000"},
        {",(2D,2)", "", "7F000000"},
        {"", "", "7F000000"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *ending = answer_a_2780(*state, cases[i][0], cases[i][1]);
        assert_string_equal(ending, cases[i][2]);
    }
}

static void a_lost_call_is_disabled_and_a_short_area_takes_one_ccw(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, "{'address': '031', 'type': 'bsc', 'modes': {'switched': true}, 'stations': [{'type': '2780'}]}",
        START " OPEN (LINE)\n WRITE DECB,TIV,LINE,(AREA,TEXT),(20,3),DIAL\n WAIT ECB=DECB\n"
              " WRITE ASKED,TQ,LINE,AREA+2,2\n WAIT ECB=ASKED\n READ LOST,TQ,LINE\n WTO 'READING'\n WAIT ECB=LOST\n"
              " WRITE DECB,TI,,TEXT,3,MF=E\n WAIT ECB=DECB\n" FINISH "TEXT DC X'02C103'\nAREA DC XL20'00'\n"
              "DIAL DFTRMLST DIALST,3,115\nLINE DCB DEVICE=BSC2,LINES=(031)\n END TEST\n");
    rig_expect(rig, "console", "READING");
    rig_input(rig, "unit", "031", "hang-up");
    rig_expect(rig, "console", "FINISHED");
    assert_string_equal(symbol(rig, program, "AREA", 4), "10610000");
    assert_string_equal(rig_fetch(rig, address_of(program, "ASKED") + 26, 2), "1061");
    assert_string_equal(symbol(rig, program, "LOST", 1), "41");
    assert_string_equal(rig_fetch(rig, address_of(program, "LOST") + 29, 1), "08");
    assert_string_equal(rig_transcript_at(rig, "031.0.0"), "A\nA\n");
}

static void a_block_too_long_for_its_area_is_lost_data(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, CLUSTER,
        START " OPEN (LINE)\n READ DECB,TI,LINE,AREA,10,POLL\n WAIT ECB=DECB\n" FINISH
              "AREA DS CL10\nPOLL DFTRMLST AUTOWLST,(40407F7F2D)\nLINE DCB DEVICE=BSC3,LINES=(031)\n END TEST\n");
    rig_enter_at(rig, "031.0.0", "MORE THAN TEN");
    rig_expect(rig, "console", "FINISHED");
    assert_string_equal(symbol(rig, program, "DECB", 1), "41");
    assert_string_equal(rig_fetch(rig, address_of(program, "DECB") + 16, 1), "02");
}

static void a_subtask_and_its_job_end_together(void **state)
{
    static const char *const cases[][2] = {
        {" SUBTASK SUB\n B *\nSUB DC H'0'\n", "PROGRAM CHECK 01"},
        {" SUBTASK SUB\n B *\nSUB LPSW 0\n", "PROGRAM CHECK 02"},
        {" SUBTASK SUB,E\n SUBTASK SUB,E\n EXIT RC=3\nSUB SUPCALL TAKE\nE DC F'0'\n", "CODE 3"},
        {" SUBTASK SUB,E\n SUBTASK SUB,E\n SUBTASK SUB,E\nSUB SUPCALL TAKE\nE DC F'0'\n", "UNKNOWN SUPERVISOR CALL"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *source = g_strconcat("TEST PROGRAM\n", cases[i][0], " END TEST\n", NULL);
        program_free(rig_run_program(rig, CLUSTER, source));
        for (int round = 0; round < 2; round++) {
            rig_expect(rig, "console", cases[i][1]);
            rig_expect(rig, "console", "READY");
            rig_run_for(rig, SECONDS(1));
            rig_input(rig, "mount", "00C", rig_path(rig, "program.deck"));
            rig_enter_at(rig, "console", "run");
        }
    }
}

static void chgntry_skips_and_activates_entries(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, CLUSTER,
        START
        " CHGNTRY AUTO,AUTOLST,1,,SKIP\n CHGNTRY AUTO,AUTOLST,3,,SKIP\n MVC SKIPPED,AUTO-3\n"
        " CHGNTRY AUTO,AUTOLST,1,,ACTIVATE\n CHGNTRY PLAIN,WRAPLST,2,1,SKIP\n"
        " CHGNTRY PLAIN,WRAPLST,3,1,SKIP\n ST R15,CODE\n" FINISH
        "CODE DS F\nSKIPPED DS XL9\nAUTO DFTRMLST AUTOLST,(A1,A2,A3)\nPLAIN DFTRMLST WRAPLST,(B1,B2)\n END TEST\n");
    rig_expect(rig, "console", "FINISHED");
    assert_stream(rig, symbol(rig, program, "SKIPPED", 9), "030102 A202 A303 A101");
    assert_stream(rig, rig_fetch(rig, address_of(program, "AUTO") - 3, 12), "030202 A101 A202 A303 FE 000A");
    assert_stream(rig, symbol(rig, program, "PLAIN", 6), "B101 B2E2 0004");
    assert_string_equal(symbol(rig, program, "CODE", 4), "00000008");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_thousand_messages_cross_a_bad_line_once_each),
        RIG_TEST(a_silent_station_and_a_dropped_line_leave_the_other_line_going),
        RIG_TEST(a_start_stop_line_retries_as_eropt_asks),
        RIG_TEST(dynamic_buffering_chains_as_many_as_it_needs),
        RIG_TEST(interruptions_keep_a_loop_of_four_ccws_supplied),
        RIG_TEST(a_message_may_end_anywhere_in_a_buffer),
        RIG_TEST(a_conversational_write_reads_into_its_own_buffers),
        RIG_TEST(a_message_that_outruns_the_pool_is_flagged),
        RIG_TEST(a_write_takes_any_number_of_buffers_and_survives_overtaking_btam),
        RIG_TEST(polling_and_recovery_go_on_while_the_program_computes),
        RIG_TEST(lopen_enables_a_line_that_open_could_not),
        RIG_TEST(read_connect_does_what_the_callers_entry_says),
        RIG_TEST(a_lost_call_is_disabled_and_a_short_area_takes_one_ccw),
        RIG_TEST(a_block_too_long_for_its_area_is_lost_data),
        RIG_TEST(a_subtask_and_its_job_end_together),
        RIG_TEST(chgntry_skips_and_activates_entries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
