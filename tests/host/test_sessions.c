#include "bench.h"
#include "host/session.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define TO_THE_END "-e", "wait halt 600", "-e", "state"

/* Saves part way, and gives the state at the end of the run. */
static const char *save_midway(Rig *rig, const char *command)
{
    write_counter(rig, "keep");
    assert_int_equal(mkdir(rig_path(rig, "other"), 0777), 0);
    return state_in(rig, RUN(rig, 0, "machine.json", "-e", "load 00C", "-e", "run 100000", "-e", command, TO_THE_END));
}

static void move(Rig *rig, const char *from, const char *to)
{
    assert_int_equal(rename(rig_path(rig, from), rig_path(rig, to)), 0);
}

static void edit(Rig *rig, const char *name, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autofree char *text = g_regex_replace(regex, rig_read_text(rig, name), -1, 0, replacement, 0, NULL);
    assert_string_not_equal(text, rig_read_text(rig, name));
    rig_write_text(rig, "edited.json", text);
}

static void its_folder_can_move(void **state)
{
    Rig *rig = *state;
    const char *end = save_midway(rig, "save s.json");
    move(rig, "s.json", "other/s.json");
    move(rig, "work.aws", "other/work.aws");
    assert_string_equal(state_in(rig, RUN(rig, 0, "other/s.json", TO_THE_END)), end);
    assert_contains(rig_read_text(rig, "other/printer.txt"), "0300");
    assert_null(strstr(rig_read_text(rig, "other/s.json"), rig->folder));
}

static void a_self_contained_one_needs_nothing_else(void **state)
{
    Rig *rig = *state;
    const char *end = save_midway(rig, "save s.json self-contained");
    move(rig, "s.json", "other/s.json");
    assert_int_equal(unlink(rig_path(rig, "work.aws")), 0);
    assert_string_equal(state_in(rig, RUN(rig, 0, "other/s.json", TO_THE_END)), end);
    assert_contains(rig_read_text(rig, "other/s.json.media/printer.txt"), "0300");
}

static void a_missing_or_changed_image_can_be_pointed_to(void **state)
{
    Rig *rig = *state;
    const char *end = save_midway(rig, "save s.json");
    move(rig, "work.aws", "other/moved.aws");
    assert_contains(RUN(rig, 2, "s.json", "-e", "state"), "an image is missing");
    rig_write(rig, "work.aws", "\0\0\0\0\x40\0", 6);
    assert_contains(RUN(rig, 2, "s.json", "-e", "state"), "work.aws has changed since the session was saved");
    assert_string_equal(state_in(rig, RUN(rig, 0, "s.json", "--image", "work.aws=other/moved.aws", TO_THE_END)), end);
}

static void damage_is_named(void **state)
{
    static const char *const cases[][3] = {
        {"\"version\" : 1,(?=\\s+\"machine\")", "\"version\" : 2,", "use a newer release"},
        {"\"key\" : 0", "\"key\" : 16", "key: 16 is outside 0 to 15"},
        {"\"operating\"", "\"asleep\"", "processor: state: \"asleep\" is not one of"},
        {"\"zlib\" : \"..", "\"zlib\" : \"AA", "the compressed data is damaged"},
        {"printer.txt\",\\s+\"mode\" : \"append", "work.aws\", \"mode\" : \"keep", "an output file must be"},
        {"\"64K\"", "\"32K\"", "does not fit the 32K"},
        {"(?s)\"files\".*", "", "edited.json:"},
    };
    Rig *rig = *state;
    save_midway(rig, "save s.json");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        edit(rig, "s.json", cases[i][0], cases[i][1]);
        assert_contains(RUN(rig, 2, "edited.json", "-e", "state"), cases[i][2]);
    }
    assert_contains(RUN(rig, 1, "s.json", "-e", "save machine.json"), "will not replace it");
}

static void only_the_users_own_may_write_elsewhere_unasked(void **state)
{
    Rig *rig = *state;
    const char *end = save_midway(rig, "save other/s.json");
    assert_string_equal(state_in(rig, RUN(rig, 0, "other/s.json", TO_THE_END)), end);

    edit(rig, "other/s.json", "\\.\\./printer\\.txt", "../victim.txt");
    move(rig, "edited.json", "other/s.json");
    assert_contains(RUN(rig, 2, "other/s.json", TO_THE_END), "victim.txt\n");
    assert_int_equal(symlink("../victim.txt", rig_path(rig, "other/link.txt")), 0);
    edit(rig, "other/s.json", "\\.\\./victim\\.txt", "link.txt");
    move(rig, "edited.json", "other/linked.json");
    assert_contains(RUN(rig, 2, "other/linked.json", TO_THE_END), "link.txt\n");
    assert_false(g_file_test(rig_path(rig, "victim.txt"), G_FILE_TEST_EXISTS));
    RUN(rig, 0, "other/s.json", "--allow", TO_THE_END);
    assert_contains(rig_read_text(rig, "victim.txt"), "0300");
}

