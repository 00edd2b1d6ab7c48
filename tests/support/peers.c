#include "support/peers.h"

#include <gio/gio.h>

void rig_need(const char *program)
{
    char *path = g_find_program_in_path(program);
    bool found = path != NULL;
    g_free(path);
    if (!found) {
        print_message("skipped: needs %s\n", program);
        skip();
    }
}

void rig_hercules_until(Rig *rig, const char *devices, const char *commands, const char *const *awaited)
{
    g_autofree char *configuration = g_strconcat("ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\n", devices, NULL);
    rig_write_text(rig, "hercules.cnf", configuration);
    rig_write_text(rig, "hercules.rc", commands);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_set_cwd(launcher, rig->folder);
    g_autoptr(GSubprocess) hercules =
        g_subprocess_launcher_spawn(launcher, NULL, "hercules", "-d", "-f", "hercules.cnf", NULL);
    g_autoptr(GDataInputStream) log = g_data_input_stream_new(g_subprocess_get_stdout_pipe(hercules));
    for (char *line; *awaited && (line = g_data_input_stream_read_line(log, NULL, NULL, NULL)); g_free(line))
        awaited += strstr(line, *awaited) != NULL;
    g_subprocess_force_exit(hercules);
    g_subprocess_wait(hercules, NULL, NULL);
    assert_null(*awaited);
}

void rig_hercules(Rig *rig, const char *devices)
{
    rig_hercules_until(rig, devices, "ipl 00c\n", WORDS("Disabled wait"));
}

void rig_copy_shared(Rig *rig, const char *from, const char *name)
{
    const char *path = rig_shared(rig, from);
    g_autofree char *contents = NULL;
    size_t length = 0;
    assert_true(g_file_get_contents(path, &contents, &length, NULL));
    rig_write(rig, name, contents, length);
}

void rig_copy_shared_folder(Rig *rig, const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(rig_shared(rig, folder), 0, NULL);
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *from = g_build_filename(folder, name, NULL);
        rig_copy_shared(rig, from, name);
    }
}

const char *rig_source(Rig *rig, const char *path)
{
    g_autofree char *whole = g_build_filename(g_getenv("MODEL115_SOURCE"), path, NULL);
    return g_string_chunk_insert(rig->strings, whole);
}
