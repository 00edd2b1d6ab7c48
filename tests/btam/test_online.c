/* On-line tests that a terminal asks for, and ONLTST to a station. */
#include "support/rig_starter.h"

#define PATTERN "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define CLUSTER "'type': 'bsc', 'stations': [{'type': '3271', 'displays': 2}]"

/* Runs the statements, waits for DECB, and tells its code and the start of AREA. */
static void run(Rig *rig, const char *unit, const char *device, const char *statements, const char *list)
{
    g_autofree char *devices = g_strdup_printf("{'address': '040', %s}", unit);
    g_autofree char *source = g_strdup_printf(
        "TEST PROGRAM\n COPY BTAM\n OPEN (LINE)\n WTO 'OPENED'\n%s\n LTR R2,R15\n BNZ REFUSED\n WAIT ECB=DECB\n"
        " WTO 'POSTED ',(DECB,H,1),' ',(AREA,H,4)\n EXIT\nREFUSED WTO 'REFUSED ',(R2,X,2)\n EXIT\n"
        " READ DECB,TI,LINE,AREA,200,LIST,MF=L\nAREA DC 264X'00'\nTEXT DC C'HELLO'\nLIST %s\n"
        "LINE DCB LINES=(040),DEVICE=%s\n END TEST\n",
        statements, list, device);
    program_free(rig_run_program(rig, devices, source));
    rig_expect(rig, "console", "OPENED");
}

static void press_test_request(Rig *rig, const char *terminal, const char *text)
{
    rig_input(rig, "key", terminal, "RESET");
    rig_input(rig, "type", terminal, text);
    rig_input(rig, "key", terminal, "TESTREQ");
}

static void a_remote_3270_asks_for_messages_on_another(void **state)
{
    Rig *rig = *state;
    run(rig, CLUSTER, "BSC3,EROPT=T", " READ DECB,TI,MF=E", "DFTRMLST AUTOWLST,(40407F7F2D)");
    rig_input(rig, "unit", "040", "spoil", "out");
    press_test_request(rig, "040.0.0", "25034--AA");
    rig_expect(rig, "console", "IEC807I 040 TEST 25     SENT 3 DC=1 TO=0");
    assert_string_equal(rig_transcript_at(rig, "040.0.1"), PATTERN "\n" PATTERN "\n" PATTERN "\n");
    rig_input(rig, "key", "040.0.1", "ENTER");
    rig_expect(rig, "console", "POSTED 7F 010240C1");
}

static void a_local_3270_gets_its_own_text_back(void **state)
{
    Rig *rig = *state;
    run(rig, "'type': '3277'", "3270,EROPT=T", " READ DECB,TI,MF=E", "DS C");
    press_test_request(rig, "040", "01020ECHO");
    rig_expect(rig, "040", "ECHO\nECHO\n");
    rig_run_for(rig, SECONDS(1));
    rig_input(rig, "key", "040", "PA1");
    rig_expect(rig, "console", "POSTED 7F 6C");
}

static void resetpl_ends_a_read_whose_test_is_under_way(void **state)
{
    Rig *rig = *state;
    run(rig, CLUSTER, "BSC3,EROPT=T", " READ DECB,TI,MF=E\n STIMER 300,TEXT\n WAIT ECB=TEXT\n RESETPL DECB",
        "DFTRMLST AUTOWLST,(40407F7F2D)");
    press_test_request(rig, "040.0.0", "25994--AA");
    rig_expect(rig, "console", "SENT 99 DC=0 TO=0\nPOSTED 48");
}

