/* The starter system's inquiry application, at each kind of terminal. */
#include "asm/starter_bench.h"
#include "support/s3270.h"

#define LINES                                                                                                         \
    "{'address': '020', 'type': 'start-stop', 'stations': [{'type': '2848', 'displays': 2}]},"                        \
    "{'address': '030', 'type': 'bsc', 'stations': [{'type': '3271', 'displays': 2%s}]}, {'address': '0C0', 'type': " \
    "'3277'}"

static const char *const terminals[] = {"0C0", "030.0.0", "030.0.1", "020.0.0", "020.0.1"};

static GString *after_greetings(void)
{
    GString *script = g_string_new(NULL);
    for (unsigned i = 0; i < G_N_ELEMENTS(terminals); i++)
        g_string_append_printf(script, "terminal %s\nexpect 'SET ITS PRICE'\n", terminals[i]);
    return script;
}

/* Each of them receives into stock at the same moment. */
static void update_from_all(GString *script, unsigned rounds)
{
    for (unsigned round = 0; round < rounds; round++) {
        for (unsigned i = 0; i < G_N_ELEMENTS(terminals); i++)
            g_string_append_printf(script, "terminal %s\nreply '1001 +%u'\n", terminals[i], 1 << i);
        for (unsigned i = 0; i < G_N_ELEMENTS(terminals); i++)
            g_string_append_printf(script, "terminal %s\nexpect '(?s)UPDATED.*CARDS, BOX' 20\n", terminals[i]);
    }
}

static void five_terminals_update_one_file_during_a_job(void **state)
{
    g_autoptr(GString) script = after_greetings();
    g_string_append(script, "terminal console\nreply report\n");
    update_from_all(script, 3);
    g_string_append(script, "terminal console\nexpect '5 PAGES'\nterminal 0C0\nreply 1001\nexpect BOX\nscreen");
    assert_contains(run_starter(*state, script->str), "4.25       953"); /* 860 + 3 x 31 */
}

static void every_request_gets_its_answer(void **state)
{
    static const char *const cases[][2] = {
        {"list", "(?s)1001  PUNCHED.*FOR MORE: LIST 2002"},
        {"list 3003", "(?s)3003  DISKETTE.*4003  CARD TRAY"},
        {"3001", "DATA MODULE, 35 MB +1,600.00 +12"},
        {"3001 -13", "THERE ARE ONLY 12 IN STOCK"},
        {"3001 - 12", "1,600.00 +0"},
        {"3001 price 1450", "1,450.00"},
        {"3001 PRICE 7.05", " 7.05 "},
        {"3001 price 7.5", "NOT UNDERSTOOD"},
        {"3001 +99999999", "TOO LARGE"},
        {"3001 +9999999", "9999999"},
        {"3001 +1", "TOO LARGE"},
        {"1234", "THERE IS NO PART 1234"},
        {"12", "NOT UNDERSTOOD"},
        {"", "THE PARTS ON FILE"},
    };
    for (unsigned kind = 0; kind < G_N_ELEMENTS(terminals); kind += 2) {
        g_autoptr(GString) script = after_greetings();
        g_string_append_printf(script, "terminal %s\n", terminals[kind]);
        for (unsigned i = 0; i < G_N_ELEMENTS(cases); i++)
            g_string_append_printf(script, "reply '%s'\nexpect '%s' 20\n", cases[i][0], cases[i][1]);
        assert_contains(run_starter(*state, g_string_append(script, "screen")->str), "PARTS INQUIRY");
    }
}

static void bad_blocks_lose_and_repeat_nothing(void **state)
{
    g_autoptr(GString) script = after_greetings();
    g_string_append(script, "unit 020 spoil both 3\nunit 030 spoil both 3\n");
    update_from_all(script, 6);
    g_string_append(script, "terminal 0C0\nreply 1001\nexpect BOX\nscreen");
    assert_contains(run_starter(*state, script->str), "4.25      1046"); /* 860 + 6 x 31 */
}

