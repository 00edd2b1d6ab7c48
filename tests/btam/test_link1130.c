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
        RIG_TEST(the_370_interrupts_and_terminates_the_1130),
        RIG_TEST(conversions_match_the_two_formats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
