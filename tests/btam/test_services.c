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
    g_autoptr(GString) answers = g_string_new(NULL);
    for (int i = 0; i < 500; i++) {
        const char *name = i % 2 ? "031.0.1" : "031.0.0";
        g_autofree char *text = g_strdup_printf("%03d", i);
        rig_input(rig, "key", name, "ERASEINPUT");
        rig_enter_at(rig, name, text);
        RunLimits limits = {.time = machine_time(rig->machine) + SECONDS(60),
                            .condition = keyboard_is_free,
                            .data = machine_find_terminal(rig->machine, name, NULL)};
        assert_int_equal(machine_run(rig->machine, &limits), RUN_CONDITION);
        if (i % 2)
            g_string_append_printf(answers, "YOU SAID: %s\n", text);
    }
    rig_input(rig, "key", "031.0.0", "PA1");
    rig_expect(rig, "console", "IEC802I 031 LINE TOTALS");
    rig_expect(rig, "console", " DC=110 IR=0 TO=0");
    assert_contains(rig_transcript_at(rig, "console"), "IEC801I 031 THRESHOLD");
    /* A spoiled block never reaches the screen. */
    assert_string_equal(rig_transcript_at(rig, "031.0.1"), answers->str);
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
        RIG_TEST(chgntry_skips_and_activates_entries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
