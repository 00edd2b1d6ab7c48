/* What a session may do unasked. One that would write outside its folder or open a socket needs the user's consent,
 * unless it carries this user's seal on exactly those requests, which shows that it was saved here. */
#include "host/workstation_private.h"

#include "base/files.h"

#include <sys/random.h>

enum { KEY_LENGTH = 32 };

/* With links followed. A link that leads nowhere could lead anywhere, so it gives NULL. */
static char *true_path(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved || g_file_test(path, G_FILE_TEST_IS_SYMLINK))
        return resolved;
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *folder = g_str_equal(parent, path) ? NULL : true_path(parent);
    return folder ? g_build_filename(folder, name, NULL) : NULL;
}

/* Hidden files are a shell's and a desktop's settings, so even in the session's folder they need consent. */
static bool is_harmless(const char *folder, const char *path)
{
    g_autofree char *target = true_path(path);
    g_autofree char *way = folder && target ? file_relative(folder, target) : NULL;
    return way && way[0] != '.' && !strstr(way, "/.");
}

char *trust_requests(const char *session_path, GPtrArray *written, Machine *machine)
{
    GString *requests = g_string_new(NULL);
    g_autofree char *parent = g_path_get_dirname(session_path);
    g_autofree char *folder = true_path(parent);
    for (unsigned i = 0; i < written->len; i++)
        if (!is_harmless(folder, written->pdata[i]))
            g_string_append_printf(requests, "\n  write to %s", (char *)written->pdata[i]);
    g_autoptr(GPtrArray) ports = machine_ports(machine);
    for (unsigned i = 0; i < ports->len; i++) {
        const Port *port = ports->pdata[i];
        if (port->number)
            g_string_append_printf(requests, "\n  %s %s:%d", port->calls ? "connect to" : "listen on", port->host,
                                   port->number);
    }
    return g_string_free(requests, false);
}

static GBytes *user_key(bool make)
{
    g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "model115", NULL);
    g_autofree char *path = g_build_filename(folder, "session-key", NULL);
    uint8_t key[KEY_LENGTH];
    if (make && !g_file_test(path, G_FILE_TEST_EXISTS) && getrandom(key, sizeof key, 0) == sizeof key &&
        g_mkdir_with_parents(folder, 0700) == 0)
        g_file_set_contents_full(path, (const char *)key, sizeof key, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL);
    g_autofree char *contents = NULL;
    size_t length = 0;
    return g_file_get_contents(path, &contents, &length, NULL) && length == KEY_LENGTH ? g_bytes_new(contents, length)
                                                                                       : NULL;
}

static char *seal_with_key(const char *requests, bool make_key)
{
    g_autoptr(GBytes) key = *requests ? user_key(make_key) : NULL;
    return key ? g_compute_hmac_for_string(G_CHECKSUM_SHA256, g_bytes_get_data(key, NULL), KEY_LENGTH, requests, -1)
               : NULL;
}

char *trust_seal(const char *requests)
{
    return seal_with_key(requests, true);
}

bool trust_check(const char *requests, const char *seal)
{
    g_autofree char *expected = seal_with_key(requests, false);
    return !*requests || (expected && g_strcmp0(expected, seal) == 0);
}
