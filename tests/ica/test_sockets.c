/* Lines on real sockets, all on loopback and on numbers that the test has been given by the system. */
#include "base/text.h"
#include "host/sockets.h"
#include "support/line_bench.h"
#include "support/peers.h"
#include "support/rig_asm.h"

#include <gio/gio.h>

enum { PATIENCE_SECONDS = 60, BLOCK = 256, SENT = 0x3000, RETURNED = 0x4000, ENDING = 0x5000 };

typedef struct {
    Rig *rig;
    Sockets *sockets;
    int64_t began;
} Host;

static void give_input(const char *const *words, void *rig)
{
    rig_input_words(rig, words);
}

static Host host_for(Rig *rig)
{
    return (Host){rig, sockets_new(give_input, rig), g_get_monotonic_time()};
}

static void turn(Host *host)
{
    assert_true(g_get_monotonic_time() - host->began < (int64_t)PATIENCE_SECONDS * G_USEC_PER_SEC);
    g_autoptr(GArray) polls = g_array_new(false, false, sizeof(GPollFD));
    sockets_add_polls(host->sockets, polls);
    g_poll((GPollFD *)(void *)polls->data, polls->len, 2);
    rig_run_for(host->rig, MILLISECONDS(20));
    sockets_exchange(host->sockets, host->rig->machine);
}

static GSocket *new_socket(void)
{
    return g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
}