static void load_system(Rig *rig, const char *cluster_keys)
{
    supply_starter_files(rig);
    g_autofree char *members = g_strdup_printf("'devices': [" SYSTEM_DISK "," LINES "]", cluster_keys);
    rig_build(rig, members);
    rig_input(rig, "load", "160");
    rig_run_for(rig, SECONDS(10));
}

static void assert_shows(Rig *rig, const char *name, const char *text)
{
    Terminal *terminal = machine_find_terminal(rig->machine, name, NULL);
    Screen screen;
    terminal->class->view(terminal, &screen);
    g_autofree char *shown = screen_text(&screen);
    assert_contains(shown, text);
}

static void a_dropped_line_is_enabled_again(void **state)
{
    Rig *rig = *state;
    load_system(rig, "");
    for (unsigned i = 0; i < 2; i++) {
        rig_input(rig, "unit", "020", "fault", i ? "none" : "dropped");
        rig_input(rig, "unit", "030", "fault", i ? "none" : "dropped");
        rig_run_for(rig, SECONDS(40));
    }
    for (unsigned i = 0; i < G_N_ELEMENTS(terminals); i++) {
        rig_input(rig, "type", terminals[i], "2003");
        rig_input(rig, "key", terminals[i], "ENTER");
    }
    for (unsigned i = 0; i < 20; i++) {
        rig_run_for(rig, MILLISECONDS(230));
        rig_save_and_restore(rig);
    }
    for (unsigned i = 0; i < G_N_ELEMENTS(terminals); i++)
        assert_shows(rig, terminals[i], "WRITE RING");
}

static void idle_polling_is_gentle(void **state)
{
    Rig *rig = *state;
    load_system(rig, "");
    const Cpu *cpu = machine_installation(rig->machine)->cpu;
    int64_t before = cpu_instructions(cpu);
    rig_run_for(rig, SECONDS(10));
    assert_in_range(cpu_instructions(cpu) - before, 1000, 120000);
}

typedef struct {
    Rig *rig;
    Sockets *sockets;
} Server;

static void serve(void *data)
{
    Server *server = data;
    sockets_exchange(server->sockets, server->rig->machine);
    rig_run_for(server->rig, MILLISECONDS(200));
}

/* `power` says whether the display stays on between clients, and `welcome` what a new client must be shown. */
static void connect_often(Rig *rig, const char *power, const char *welcome)
{
    Server server = {rig};
    S3270 peer = {0};
    s3270_start(&peer, serve, &server);
    int port = loopback_free_port();
    g_autofree char *keys = g_strdup_printf(", 'listen': %d, 'power': '%s'", port, power);
    load_system(server.rig, keys);
    server.sockets = rig_sockets(server.rig);
    for (unsigned i = 1; i <= 50; i++) {
        s3270_do(&peer, "Connect(127.0.0.1:%d)", port);
        SERVE_UNTIL(strstr(s3270_do(&peer, "Ascii"), welcome), serve(&server));
        s3270_do(&peer, "String(\"1005 +1\")");
        s3270_do(&peer, "Enter");
        g_autofree char *row = g_strdup_printf("34.00%10u", 5 + i);
        SERVE_UNTIL(strstr(s3270_do(&peer, "Ascii"), row), serve(&server));
        s3270_do(&peer, "Disconnect");
    }
    s3270_stop(&peer);
    sockets_free(server.sockets);
}

static void s3270_uses_it_through_the_3271_and_reconnects(void **state)
{
    connect_often(*state, "on", "PARTS INQUIRY");
}

static void a_display_that_is_switched_on_is_greeted(void **state)
{
    connect_often(*state, "client", "SET ITS PRICE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(five_terminals_update_one_file_during_a_job),
        RIG_TEST(every_request_gets_its_answer),
        RIG_TEST(bad_blocks_lose_and_repeat_nothing),
        RIG_TEST(a_dropped_line_is_enabled_again),
        RIG_TEST(idle_polling_is_gentle),
        RIG_TEST(s3270_uses_it_through_the_3271_and_reconnects),
        RIG_TEST(a_display_that_is_switched_on_is_greeted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
