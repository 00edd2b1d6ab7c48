/* The command line and the script commands of the contract. */
#include "bench.h"

#include <glib/gstdio.h>

static void state_is_one_line_of_json(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    const char *output =
        RUN(rig, 0, "machine.json", "-e", "load 00c", "-e", "WAIT HALT 600", "-e", "display A00 4", "-e", "state");
    assert_true(g_str_has_prefix(output, "0000012C\n{"));
    g_autoptr(JsonNode) json = json_from_string(state_in(rig, output), NULL);
    JsonObject *object = json_node_get_object(json);
    assert_string_equal(json_object_get_string_member(object, "psw"), "0002000000000E0D");
    assert_string_equal(json_array_get_string_element(json_object_get_array_member(object, "gpr"), 2), "0000012C");
    assert_string_equal(json_object_get_string_member(object, "status"), "halted");
    assert_contains(rig_read_text(rig, "printer.txt"), "0299\n0300\n");
    assert_contains(output, "keep mode end with this run");
}

static void a_script_ends_in_the_same_state_at_either_speed(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    rig_write_text(rig, "a.script", "\xEF\xBB\xBF# comment\r\n\r\nload '00C'  # another\r\nrun 3000\r\nstate\x1A");
    const char *fast = state_in(rig, RUN(rig, 0, "machine.json", "--script", "a.script"));
    assert_contains(fast, "\"instructions\": 3000,");
    assert_string_equal(state_in(rig, RUN(rig, 0, "machine.json", "-e", "speed 1974", "--script", "a.script")), fast);
}

static void the_screen_is_16_lines_of_56(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    const char *screen = RUN(rig, 0, "machine.json", "-e", "screen");
    assert_int_equal(g_utf8_strlen(screen, -1), 16 * 57);
    assert_contains(screen, "PROGRAM LOAD");
}

static void failures_give_their_place_and_status(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    rig_write_text(rig, "a.script", "alter 0 C1C2\n\nmount 00C nowhere.jcl\nsave never\n");
    assert_contains(RUN(rig, 1, "machine.json", "--script", "a.script"), "a.script:3: mount: ");
    assert_false(g_file_test(rig_path(rig, "never"), G_FILE_TEST_EXISTS));
    assert_contains(RUN(rig, 1, "machine.json", "-e", "expect NEVER"), "timed out waiting for \"NEVER\"");
    assert_contains(RUN(rig, 1, "machine.json", "-e", "expect ("), "-e:1: expect: ");
    assert_contains(RUN(rig, 1, "machine.json", "-e", "display FFFF 2"), "not all in storage");
    assert_contains(RUN(rig, 1, "machine.json", "-e", "alter 800 47F00800", "-e", "set psw 800", "-e", "key START",
                        "-e", "wait halt 0.05"),
                    "timed out after 0.05 s");
    assert_contains(RUN(rig, 2, "machine.json", "-e", "state", "-e", "frobnicate"),
                    "-e:2: \"frobnicate\" is not a command");
    assert_contains(RUN(rig, 2, "machine.json", "-e", "type 'open"), "not closed");
    assert_contains(RUN(rig, 2, "machine.json", "--script", "missing"), "missing: No such file");
    assert_contains(RUN(rig, 2, "a.script", "-e", "state"), "a.script: it is not a machine file or a session");
    assert_contains(RUN(rig, 2, "absent.json", "-e", "state"), "absent.json: No such file");
}

static void lines_may_have_tabs_and_windows_paths(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    g_mkdir(rig_path(rig, "my jobs"), 0700);
    rig_write_text(rig, "my jobs/new.jcl", "NEW\n");
    rig_write_text(rig, "a.script",
                   "unmount\t00C\t# it's a comment\n"
                   "mount 00C my\\ jobs\\new.jcl\n"
                   "mount 00C \"my jobs\\new.jcl\"\n"
                   "mount 00C 'my jobs\\new.jcl'\n"
                   "unit 00C cards 1 'A\tB' \\C\n"
                   "export 00C .\\my\\ jobs\\\\all.txt\n");
    RUN(rig, 0, "machine.json", "--script", "a.script");
    assert_string_equal(rig_read_text(rig, "my jobs/all.txt"), "NEW\nNEW\nNEW\nA       B\nC\n");
}

static void reply_asks_a_program_that_idles_in_a_loop(void **state)
{
    Rig *rig = *state;
    rig_assemble_deck(
        rig, "echo.deck",
        "ECHO START X'800'\n USING ECHO-X'800',0\n MVC 72(4),=A(READ)\n"
        "POLL LA 1,1\n TIO X'01F'\n BZ POLL\n SIO X'01F'\n LPSW WAIT\n"
        "READ CCW X'0A',TEXT+4,X'60',2\n CCW 9,TEXT,0,6\nWAIT DC X'0002000000000000'\nTEXT DC C'GOT ..'\n");
    rig_write_text(rig, "m.json",
                   "{\"format\": \"model115-machine\", \"version\": 1, \"console\": {\"mode\": \"1052\"},"
                   "\"devices\": [{\"address\": \"00C\", \"type\": \"2501\", \"file\": \"echo.deck\"}]}");
    assert_contains(RUN(rig, 0, "m.json", "-e", "load 00C", "-e", "reply OK", "-e", "expect 'OK\\sGOT OK$'"),
                    "GOT OK\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(state_is_one_line_of_json),
        RIG_TEST(a_script_ends_in_the_same_state_at_either_speed),
        RIG_TEST(the_screen_is_16_lines_of_56),
        RIG_TEST(failures_give_their_place_and_status),
        RIG_TEST(lines_may_have_tabs_and_windows_paths),
        RIG_TEST(reply_asks_a_program_that_idles_in_a_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
