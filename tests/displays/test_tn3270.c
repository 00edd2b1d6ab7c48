/* Outside clients, well and badly behaved, at the machine's displays. */
#include "support/s3270.h"
#include "support/screens.h"

enum { DISPLAY = 0x0C0, WRITE = 0x01, READ_INPUT_2260 = 0x02, ERASE_WRITE = 0x05, READ_MODIFIED = 0x06 };

/* What a client says to reach 3270 mode: its options, and between them "IBM-3277-2". */
static const char greeting[] = "FFFB18 FFFA1800 49424D2D333237372D32 FFF0 FFFB19 FFFD19 FFFB00 FFFD00";

typedef struct {
    Rig *rig;
    Sockets *sockets;
    int port;
    S3270 peer;
} Bench;

static void serve(void *data)
{
    Bench *bench = data;
    sockets_exchange(bench->sockets, bench->rig->machine);
}

static void build(Bench *bench, Rig *rig, const char *keys)
{
    bench->rig = rig;
    bench->port = loopback_free_port();
    g_autofree char *members = g_strdup_printf("'devices': [{'address': '0C0', 'listen': %d, %s}]", bench->port, keys);
    rig_build(rig, members);
    bench->sockets = rig_sockets(rig);
}

static void build_with_peer(Bench *bench, Rig *rig, const char *keys)
{
    s3270_start(&bench->peer, serve, bench);
    build(bench, rig, keys);
}

static void finish(Bench *bench)
{
    s3270_stop(&bench->peer);
    sockets_free(bench->sockets);
}

static bool connected(Bench *bench)
{
    Device *device = machine_find_device(bench->rig->machine, "0C0", NULL);
    return device->class->port(device, 0)->connected;
}

static void await_text(Bench *bench, const char *text)
{
    SERVE_UNTIL(strstr(s3270_do(&bench->peer, "Ascii"), text), serve(bench));
}

static void press_enter(Bench *bench)
{
    s3270_do(&bench->peer, "Enter");
    SERVE_UNTIL(rig_screen_at(bench->rig, "0C0").locked, serve(bench));
    assert_int_equal(rig_await(bench->rig, DISPLAY).unit, STATUS_ATTENTION);
}

static void a_client_finds_the_screen_and_keeps_its_typing(void **state)
{
    Bench bench = {0};
    build_with_peer(&bench, *state, "'type': '3277'");
    Rig *rig = bench.rig;
    rig_send(rig, DISPLAY, ERASE_WRITE, "C3 1D60 <NAME> 1D40 13 11C150 1D60");
    s3270_do(&bench.peer, "Connect(127.0.0.1:%d)", bench.port);
    await_text(&bench, " NAME ");
    s3270_do(&bench.peer, "String(ab)");
    rig_send(rig, DISPLAY, WRITE, "C2 11C260 <NEWS> 29 FF");
    await_text(&bench, "NEWS");
    s3270_do(&bench.peer, "String(c)");
    press_enter(&bench);
    assert_stream(rig, rig_receive(rig, DISPLAY, READ_MODIFIED), "7D 40C9 1140C6 <abc>");
    assert_string_equal(rig_row(rig, "0C0", 0), " NAME abc");
    finish(&bench);
}

static void a_model_1_lies_in_the_corner_of_a_client(void **state)
{
    Bench bench = {0};
    build_with_peer(&bench, *state, "'type': '3277', 'model': 1");
    s3270_do(&bench.peer, "Connect(127.0.0.1:%d)", bench.port);
    rig_send(bench.rig, DISPLAY, ERASE_WRITE, "C3 1140E4 1D40 13 11406C 1D60 <END>");
    await_text(&bench, "\n     END");
    s3270_do(&bench.peer, "Key(A) Key(B) Key(C) Key(D) Key(E)");
    press_enter(&bench);
    assert_stream(bench.rig, rig_receive(bench.rig, DISPLAY, READ_MODIFIED), "7D 406A 1140E5 <ABCDE>");
    finish(&bench);
}

static void a_client_works_a_2260(void **state)
{
    Bench bench = {0};
    build_with_peer(&bench, *state, "'type': '2260'");
    s3270_do(&bench.peer, "Connect(127.0.0.1:%d)", bench.port);
    rig_send(bench.rig, DISPLAY, WRITE, "<PART> 4A");
    await_text(&bench, "PART¢");
    s3270_do(&bench.peer, "String(a12)");
    press_enter(&bench);
    assert_stream(bench.rig, rig_receive(bench.rig, DISPLAY, READ_INPUT_2260), "<A12>");
    finish(&bench);
}