static void what_is_no_request_reaches_the_program(void **state)
{
    static const char *const cases[][2] = {
        {"BSC3", "25034--AA"},     {"BSC3,EROPT=T", "35034--AA"}, {"BSC3,EROPT=T", "25004--AA"},
        {"BSC3,EROPT=T", "25030"}, {"BSC3,EROPT=T", "2X034--AA"}, {"BSC3,EROPT=T", "2"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        run(rig, CLUSTER, cases[i][0], " READ DECB,TI,MF=E", "DFTRMLST AUTOWLST,(40407F7F2D)");
        press_test_request(rig, "040.0.0", cases[i][1]);
        rig_expect(rig, "console", "POSTED 7F 01016C61");
    }
}

static void typewriters_and_the_2260_ask_with_five_nines(void **state)
{
    static const struct {
        const char *stations, *device, *list, *request, *terminal, *printed;
    } cases[] = {
        {"'1050'}, {'type': '1050'", "1050", "DFTRMLST WRAPLST,(620B,640B)", "9999901B1Hello", "040.1.0", "Hello\n"},
        {"'1050'", "1050P", "DFTRMLST AUTOWLST,(620B)", "9999906a1", "040.0.0",
         "0123456789abcdefghijklmnopqrstuvwxyz\n"},
        {"'1030'", "1030", "DFTRMLST WRAPLST,(62)", "9999902A0123456789", "040.0.0", PATTERN "\n"},
        {"'2741'", "2741", "DS C", "99999020123456780", "040.0.0", "\n\n/"},
        {"'2740', 'control': 'none'", "2740C", "DS C", "9999901Again", "040.0.0", "Again\nAgain\n"},
        {"'2848', 'displays': 2", "2260", "DFTRMLST WRAPLST,(A0FF)", "9999906@A", "040.0.1", PATTERN},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *unit = g_strdup_printf("'type': 'start-stop', 'stations': [{'type': %s}]", cases[i].stations);
        g_autofree char *device = g_strconcat(cases[i].device, ",EROPT=T", NULL);
        bool display = g_str_equal(cases[i].device, "2260");
        run(rig, unit, device, " READ DECB,TI,MF=E", cases[i].list);
        if (display)
            rig_input(rig, "key", "040.0.0", "START");
        rig_enter_at(rig, "040.0.0", cases[i].request);
        rig_expect(rig, cases[i].terminal, cases[i].printed);
        rig_run_for(rig, SECONDS(5));
        assert_null(strstr(rig_transcript_at(rig, "console"), "POSTED"));
        rig_enter_at(rig, "040.0.0", "1");
        rig_expect(rig, "console", "POSTED 7F");
    }
}

static void onltst_sends_to_a_2780_and_to_3270s(void **state)
{
    Rig *rig = *state;
    run(rig, "'type': 'bsc', 'stations': [{'type': '2780'}]", "BSC1,EROPT=T", " ONLTST DECB,X=0,Y=2,TEXT=TEXT,LENGTH=5",
        "DS C");
    rig_expect(rig, "console", "IEC807I 040 TEST 0     SENT 2 DC=0 TO=0\nPOSTED 7F");
    assert_string_equal(rig_transcript_at(rig, "040.0.0"), "HELLO\nHELLO\n");

    run(rig, CLUSTER, "BSC3,EROPT=T", " ONLTST DECB,X=23,Y=1,ENTRY=LIST", "DFTRMLST OPENLST,(6060C1C12D)");
    rig_expect(rig, "console", "SENT 1 DC=0 TO=0\nPOSTED 7F");
    assert_string_equal(rig_row(rig, "040.0.1", 0), PATTERN);

    run(rig, "'type': '3277'", "3270,EROPT=T", " ONLTST DECB,X=1,Y=1,TEXT=TEXT,LENGTH=5", "DS C");
    rig_expect(rig, "console", "POSTED 7F");
    assert_string_equal(rig_row(rig, "040", 0), "HELLO");
}

static void onltst_reports_silence_and_refuses_what_it_cannot_do(void **state)
{
    static const char *const cases[][3] = {
        {"BSC1,EROPT=T", " ONLTST DECB,X=1,Y=2,TEXT=TEXT,LENGTH=5", "SENT 0 DC=0 TO=8\nPOSTED 41"},
        {"BSC1", " ONLTST DECB,X=1,Y=2", "REFUSED 0C"},
        {"BSC1,EROPT=T", " ONLTST DECB,X=35,Y=2", "REFUSED 0C"},
        {"BSC1,EROPT=T", " ONLTST DECB,X=3,Y=0", "REFUSED 0C"},
        {"BSC1,EROPT=T", " ONLTST DECB,X=3,Y=1,RLN=2", "REFUSED 08"},
        {"BSC1,EROPT=T", " ONLTST DECB,X=3,Y=1\n ONLTST DECB,X=3,Y=1", "REFUSED 04"},
        {"BSC1,EROPT=T", " ONLTST DECB,X=3,Y=1\n CLOSE (LINE)", "POSTED 48"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        run(*state, CLUSTER, cases[i][0], cases[i][1], "DS C");
        rig_expect(*state, "console", cases[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_remote_3270_asks_for_messages_on_another),
        RIG_TEST(a_local_3270_gets_its_own_text_back),
        RIG_TEST(resetpl_ends_a_read_whose_test_is_under_way),
        RIG_TEST(what_is_no_request_reaches_the_program),
        RIG_TEST(typewriters_and_the_2260_ask_with_five_nines),
        RIG_TEST(onltst_sends_to_a_2780_and_to_3270s),
        RIG_TEST(onltst_reports_silence_and_refuses_what_it_cannot_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
