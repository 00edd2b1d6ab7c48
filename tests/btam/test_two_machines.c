/* Two machines, each with the starter system and BTAM, joined by a socket on loopback. */
#include "base/files.h"
#include "support/rig_starter.h"
#include "support/s3270.h"

enum { CARDS = 40, COLUMNS = 80 };

typedef struct {
    Rig *rigs[2]; /* the first listens */
    Sockets *sockets[2];
} Pair;

static void join(Pair *pair, const char *framing, const char *const sources[static 2])
{
    int port = loopback_free_port();
    for (int i = 0; i < 2; i++) {
        g_autofree char *devices =
            g_strdup_printf("{'address': '033', 'type': 'bsc', '%s': %d, 'framing': '%s'},"
                            "{'address': '00D', 'type': '2540P', 'file': 'punched.deck', 'format': 'ebcdic'}",
                            i ? "connect" : "listen", port, framing);
        assert_int_equal(rig_setup((void **)&pair->rigs[i]), 0);
        program_free(rig_run_program(pair->rigs[i], devices, sources[i]));
        pair->sockets[i] = rig_sockets(pair->rigs[i]);
    }
}

static void part(Pair *pair)
{
    for (int i = 0; i < 2; i++) {
        sockets_free(pair->sockets[i]);
        rig_teardown((void **)&pair->rigs[i]);
    }
}

static void serve(Pair *pair)
{
    for (int i = 0; i < 2; i++) {
        sockets_exchange(pair->sockets[i], pair->rigs[i]->machine);
        rig_run_for(pair->rigs[i], MILLISECONDS(20));
    }
}

static const char *console(const Pair *pair, int which)
{
    return rig_transcript_at(pair->rigs[which], "console");
}

static void run_to_the_end(Pair *pair)
{
    SERVE_UNTIL(strstr(console(pair, 0), "HAS ENDED") && strstr(console(pair, 1), "HAS ENDED"), serve(pair));
}

static void answer(Rig *rig, const char *text)
{
    rig_expect(rig, "console", "SEND OR RECEIVE?");
    rig_run_for(rig, SECONDS(1));
    rig_enter_at(rig, "console", text);
}

static void send_a_file(const char *framing, int sender, const char *spoiled)
{
    uint8_t file[CARDS * COLUMNS];
    for (size_t i = 0; i < sizeof file; i++)
        file[i] = (uint8_t)(i + i / 256);
    const char *sample = built_in_source("samples/transfer.asm");
    Pair pair = {0};
    join(&pair, framing, (const char *[]){sample, sample});
    Rig *from = pair.rigs[sender], *to = pair.rigs[!sender];
    rig_input(from, "mount", "00C", rig_write(from, "file.deck", file, sizeof file), "format=ebcdic");
    rig_input(to, "unit", "033", "spoil", "in", spoiled);
    answer(from, "send");
    answer(to, "receive");
    run_to_the_end(&pair);

    assert_contains(console(&pair, sender), "send\nCARDS SENT: 40\n");
    assert_contains(console(&pair, !sender), "receive\nCARDS RECEIVED: 40\n");
    g_autoptr(GBytes) punched = file_read(rig_path(to, "punched.deck"), sizeof file, NULL);
    assert_non_null(punched);
    assert_int_equal(g_bytes_get_size(punched), sizeof file);
    assert_memory_equal(g_bytes_get_data(punched, NULL), file, sizeof file);
    part(&pair);
}

static void a_file_of_every_code_crosses_either_way_over_a_bad_line(void **state)
{
    send_a_file("hercules", 1, "7");
    send_a_file("line-image", 0, "5");
}

#define TESTER(statements)                                                                            \
    "TEST PROGRAM\n COPY BTAM\n OPEN (LINE)\n" statements " EXIT\n READ DECB,TI,LINE,AREA,264,MF=L\n" \
    "AREA DC 264X'00'\nTEXT DC C'HELLO'\nLAST DC X'02C103'\nLINE DCB DEVICE=BSC1,LINES=(033),EROPT=T\n END TEST\n"
#define TOLD " WAIT ECB=DECB\n WTO 'POSTED ',(DECB,H,1),' ',(AREA,H,7)\n"

static void one_btam_answers_the_tests_of_another(void **state)
{
    static const char *const sources[] = {
        TESTER(" READ DECB,TI,MF=E\n" TOLD " READ DECB,TT,MF=E\n WAIT ECB=DECB\n"),
        TESTER(" ONLTST DECB,X=0,Y=4,TEXT=TEXT,LENGTH=5\n" TOLD
               " ONLTST DECB,X=1,Y=3,TEXT=TEXT,LENGTH=5,AREA=AREA\n" TOLD " ONLTST DECB,X=2,Y=2,AREA=AREA\n" TOLD
               " WRITE DECB,TIR,,LAST,3,MF=E\n WAIT ECB=DECB\n"),
    };
    Pair pair = {0};
    join(&pair, "hercules", sources);
    run_to_the_end(&pair);
    assert_contains(console(&pair, 0), "IEC808I 033 TEST 0 RECEIVED 4 DC=0 TO=0\n"
                                       "IEC807I 033 TEST 1     SENT 3 DC=0 TO=0\n"
                                       "IEC807I 033 TEST 2     SENT 2 DC=0 TO=0\nPOSTED 7F 02C103");
    /* The last block's first byte has given way to the EOT. */
    assert_contains(console(&pair, 1), "IEC807I 033 TEST 0     SENT 4 DC=0 TO=0\nPOSTED 7F 00000000000000\n"
                                       "IEC808I 033 TEST 1 RECEIVED 3 DC=0 TO=0\nPOSTED 7F 37C8C5D3D3D603\n"
                                       "IEC808I 033 TEST 2 RECEIVED 2 DC=0 TO=0\nPOSTED 7F 37020001020304\n");
    part(&pair);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_of_every_code_crosses_either_way_over_a_bad_line),
        cmocka_unit_test(one_btam_answers_the_tests_of_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