static void a_socket_needs_consent(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "m.json",
                   "{\"format\": \"model115-machine\", \"version\": 1, \"devices\": [{\"address\": \"0C0\", \"type\": "
                   "\"3277\"}]}");
    RUN(rig, 0, "m.json", "-e", "save s.json");
    edit(rig, "s.json", "\"type\" : \"3277\"", "\"type\" : \"3277\", \"listen\" : 32700");
    assert_contains(RUN(rig, 2, "edited.json", "-e", "state"), "listen on 127.0.0.1:32700");
}

static void a_recording_replays_elsewhere(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    assert_int_equal(mkdir(rig_path(rig, "other"), 0777), 0);
    const char *end = state_in(rig, RUN(rig, 0, "machine.json", "-e", "record other/r.json", "-e", "load 00C", "-e",
                                        "run 5000", "-e", "set r2 100", "-e", "wait halt", "-e", "mount 00C count.deck",
                                        "-e", "load 00C clear", "-e", "run 7777", "-e", "state"));
    assert_int_equal(unlink(rig_path(rig, "count.deck")), 0);
    assert_string_equal(state_in(rig, RUN(rig, 0, "other/r.json", "-e", "state")), end);
}

#define STARTER "model115/starter/"

static void a_starter_session_outlasts_the_renewal_of_its_files(void **state)
{
    Rig *rig = *state;
    g_setenv("XDG_DATA_HOME", rig->folder, true);
    RUN(rig, 0, "-e", "state");
    g_autoptr(GKeyFile) record = g_key_file_new();
    g_autofree char *older = g_compute_checksum_for_string(G_CHECKSUM_SHA256, "OLDER\n", -1);
    g_key_file_set_string(record, "sha256", "samples/sales.txt", older);
    assert_true(g_key_file_save_to_file(record, rig_path(rig, STARTER ".supplied"), NULL));
    rig_write_text(rig, STARTER "samples/sales.txt", "OLDER\n");
    const char *saved =
        state_in(rig, RUN(rig, 0, rig_path(rig, STARTER "starter.json"), "-e", "save s.json", "-e", "state"));

    RUN(rig, 0, "-e", "state");
    assert_string_not_equal(rig_read_text(rig, STARTER "samples/sales.txt"), "OLDER\n");
    assert_string_equal(state_in(rig, RUN(rig, 0, "s.json", "-e", "state")), saved);
}

static void copy_sample(Rig *rig, const char *sample, const char *name)
{
    g_autofree char *text = NULL;
    assert_true(g_file_get_contents(rig_source(rig, sample), &text, NULL, NULL));
    rig_write_text(rig, name, text);
}

static void an_endless_recording_is_given_up(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "m.json", "{\"format\": \"model115-machine\", \"version\": 1}");
    RUN(rig, 0, "m.json", "-e", "alter 800 47F00800", "-e", "set psw 800", "-e", "key START", "-e", "run 10", "-e",
        "record r.json");
    edit(rig, "r.json", "\"time\" : \\d+(?=,\\s+\"digest\")", "\"time\" : 1000000000000000000");
    SessionOptions options = {.patience = 0.05};
    g_autoptr(GError) error = NULL;
    assert_null(workstation_open_with(rig_path(rig, "edited.json"), &options, &error));
    assert_contains(error->message, "on the way to 10000000000 s");
    assert_int_equal(options.obstacle, SESSION_TAKES_LONG);
}

static void the_first_versions_still_open(void **state)
{
    Rig *rig = *state;
    /* Saved in the middle of bench.h's program, on a machine with one unit of each kind. */
    copy_sample(rig, "tests/samples/session-1.json", "s.json");
    assert_contains(RUN(rig, 0, "s.json", "-e", "wait halt 600", "-e", "display A00 4"), "0000012C");

    /* A thousand turns of a loop that counts in register 1. */
    copy_sample(rig, "tests/samples/recording-1.json", "r.json");
    assert_contains(RUN(rig, 0, "r.json", "-e", "state"), "[\"00000000\", \"000003E8\"");

    /* It holds a carriage tape named PY, line modes for 030 and the meter. */
    copy_sample(rig, "tests/samples/diskette-1.json", "m.diskette");
    rig_write_text(rig, "m.json",
                   "{\"format\": \"model115-machine\", \"version\": 1, \"devices\": ["
                   "{\"address\": \"00E\", \"type\": \"3203\"}, {\"address\": \"030\", \"type\": \"bsc\"}]}");
    assert_string_equal(RUN(rig, 0, "m.json", "-e", "unit 00E tape PY"), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(its_folder_can_move),
        RIG_TEST(a_self_contained_one_needs_nothing_else),
        RIG_TEST(a_missing_or_changed_image_can_be_pointed_to),
        RIG_TEST(damage_is_named),
        RIG_TEST(only_the_users_own_may_write_elsewhere_unasked),
        RIG_TEST(a_socket_needs_consent),
        RIG_TEST(a_recording_replays_elsewhere),
        RIG_TEST(a_starter_session_outlasts_the_renewal_of_its_files),
        RIG_TEST(an_endless_recording_is_given_up),
        RIG_TEST(the_first_versions_still_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
