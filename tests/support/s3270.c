#include "support/s3270.h"

#include <gio/gunixinputstream.h>

void s3270_start(S3270 *peer, void (*serve)(void *data), void *data)
{
    *peer = (S3270){.serve = serve, .data = data};
    peer->process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, "s3270", "-utf8",
                         "-model", "3278-2", "-codepage", "cp037", "-clear", "aidWait", "-clear", "blankFill", NULL);
    if (!peer->process) {
        print_message("skipped: needs s3270\n");
        skip();
    }
    peer->output = g_string_new(NULL);
}

void s3270_stop(S3270 *peer)
{
    if (!peer->process)
        return;
    g_subprocess_force_exit(peer->process);
    g_subprocess_wait(peer->process, NULL, NULL);
    g_clear_object(&peer->process);
    g_string_free(peer->output, true);
}

static void read_output(S3270 *peer)
{
    GInputStream *pipe = g_subprocess_get_stdout_pipe(peer->process);
    if (peer->serve)
        peer->serve(peer->data);
    GPollFD poll = {.fd = g_unix_input_stream_get_fd(G_UNIX_INPUT_STREAM(pipe)), .events = G_IO_IN};
    if (g_poll(&poll, 1, 1) <= 0)
        return;
    char bytes[16384];
    gssize length = g_input_stream_read(pipe, bytes, sizeof bytes, NULL, NULL);
    assert_true(length > 0);
    g_string_append_len(peer->output, bytes, length);
}

const char *s3270_try(S3270 *peer, const char *action)
{
    g_autofree char *line = g_strconcat(action, "\n", NULL);
    assert_true(
        g_output_stream_write_all(g_subprocess_get_stdin_pipe(peer->process), line, strlen(line), NULL, NULL, NULL));
    GString *output = g_string_assign(peer->output, "\n");
    int64_t deadline = g_get_monotonic_time() + G_TIME_SPAN_MINUTE;
    while (!g_str_has_suffix(output->str, "\nok\n") && !g_str_has_suffix(output->str, "\nerror\n")) {
        if (g_get_monotonic_time() > deadline)
            fail_msg("s3270 did not answer %s", action);
        read_output(peer);
    }
    bool succeeded = g_str_has_suffix(output->str, "\nok\n");
    /* The last two lines are the status and the verdict. */
    for (int i = 0; i < 3; i++)
        *strrchr(output->str, '\n') = '\0';
    g_string_append_c(g_string_truncate(output, strlen(output->str)), '\n');
    g_string_replace(output, "\ndata: ", "\n", 0);
    return succeeded ? output->str + 1 : NULL;
}

const char *s3270_do(S3270 *peer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *action = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const char *data = s3270_try(peer, action);
    if (!data)
        fail_msg("s3270 refused %s:%s", action, peer->output->str);
    return data;
}

static GSocket *new_socket(void)
{
    GSocket *socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
    assert_non_null(socket);
    g_socket_set_timeout(socket, 60);
    return socket;
}

GSocket *loopback_listen(int *port)
{
    GSocket *socket = new_socket();
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    assert_true(g_socket_bind(socket, any, false, NULL) && g_socket_listen(socket, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    *port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return socket;
}

int loopback_free_port(void)
{
    int port = 0;
    g_object_unref(loopback_listen(&port));
    return port;
}

GSocket *loopback_connect(int port)
{
    GSocket *socket = new_socket();
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string("127.0.0.1", port);
    assert_true(g_socket_connect(socket, address, NULL, NULL));
    return socket;
}

static void give_input(const char *const *words, void *rig)
{
    rig_input_words(rig, words);
}

Sockets *rig_sockets(Rig *rig)
{
    Sockets *sockets = sockets_new(give_input, rig);
    sockets_exchange(sockets, rig->machine);
    return sockets;
}

void loopback_be_patient(int64_t began, const char *condition)
{
    if (g_get_monotonic_time() - began > G_TIME_SPAN_MINUTE)
        fail_msg("waited in vain for %s", condition);
    g_usleep(200);
}
