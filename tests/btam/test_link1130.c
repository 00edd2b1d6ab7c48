/* Processor-to-processor transmission, and the conversions. */
#include "support/rig_starter.h"

#define LINE "{'address': '032', 'type': 'bsc', 'stations': [{'type': '1130'}]}"
#define IBM_1130 "032.0.0"
#define START "TEST PROGRAM\n COPY BTAM\n COPY PTOP\n COPY GDC\n"
#define FINISH " WTO 'FINISHED'\n EXIT\nONE DC F'1'\nTWO DC F'2'\nTHREE DC F'3'\nFOUR DC F'4'\n"

static void start_sample(Rig *rig, const char *command)
{
    program_free(rig_run_program(rig, LINE, built_in_source("samples/link1130.asm")));
    rig_enter_at(rig, IBM_1130, command);
}

static void arrays_go_there_and_back_over_a_bad_line(void **state)
{
    Rig *rig = *state;
    start_sample(rig, "start secret");
    rig_input(rig, "unit", "032", "spoil", "both", "3");
    /* Enough for the sequence numbers to pass 255. */
    for (int i = 0; i < 130; i++) {
        rig_enter_at(rig, IBM_1130, "write reals 1.5 -2 100");
        rig_enter_at(rig, IBM_1130, "read reals 3");
        rig_expect(rig, IBM_1130, "READ COMPLETE, STATUS 1: 2.25 4 10000\n");
    }
    rig_save_and_restore(rig);
    rig_input(rig, "unit", "032", "station", "0", "interrupt", "7");
    rig_expect(rig, "console", "THE 1130 HAS CALLED WITH 7");
    rig_expect(rig, IBM_1130, "ASYNCHRONOUS ROUTINE ENDED");
    rig_enter_at(rig, IBM_1130, "end");
    rig_expect(rig, "console", "STATUS 5");
}

static void each_fault_has_its_status(void **state)
{
    Rig *rig = *state;
    start_sample(rig, "start wrong");
    rig_expect(rig, IBM_1130, "PASSWORD REFUSED");
    rig_expect(rig, "console", "STATUS -1");

    static const char *const cases[][2] = {
        {"write reals 1 2", "STATUS 7"}, {"read reals 1", "STATUS 4"}, {NULL, "STATUS 8"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start_sample(rig, "start secret");
        rig_expect(rig, IBM_1130, "READY TO READ 12 BYTES");
        if (cases[i][0])
            rig_enter_at(rig, IBM_1130, cases[i][0]);
        else
            rig_input(rig, "unit", "032", "fault", "dropped");
        rig_expect(rig, "console", cases[i][1]);
    }
    assert_contains(rig_input_refusal(rig, WORDS("unit", "032", "station", "0", "return")), "no link");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "032", "station", "0", "start", "toolongbyfar")), "at most 6");
}

static void a_silent_1130_is_a_line_error(void **state)
{
    Rig *rig = *state;
    start_sample(rig, "start secret");
    rig_enter_at(rig, IBM_1130, "write reals 1 2 3");
    rig_enter_at(rig, IBM_1130, "read reals 3");
    rig_expect(rig, IBM_1130, "READ COMPLETE");
    rig_input(rig, "unit", "032", "fault", "no-carrier");
    rig_expect(rig, "console", "STATUS 6");
}

static void the_370_interrupts_and_terminates_the_1130(void **state)
{
    Rig *rig = *state;
    program_free(rig_run_program(rig, LINE,
                                 START
                                 " CALL GTNIT,(ONE,STATUS,UNIT,WORD,0)\n CALL GTWRT,(ONE,TWO,FOUR,ONE)\n"
                                 " CALL GTWRT,(ONE,ONE,ARRAY,TWO)\n CALL GTCLT,(ONE,STATUS,TWO,ONE)\n"
                                 " CALL GTWRT,(ONE,THREE,ONE,ONE)\n" FINISH
                                 "STATUS DS F\nUNIT DC A(X'032')\nWORD DC CL6'A'\nARRAY DC H'-5,300'\n END TEST\n"));
    rig_enter_at(rig, IBM_1130, "start a");
    rig_expect(rig, IBM_1130, "ASYNCHRONOUS ROUTINE CALLED WITH 4");
    rig_enter_at(rig, IBM_1130, "read integers 2");
    rig_expect(rig, IBM_1130, "STATUS 1: 300 -5\n");
    rig_expect(rig, IBM_1130, "PROGRAM TERMINATED");
}

/* The program does nothing but look at a word that its routine sets. */
static void the_routine_interrupts_a_program_that_computes(void **state)
{
    Rig *rig = *state;
    program_free(rig_run_program(
        rig, LINE,
        START " LD 2,=D'5'\n CALL GTNIT,(ONE,STATUS,UNIT,WORD,ROUTINE)\nSPIN CLI CALLED,0\n BE SPIN\n"
              " CD 2,=D'5'\n BNE *\n CALL GTEND,(ONE)\n" FINISH
              "ROUTINE STM R14,R12,12(R13)\n LR R3,R15\n DROP R12\n USING ROUTINE,R3\n L R2,4(,R1)\n SDR 2,2\n"
              " ST R13,SAVE+4\n LA R13,SAVE\n MVC ARRAY,2(R2)\n CALL GTWRT,(ONE,ONE,ARRAY,ONE)\n"
              " CALL GTCLT,(ONE,STATUS,TWO,ONE)\n MVI CALLED,1\n L R13,4(,R13)\n LM R14,R12,12(R13)\n BR R14\n"
              "SAVE DS 18F\nSTATUS DS F\nUNIT DC A(X'032')\nWORD DC CL6'A'\nARRAY DS H\nCALLED DC X'00'\n END TEST\n"));
    rig_enter_at(rig, IBM_1130, "start a");
    rig_enter_at(rig, IBM_1130, "interrupt -77");
    rig_run_for(rig, SECONDS(5));
    rig_enter_at(rig, IBM_1130, "read integers 1");
    rig_expect(rig, IBM_1130, "STATUS 1: -77\nSYSTEM/370 ASYNCHRONOUS ROUTINE ENDED\nLINK ENDED BY SYSTEM/370");
    rig_expect(rig, "console", "FINISHED");
}