static void a_display_can_follow_its_client_on_and_off(void **state)
{
    Bench bench = {0};
    build_with_peer(&bench, *state, "'type': '3277', 'power': 'client'");
    for (int call = 0; call < 50; call++) {
        assert_int_equal(rig_send(bench.rig, DISPLAY, WRITE, "C3").unit, STATUS_UNIT_CHECK);
        s3270_do(&bench.peer, "Connect(127.0.0.1:%d)", bench.port);
        assert_int_equal(rig_await(bench.rig, DISPLAY).unit, STATUS_DEVICE_END);
        s3270_do(&bench.peer, "Disconnect");
        SERVE_UNTIL(!connected(&bench), serve(&bench));
    }
    finish(&bench);
}

static void say(Rig *rig, const char *stream)
{
    rig_input(rig, "port", "0C0", "data", rig_stream(rig, stream));
}

static void clients_that_stall_or_are_no_3270_are_dismissed(void **state)
{
    Bench bench = {0};
    build(&bench, *state, "'type': '3277'");
    g_autoptr(GSocket) browser = loopback_connect(bench.port);
    SERVE_UNTIL(connected(&bench), serve(&bench));
    g_socket_send(browser, "GET / HTTP/1.0\r\n\r\n", 18, NULL, NULL);
    SERVE_UNTIL(!connected(&bench), serve(&bench));

    g_autoptr(GSocket) silent = loopback_connect(bench.port);
    SERVE_UNTIL(connected(&bench), serve(&bench));
    assert_int_equal(rig_send(bench.rig, DISPLAY, WRITE, "C3 <STILL SERVED>").unit, STATUS_DONE);
    rig_input(bench.rig, "port", "0C0", "timeout");
    assert_false(connected(&bench));

    rig_input(bench.rig, "port", "0C0", "open");
    say(bench.rig, "FFFB18");
    for (int offer = 0; connected(&bench); offer++) {
        assert_true(offer < 8);
        say(bench.rig, "FFFA1800 5654313030 FFF0");
    }
    assert_string_equal(rig_row(bench.rig, "0C0", 0), "STILL SERVED");
    finish(&bench);
}

static void garbage_cannot_reach_protected_fields(void **state)
{
    Bench bench = {0};
    build(&bench, *state, "'type': '3277'");
    Rig *rig = bench.rig;
    rig_send(rig, DISPLAY, ERASE_WRITE, "C3 1D60 <PRICE 10> 1D40");
    rig_input(rig, "port", "0C0", "open");
    say(rig, greeting);
    static const char *const bad[] = {"00", "7D", "7D 7F7F", "7D 4040 11", "7D 4040 11 7F7F <X>"};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
        say(rig, bad[i]);
        say(rig, "FFEF");
        assert_false(rig_screen_at(rig, "0C0").locked);
    }
    say(rig, "7D 4040 1140C1 <PRICE");
    rig_save_and_restore(rig);
    say(rig, "< 00> FFEF");
    assert_true(rig_screen_at(rig, "0C0").locked);
    assert_string_equal(rig_row(rig, "0C0", 0), " PRICE 10");

    g_autofree char *endless = g_strnfill(2 * 9000, '4');
    say(rig, endless);
    assert_false(connected(&bench));
    finish(&bench);
}

static void a_port_in_use_is_reported_and_the_display_works(void **state)
{
    Rig *rig = *state;
    int port = 0;
    g_autoptr(GSocket) taken = loopback_listen(&port);
    g_autofree char *members = g_strdup_printf("'devices': [{'address': '0C0', 'type': '3277', 'listen': %d}]", port);
    rig_build(rig, members);
    Sockets *sockets = rig_sockets(rig);
    assert_contains(g_queue_peek_head(&machine_installation(rig->machine)->notices), "in use");
    assert_int_equal(rig_send(rig, DISPLAY, WRITE, "C3").unit, STATUS_DONE);
    sockets_free(sockets);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_client_finds_the_screen_and_keeps_its_typing),
        RIG_TEST(a_model_1_lies_in_the_corner_of_a_client),
        RIG_TEST(a_client_works_a_2260),
        RIG_TEST(a_display_can_follow_its_client_on_and_off),
        RIG_TEST(clients_that_stall_or_are_no_3270_are_dismissed),
        RIG_TEST(garbage_cannot_reach_protected_fields),
        RIG_TEST(a_port_in_use_is_reported_and_the_display_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
