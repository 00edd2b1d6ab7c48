/* Random data streams and keys, given alike to a local 3277 and to s3270, for which this test is the host. */
#include "base/text.h"
#include "stations/stream3270.h"
#include "stations/tn3270.h"
#include "support/s3270.h"
#include "support/screens.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

enum { DISPLAY = 0x0C0, CASES = 1000, CELLS = 1920 };

typedef struct {
    Rig *rig;
    S3270 peer;
    GSocket *listener, *socket;
    Tn3270 host;
    char *inbound; /* the last record, in hexadecimal */
    GRand *random;
    GString *story; /* what has been done since the last erase */
} Bench;

static void ignore_connection(void *owner, bool up)
{
}

static void keep_record(void *owner, const uint8_t *bytes, size_t length)
{
    Bench *bench = owner;
    g_free(bench->inbound);
    bench->inbound = text_from_bytes(bytes, length);
}

static void flush(Bench *bench)
{
    GByteArray *outgoing = bench->host.port.outgoing;
    if (outgoing->len)
        assert_int_equal(g_socket_send(bench->socket, (char *)outgoing->data, outgoing->len, NULL, NULL),
                         outgoing->len);
    g_byte_array_set_size(outgoing, 0);
}

static void take_bytes(Bench *bench)
{
    char bytes[8192];
    gssize length = g_socket_receive(bench->socket, bytes, sizeof bytes, NULL, NULL);
    assert_true(length > 0);
    bench->host.port.class->received(&bench->host.port, (uint8_t *)bytes, length);
    flush(bench);
}

static void send_record(Bench *bench, uint8_t command, const GByteArray *data)
{
    g_autoptr(GByteArray) record = g_byte_array_new();
    append_byte(record, command);
    if (data)
        g_byte_array_append(record, data->data, data->len);
    tn3270_send(&bench->host, record);
    flush(bench);
}

/* s3270's Connect does not return until the host has written something. */
static void answer_call(void *data)
{
    Bench *bench = data;
    if (!bench->socket && g_socket_condition_check(bench->listener, G_IO_IN)) {
        bench->socket = g_socket_accept(bench->listener, NULL, NULL);
        g_socket_set_option(bench->socket, IPPROTO_TCP, TCP_NODELAY, true, NULL);
        port_input(&bench->host.port, WORDS("open"), NULL);
        flush(bench);
        while (!bench->host.ready)
            take_bytes(bench);
        g_autoptr(GByteArray) restore = g_byte_array_new();
        append_byte(restore, graphic_for_bits(WCC_RESTORE_KEYBOARD));
        send_record(bench, REMOTE_ERASE_WRITE, restore);
    }
}

static void compare(Bench *bench, const char *what, const char *ours, const char *theirs)
{
    size_t same = 0;
    while (ours[same] && ours[same] == theirs[same])
        same++;
    size_t from = same - MIN(same, 8);
    if (ours[same] != theirs[same])
        fail_msg("%s differs at %zu, with %.40s for s3270's %.40s, after%s", what, same, ours + from, theirs + from,
                 bench->story->str);
}

static void compare_inbound(Bench *bench, uint8_t command)
{
    while (!bench->inbound)
        take_bytes(bench);
    g_autofree char *theirs = g_steal_pointer(&bench->inbound);
    compare(bench, "the inbound data", rig_receive(bench->rig, DISPLAY, command), theirs);
}

static void compare_read(Bench *bench, uint8_t remote_command)
{
    send_record(bench, remote_command, NULL);
    compare_inbound(bench, remote_command & 0x0F);
}

static int pick(Bench *bench, int count)
{
    return g_rand_int_range(bench->random, 0, count);
}

/* Mostly near the corners, so that fields meet and wrap. */
static int pick_address(Bench *bench)
{
    return pick(bench, 4) ? (CELLS - 100 + pick(bench, 300)) % CELLS : pick(bench, CELLS);
}

static uint8_t pick_code(Bench *bench)
{
    static const uint8_t rare[] = {CODE_NULL, CODE_DUPLICATE, CODE_FIELD_MARK, 0x81, 0xA9};
    return pick(bench, 8) ? graphic_for_bits(pick(bench, 64)) : rare[pick(bench, sizeof rare)];
}

static void append_order(Bench *bench, GByteArray *stream)
{
    static const uint8_t orders[] = {
        ORDER_START_FIELD,        ORDER_START_FIELD, ORDER_START_FIELD,       ORDER_SET_BUFFER_ADDRESS,
        ORDER_SET_BUFFER_ADDRESS, ORDER_PROGRAM_TAB, ORDER_ERASE_UNPROTECTED, ORDER_REPEAT,
        ORDER_INSERT_CURSOR,
    };
    uint8_t order = orders[pick(bench, sizeof orders)];
    /* Without a new address, s3270 goes on erasing by an attribute that the same write has overwritten. */
    if (order == ORDER_ERASE_UNPROTECTED) {
        append_byte(stream, ORDER_SET_BUFFER_ADDRESS);
        append_buffer_address(stream, pick_address(bench));
    }
    append_byte(stream, order);
    if (order == ORDER_START_FIELD)
        append_byte(stream, graphic_for_bits(pick(bench, 64) & ~0x02));
    else if (order != ORDER_PROGRAM_TAB && order != ORDER_INSERT_CURSOR)
        append_buffer_address(stream, pick_address(bench));
    if (order == ORDER_REPEAT)
        append_byte(stream, pick_code(bench));
}