static bool bids_have_met(Rig *rig)
{
    Device *line = machine_find_device(rig->machine, "032", NULL);
    assert_true(line->class->export(line, rig_path(rig, "line.trace"), NULL));
    return g_regex_match_simple("out ENQ\n.* in  ENQ|in  ENQ\n.* out ENQ", rig_read_text(rig, "line.trace"), 0, 0);
}

/* The 1130's request is moved across the program's in small steps, so that some of their bids meet. */
static void both_bid_at_once_and_nothing_is_lost(void **state)
{
    Rig *rig = *state;
    program_free(rig_run_program(
        rig, LINE,
        START " CALL GTNIT,(ONE,STATUS,UNIT,WORD,0)\nAGAIN WTO 'SOON'\n STIMER 20,PAUSE\n WAIT ECB=PAUSE\n"
              " CALL GTWRT,(ONE,TWO,FOUR,ONE)\n STIMER 500,PAUSE\n WAIT ECB=PAUSE\n B AGAIN\n" FINISH
              "PAUSE DC F'0'\nSTATUS DS F\nUNIT DC A(X'032')\nWORD DC CL6'A'\n END TEST\n"));
    rig_enter_at(rig, IBM_1130, "start a");
    for (int i = 0; i < 25; i++) {
        Terminal *console = machine_find_terminal(rig->machine, IBM_1130, NULL);
        size_t before = byte_log_length(&console->transcript);
        rig_expect(rig, "console", "SOON");
        rig_run_for(rig, i * MILLISECONDS(10));
        rig_enter_at(rig, IBM_1130, "interrupt 7");
        rig_run_for(rig, SECONDS(4));
        g_autofree char *typed = byte_log_text_from(&console->transcript, before);
        assert_contains(typed, "ROUTINE CALLED WITH 4");
        assert_contains(typed, "SYSTEM/370 ASYNCHRONOUS ROUTINE ENDED");
    }
    assert_true(bids_have_met(rig));
    assert_null(strstr(rig_transcript_at(rig, "console"), "IEA000I"));
}

/* An 1130 has 1 as 0.5 times 2, -0.75 as the complement of 0.11 in binary, and 0.1 as 0.110011... times 2 to the -3. */
static void conversions_match_the_two_formats(void **state)
{
    Rig *rig = *state;
    g_autoptr(Program) program = rig_run_program(
        rig, LINE,
        START " CALL GDCFF,(SHORT,REALS,FOUR)\n CALL GDCTF,(SHORT,REALS,FOUR)\n"
              " CALL GDCFE,(LONG,EXTENDED,TWO)\n CALL GDCTE,(LONG,EXTENDED,TWO)\n"
              " CALL GDCFI,(WORDS,INTEGERS,THREE,FOUR)\n ST R15,CODE\n CALL GDCTI,(WORDS,INTEGERS,THREE,FOUR)\n"
              " CALL GDCTI,(HALVES,INTEGERS,THREE,TWO)\n CALL GDCFF,(EXTREMES,LIMITS,TWO)\n" FINISH
              "CODE DS F\nSHORT DC X'41100000C0C000004019999900000000'\nREALS DS 4F\nEXTREMES DC E'1E60,1E-60'\n"
              "LIMITS DS 2F\nLONG DC D'-10',X'4019999999999999'\nEXTENDED DS 6H\nWORDS DC F'1,-2,40000'\n"
              "INTEGERS DS 3H\nHALVES DS 3H\n END TEST\n");
    rig_expect(rig, "console", "FINISHED");
    static const char *const results[][2] = {
        {"REALS", "00000000 6666647D A0000080 40000081"},
        {"SHORT", "41100000 C0C00000 40199999 00000000"},
        {"EXTENDED", "007D66666666 0084B0000000"},
        {"LONG", "C1A0000000000000 4019999999800000"},
        {"INTEGERS", "7FFF FFFE 0001"},
        {"WORDS", "00000001 FFFFFFFE 00007FFF"},
        {"HALVES", "0001 FFFE 7FFF"},
        {"LIMITS", "00000000 7FFFFFFF"},
        {"CODE", "00000004"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        const char *wanted = rig_stream(rig, results[i][1]);
        assert_string_equal(rig_fetch(rig, address_of(program, results[i][0]), strlen(wanted) / 2), wanted);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(arrays_go_there_and_back_over_a_bad_line),
        RIG_TEST(each_fault_has_its_status),
        RIG_TEST(a_silent_1130_is_a_line_error),
        RIG_TEST(the_370_interrupts_and_terminates_the_1130),
        RIG_TEST(the_routine_interrupts_a_program_that_computes),
        RIG_TEST(both_bid_at_once_and_nothing_is_lost),
        RIG_TEST(conversions_match_the_two_formats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