static GSocket *listen_anywhere(int *number)
{
    GSocket *listener = new_socket();
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    assert_true(g_socket_bind(listener, any, true, NULL) && g_socket_listen(listener, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(listener, NULL);
    *number = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return listener;
}

static int free_number(void)
{
    int number = 0;
    g_object_unref(listen_anywhere(&number));
    return number;
}

static GSocket *call(int number)
{
    GSocket *caller = new_socket();
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string("127.0.0.1", number);
    assert_true(g_socket_connect(caller, address, NULL, NULL));
    return caller;
}

static Host build(Rig *rig, const char *role, int number, const char *framing)
{
    g_autofree char *members = g_strdup_printf("'type': 'bsc', '%s': %d, 'framing': '%s'", role, number, framing);
    bench_build(rig, members);
    Host host = host_for(rig);
    turn(&host);
    return host;
}

/* Both blocks hold every byte, in opposite orders. */
static void fill_block(uint8_t block[static BLOCK + 2], bool rising)
{
    block[0] = 0x10;
    block[1] = 0x02;
    for (int i = 0; i < BLOCK; i++)
        block[2 + i] = rising ? i : BLOCK - 1 - i;
}

static const char *block_in_hex(Rig *rig, bool rising, const char *ending)
{
    uint8_t block[BLOCK + 2];
    fill_block(block, rising);
    g_autofree char *hex = text_from_bytes(block, sizeof block);
    g_autofree char *whole = g_strconcat(hex, ending, NULL);
    return g_string_chunk_insert(rig->strings, whole);
}

/* Reads a block, sends a falling one, and reads another. */
static void start_answering(Rig *rig)
{
    rig_store(rig, SENT, block_in_hex(rig, false, ""));
    rig_store(rig, ENDING, "1003");
    rig_start(rig, LINE,
              CCWS({ENABLE, 0, CHAIN, 1}, {PREPARE, 0, CHAIN, 1}, {READ, AREA, CHAIN, AREA_SIZE},
                   {WRITE, SENT, CHAIN, BLOCK + 2}, {WRITE, ENDING, CHAIN, 2}, {PREPARE, 0, CHAIN, 1},
                   {READ, RETURNED, SLI, AREA_SIZE}));
}

static void assert_answered(Rig *rig)
{
    assert_int_equal(rig_await(rig, LINE).unit, STATUS_DONE);
    assert_string_equal(rig_fetch(rig, AREA, BLOCK + 4), block_in_hex(rig, true, "1003"));
    assert_string_equal(rig_fetch(rig, RETURNED, BLOCK + 4), block_in_hex(rig, false, "1026"));
}

/* Sends a rising block, and sends back the one that it gets. */
static const char calling_program[] = "CALLER   START X'800'\n"
                                      "         BALR  12,0\n"
                                      "         USING *,12\n"
                                      "         LA    2,255\n"
                                      "FILL     STC   2,OUT+2(2)\n"
                                      "         BCT   2,FILL\n"
                                      "         LA    1,CHAIN\n"
                                      "         ST    1,72\n"
                                      "         SIO   X'030'\n"
                                      "         LPSW  WAIT\n"
                                      "         DS    0D\n"
                                      "WAIT     DC    X'0002000000000000'\n"
                                      "CHAIN    CCW   X'27',OUT,X'60',1\n"
                                      "         CCW   X'01',OUT,X'60',258\n"
                                      "         CCW   X'01',ETX,X'60',2\n"
                                      "         CCW   X'02',IN,X'60',300\n"
                                      "         CCW   X'01',IN,X'60',258\n"
                                      "         CCW   X'01',ETB,X'20',2\n"
                                      "ETX      DC    X'1003'\n"
                                      "ETB      DC    X'1026'\n"
                                      "OUT      DC    X'1002',256X'00'\n"
                                      "IN       DS    300X\n";

static int stop_hercules(void **state)
{
    GSubprocess *hercules = g_dataset_get_data(*state, "hercules");
    if (hercules) {
        g_subprocess_force_exit(hercules);
        g_subprocess_wait(hercules, NULL, NULL);
    }
    g_dataset_destroy(*state);
    return rig_teardown(state);
}

static void start_hercules(Rig *rig, int number)
{
    g_autofree char *configuration =
        g_strdup_printf("ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\n000C 3505 caller.deck ebcdic eof\n"
                        "0030 2703 dial=NO lhost=127.0.0.1 lport=%d rhost=127.0.0.1 rport=%d rto=100000\n",
                        free_number(), number);
    rig_assemble_deck(rig, "caller.deck", calling_program);
    rig_write_text(rig, "hercules.cnf", configuration);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_cwd(launcher, rig->folder);
    g_subprocess_launcher_setenv(launcher, "HERCULES_RC", rig_write_text(rig, "hercules.rc", "ipl 00c\n"), true);
    GSubprocess *hercules = g_subprocess_launcher_spawn(launcher, NULL, "hercules", "-d", "-f", "hercules.cnf", NULL);
    assert_non_null(hercules);
    g_dataset_set_data_full(rig, "hercules", hercules, g_object_unref);
}

static void hercules_exchanges_transparent_blocks(void **state)
{
    Rig *rig = *state;
    rig_need("hercules");
    int number = free_number();
    Host host = build(rig, "listen", number, "hercules");
    start_answering(rig);
    start_hercules(rig, number);
    while (bench_busy(rig))
        turn(&host);
    sockets_free(host.sockets);
    assert_answered(rig);
}

static void two_machines_exchange_blocks_in_both_framings(void **state)
{
    Rig *rig = *state;
    void *other = NULL;
    rig_setup(&other);
    for (const char *const *framing = WORDS("hercules", "line-image"); *framing; framing++) {
        int number = free_number();
        Host answering = build(rig, "listen", number, *framing);
        Host calling = build(other, "connect", number, *framing);
        start_answering(rig);
        rig_store(other, SENT, block_in_hex(other, true, ""));
        rig_store(other, ENDING, "1003 1026");
        rig_start(other, LINE,
                  CCWS({DIAL, ENDING, CHAIN, 1}, {WRITE, SENT, CHAIN, BLOCK + 2}, {WRITE, ENDING, CHAIN, 2},
                       {PREPARE, 0, CHAIN, 1}, {READ, AREA, CHAIN, AREA_SIZE}, {WRITE, AREA, CHAIN, BLOCK + 2},
                       {WRITE, ENDING + 2, SLI, 2}));
        while (bench_busy(rig)) {
            turn(&answering);
            turn(&calling);
        }
        sockets_free(answering.sockets);
        sockets_free(calling.sockets);
        assert_answered(rig);
    }
    rig_teardown(&other);
}

static void a_number_in_use_is_reported_once(void **state)
{
    Rig *rig = *state;
    int number = 0;
    GSocket *taken = listen_anywhere(&number);
    Host host = build(rig, "listen", number, "hercules");
    turn(&host);
    g_object_unref(taken);
    GQueue *notices = &machine_installation(rig->machine)->notices;
    assert_int_equal(notices->length, 1);
    assert_contains(g_queue_peek_head(notices), "030.peer: cannot listen on 127.0.0.1:");
    assert_false(sockets_in_use(host.sockets));
    sockets_free(host.sockets);
}

static void a_second_caller_is_turned_away_until_the_first_has_gone(void **state)
{
    Rig *rig = *state;
    int number = free_number();
    Host host = build(rig, "listen", number, "hercules");
    g_autoptr(GSocket) first = call(number);
    while (!bench_port(rig, "030.peer")->connected)
        turn(&host);
    g_autoptr(GSocket) second = call(number);
    while (!g_socket_condition_check(second, G_IO_IN))
        turn(&host);
    assert_int_equal(g_socket_receive(second, (char[1]){0}, 1, NULL, NULL), 0);

    g_socket_close(first, NULL);
    while (bench_port(rig, "030.peer")->connected)
        turn(&host);
    g_autoptr(GSocket) third = call(number);
    rig_start(rig, LINE, CCWS({ENABLE, 0, CHAIN, 1}, {PREPARE, 0, CHAIN, 1}, {READ, AREA, SLI, AREA_SIZE}));
    g_socket_send(third, "\x2D", 1, NULL, NULL);
    while (bench_busy(rig))
        turn(&host);
    sockets_free(host.sockets);
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "2D");
}

static void a_restored_connection_is_found_to_be_gone(void **state)
{
    Rig *rig = *state;
    g_autofree char *members = g_strdup_printf("'type': 'bsc', 'listen': %d", free_number());
    bench_build(rig, members);
    rig_input(rig, "port", "030.peer", "open");
    bench_command(rig, ENABLE);
    bench_start(rig, PREPARE);
    rig_save_and_restore(rig);
    Host host = host_for(rig);
    turn(&host);
    sockets_free(host.sockets);
    assert_unit_check(rig, rig_await(rig, LINE).unit, "40");
}

static void the_host_runs_a_ports_timer(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'bsc'");
    Host host = host_for(rig);
    turn(&host);
    assert_int_equal(sockets_rest(host.sockets), -1);
    port_set_timer(bench_port(rig, "030"), MILLISECONDS(10));
    turn(&host);
    assert_true(sockets_in_use(host.sockets));
    while (bench_port(rig, "030")->timer)
        turn(&host);
    assert_false(sockets_in_use(host.sockets));
    sockets_free(host.sockets);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(hercules_exchanges_transparent_blocks, rig_setup, stop_hercules),
        RIG_TEST(two_machines_exchange_blocks_in_both_framings),
        RIG_TEST(a_number_in_use_is_reported_once),
        RIG_TEST(a_second_caller_is_turned_away_until_the_first_has_gone),
        RIG_TEST(a_restored_connection_is_found_to_be_gone),
        RIG_TEST(the_host_runs_a_ports_timer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