static void write_both(Bench *bench, uint8_t command)
{
    g_autoptr(GByteArray) stream = g_byte_array_new();
    append_byte(stream, graphic_for_bits(WCC_RESTORE_KEYBOARD | pick(bench, 2)));
    for (int orders = pick(bench, 14); orders > 0; orders--) {
        append_order(bench, stream);
        for (int count = pick(bench, 2) * pick(bench, 9); count > 0; count--)
            append_byte(stream, pick_code(bench));
    }
    g_autofree char *hex = text_from_bytes(stream->data, stream->len);
    g_string_append_printf(bench->story, "\n%02X %s", command, hex);
    send_record(bench, command, command == REMOTE_ERASE_UNPROTECTED ? NULL : stream);
    assert_int_equal(rig_send(bench->rig, DISPLAY, command & 0x0F, hex).unit, STATUS_DONE);
    compare_read(bench, REMOTE_READ_BUFFER);
}

static void press_both(Bench *bench, const char *key, const char *action)
{
    g_string_append_printf(bench->story, " %s", key);
    rig_input(bench->rig, "key", "0C0", key);
    s3270_try(&bench->peer, action);
}

static void type_on_both(Bench *bench)
{
    char text[] = {(char)('!' + pick(bench, 94)), '\0'};
    g_string_append_printf(bench->story, " '%s'", text);
    g_autofree char *action = g_strdup_printf("Key(0x%X)", *text);
    machine_input(bench->rig->machine, WORDS("type", "0C0", text), NULL);
    s3270_try(&bench->peer, action);
}

/* s3270 garbles a field when an insertion pushes characters round the end of the buffer. */
static bool insertion_may_wrap(const Screen *screen)
{
    int last = CELLS - 1;
    while (last >= 0 && !(screen->flags[last] & CELL_PROTECTED))
        last--;
    return screen->inserting && last >= 0 && last < screen->cursor;
}

static void edit_both(Bench *bench)
{
    static const char *const keys[][2] = {
        {"TAB", "Tab"},
        {"TAB", "Tab"},
        {"BACKTAB", "BackTab"},
        {"NEWLINE", "Newline"},
        {"HOME", "Home"},
        {"UP", "Up"},
        {"DOWN", "Down"},
        {"LEFT", "Left"},
        {"RIGHT", "Right"},
        {"INSERT", "Insert"},
        {"DELETE", "Delete"},
        {"ERASEEOF", "EraseEOF"},
        {"DUP", "Dup"},
        {"FIELDMARK", "FieldMark"},
        {"ERASEINPUT", "EraseInput"},
    };
    if (pick(bench, 2)) {
        type_on_both(bench);
    } else {
        const char *const *key = keys[pick(bench, G_N_ELEMENTS(keys))];
        press_both(bench, key[0], key[1]);
    }
    Screen screen = rig_screen_at(bench->rig, "0C0");
    if (screen.locked || insertion_may_wrap(&screen))
        press_both(bench, "RESET", "Reset");
}

static void enter_on_both(Bench *bench)
{
    g_autofree char *key = NULL, *action = NULL;
    int kind = pick(bench, 8), number = 1 + pick(bench, kind == 1 ? 3 : 24);
    if (kind == 0 || kind > 3) {
        key = g_strdup(kind ? "ENTER" : "CLEAR");
        action = g_strdup(key);
    } else {
        key = g_strdup_printf("%s%d", kind == 1 ? "PA" : "PF", number);
        action = g_strdup_printf("%.2s(%d)", key, number);
    }
    press_both(bench, key, action);
    compare_inbound(bench, REMOTE_READ_MODIFIED & 0x0F);
    compare_read(bench, REMOTE_READ_BUFFER);
}

static void run_case(Bench *bench)
{
    g_string_truncate(bench->story, 0);
    write_both(bench, REMOTE_ERASE_WRITE);
    press_both(bench, "RESET", "Reset");
    for (int rounds = 1 + pick(bench, 2); rounds > 0; rounds--) {
        if (pick(bench, 2))
            write_both(bench, pick(bench, 5) ? REMOTE_WRITE : REMOTE_ERASE_UNPROTECTED);
        for (int keys = pick(bench, 10); keys > 0; keys--)
            edit_both(bench);
    }
    Screen screen = rig_screen_at(bench->rig, "0C0");
    g_autofree char *text = screen_text(&screen);
    compare(bench, "the screen", text, s3270_do(&bench->peer, "Ascii"));
    enter_on_both(bench);
}

static void screens_and_inbound_data_agree(void **state)
{
    static const Tn3270Class host_class = {ignore_connection, keep_record};
    Bench bench = {.rig = *state};
    s3270_start(&bench.peer, answer_call, &bench);
    rig_build(bench.rig, "'devices': [{'address': '0C0', 'type': '3277'}]");
    g_autoptr(Settings) settings = settings_parse("{}", "host", ".", NULL);
    tn3270_init(&bench.host, &host_class, &bench, "host", settings);
    g_autoptr(GRand) random = bench.random = g_rand_new();
    g_autoptr(GString) story = bench.story = g_string_new(NULL);
    int port = 0;
    g_autoptr(GSocket) listener = bench.listener = loopback_listen(&port);
    s3270_do(&bench.peer, "Connect(127.0.0.1:%d)", port);
    for (int seed = 0; seed < CASES; seed++) {
        g_rand_set_seed(random, seed);
        run_case(&bench);
    }
    s3270_stop(&bench.peer);
    g_object_unref(bench.socket);
    tn3270_clear(&bench.host);
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(screens_and_inbound_data_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
