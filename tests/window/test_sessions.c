/* Saving, resuming, the questions on opening a session, recording, and the timeline. */
#include "common/notice_bar.h"
#include "common/tool_registry.h"
#include "opener.h"
#include "support/desk.h"

#include <glib/gstdio.h>

#define TAPE_MACHINE "'devices': [{'address': '280', 'type': '3410', 'file': 'work.aws', 'mode': 'keep'}]"

enum { WITNESS = 0x1000 };

static const uint8_t tape_mark[] = {0, 0, 0, 0, 0x40, 0};

static int witness(Desk *desk)
{
    uint8_t byte = 0;
    storage_read(&machine_installation(desk_lock(desk))->storage, WITNESS, &byte, 1);
    desk_unlock(desk);
    return byte;
}

static void open_tape_machine(Desk *desk)
{
    rig_write(desk->rig, "work.aws", tape_mark, sizeof tape_mark);
    desk_open(desk, TAPE_MACHINE);
    desk_input(desk, "alter", "1000", "5A");
}

static void write_on_the_tape(Desk *desk)
{
    desk_input(desk, "alter", "48", "00000400");
    desk_input(desk, "alter", "400", "01000500200000500002000000000000"); /* write 80 bytes; a wait PSW */
    desk_input(desk, "alter", "800", "9C00028082000408");
    desk_input(desk, "set", "psw", "0000000000000800");
    desk_keys(desk->window, "Escape F5");
    desk_wait(desk_shows(desk->window, "halted") && !desk_shows(desk->window, "at load point"));
}

static void wait_for_notice(Desk *desk, const char *text)
{
    desk_wait(strstr(notice_text(desk->window), text));
}

static const char *save_as(Desk *desk, const char *action, const char *name)
{
    gtk_widget_activate_action(desk->window, action, NULL);
    desk_choose_file(rig_path(desk->rig, name));
    wait_for_notice(desk, name);
    return rig_path(desk->rig, name);
}

static void close_machine(Desk *desk)
{
    desk_keys(desk->window, "ctrl+w");
    desk_wait(!desk_link(desk));
}

/* The machine may have changed by itself since it was saved, and opening it would then offer to resume. */
static void close_session(Desk *desk, const char *path)
{
    close_machine(desk);
    g_autofree char *autosave = autosave_path(path);
    g_unlink(autosave);
}

static void ask_to_open(Desk *desk, const char *path)
{
    gtk_widget_activate_action(desk->window, "win.open-path", "^ay", path);
}

static void answer(const char *question, const char *button)
{
    GtkWidget *dialog = desk_dialog();
    assert_true(desk_shows(dialog, question));
    desk_screenshot(button);
    desk_click(desk_find(dialog, button));
}

static void session_is_saved_and_opened_with_its_windows(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '00E', 'type': '1403'}]");
    desk_tool(desk, "paper", "00E");
    desk_click(desk_find(desk->window, "Save Session"));
    desk_choose_file(rig_path(desk->rig, "day.session"));
    wait_for_notice(desk, "day.session");
    desk_input(desk, "alter", "1000", "77");
    desk_click(desk_find(desk->window, "Dismiss"));
    desk_keys(desk->window, "ctrl+s");
    wait_for_notice(desk, "day.session");
    close_session(desk, rig_path(desk->rig, "day.session"));
    assert_null(tool_opened(GTK_APPLICATION(desk->application), "paper", "00E"));

    desk_click(desk_find(desk->window, "day.session"));
    desk_wait(desk_link(desk));
    assert_int_equal(witness(desk), 0x77);
    assert_non_null(tool_opened(GTK_APPLICATION(desk->application), "paper", "00E"));
}

static void closed_machine_is_resumed_or_started_afresh(void **state)
{
    Desk *desk = *state;
    open_tape_machine(desk);
    close_machine(desk);
    ask_to_open(desk, rig_path(desk->rig, "machine.json"));
    answer("Resume where", "Resume");
    desk_wait(desk_link(desk));
    assert_int_equal(witness(desk), 0x5A);

    close_machine(desk);
    ask_to_open(desk, rig_path(desk->rig, "machine.json"));
    answer("Resume where", "Start Afresh");
    desk_wait(desk_link(desk));
    assert_int_equal(witness(desk), 0);
}

static void autosave_is_written_only_after_a_change(void **state)
{
    Desk *desk = *state;
    open_tape_machine(desk);
    g_autofree char *path = autosave_path(rig_path(desk->rig, "machine.json"));
    gtk_widget_activate_action(desk->window, "win.autosave", NULL);
    desk_wait(!machine_link_busy(desk_link(desk)));
    assert_int_equal(g_unlink(path), 0);
    gtk_widget_activate_action(desk->window, "win.autosave", NULL);
    desk_wait(!machine_link_busy(desk_link(desk)));
    assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void quitting_warns_of_changed_media(void **state)
{
    Desk *desk = *state;
    open_tape_machine(desk);
    write_on_the_tape(desk);
    desk_keys(desk->window, "ctrl+q");
    answer("280: work.aws", "Cancel");
    assert_int_equal(witness(desk), 0x5A);

    desk_keys(desk->window, "ctrl+q");
    answer("280: work.aws", "Save Session");
    desk_choose_file(rig_path(desk->rig, "kept.session"));
    desk_wait(!gtk_application_get_windows(GTK_APPLICATION(desk->application)));
    assert_true(desk_file_has(desk, "kept.session", "model115-session"));
}

static void missing_image_is_found_and_changed_one_accepted(void **state)
{
    Desk *desk = *state;
    open_tape_machine(desk);
    const char *session = save_as(desk, "win.save-as", "day.session");
    close_session(desk, session);
    assert_int_equal(g_rename(rig_path(desk->rig, "work.aws"), rig_path(desk->rig, "moved.aws")), 0);
    ask_to_open(desk, session);
    answer("work.aws", "Find It…");
    desk_choose_file(rig_path(desk->rig, "moved.aws"));
    desk_wait(desk_shows(desk->window, "moved.aws"));

    close_machine(desk);
    rig_write(desk->rig, "work.aws", "\0\0\0\0\x40\0\0\0\0\0\x40\0", 2 * sizeof tape_mark);
    gtk_widget_activate_action(desk->window, "win.start", "^ay", session);
    answer("has changed", "Use It as It Is");
    desk_wait(desk_link(desk));
    assert_int_equal(witness(desk), 0x5A);
}

static void session_with_its_media_needs_no_other_file(void **state)
{
    Desk *desk = *state;
    open_tape_machine(desk);
    const char *session = save_as(desk, "win.save-whole", "whole.session");
    close_machine(desk);
    assert_int_equal(g_unlink(rig_path(desk->rig, "work.aws")), 0);
    desk_open_file(desk, session);
    desk_wait(desk_shows(desk->window, "work.aws"));
}

/* The session prints into the folder above its own, and without its seal it is as good as a stranger's. */
static void stranger_must_ask_to_write_elsewhere(void **state)
{
    Desk *desk = *state;
    g_mkdir(rig_path(desk->rig, "inner"), 0700);
    desk_open(desk, "'devices': [{'address': '00E', 'type': '1403', 'file': 'out.txt'}]");
    const char *session = save_as(desk, "win.save-as", "inner/day.session");
    close_session(desk, session);
    g_autoptr(GRegex) seal = g_regex_new("(\"seal\" *: *\")[^\"]*", 0, 0, NULL);
    g_autofree char *unsealed =
        g_regex_replace(seal, rig_read_text(desk->rig, "inner/day.session"), -1, 0, "\\1", 0, NULL);
    rig_write_text(desk->rig, "inner/day.session", unsealed);

    ask_to_open(desk, session);
    desk_screenshot("consent");
    assert_true(desk_shows(desk_dialog(), "out.txt"));
    desk_keys(desk_dialog(), "Return");
    desk_find(desk->window, "Run the Starter Machine");
    ask_to_open(desk, session);
    answer("out.txt", "Allow");
    desk_wait(desk_link(desk));
}

static void damaged_session_leaves_the_machine_running(void **state)
{
    Desk *desk = *state;
    open_tape_machine(desk);
    ask_to_open(desk, rig_write_text(desk->rig, "new.session", "{\"format\": \"model115-session\", \"version\": 99}"));
    answer("version 99", "Close");
    assert_int_equal(witness(desk), 0x5A);
}

static void recording_replays_its_inputs(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_click(desk_find(desk->window, "Machine"));
    desk_screenshot("machine-menu");
    desk_click(desk_find(desk->window, "Record Inputs…"));
    desk_choose_file(rig_path(desk->rig, "fault.recording"));
    wait_for_notice(desk, "Recording.");
    desk_input(desk, "alter", "1000", "33");
    gtk_widget_activate_action(desk->window, "win.record", NULL);
    wait_for_notice(desk, "is saved");
    desk_input(desk, "alter", "1000", "44");
    desk_open_file(desk, rig_path(desk->rig, "fault.recording"));
    assert_int_equal(witness(desk), 0x33);
}

static MachineTime time_of(Desk *desk)
{
    MachineTime time = machine_time(desk_lock(desk));
    desk_unlock(desk);
    return time;
}

static void timeline_goes_back_and_carries_on(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'speed': '1974'");
    desk_input(desk, "alter", "800", "47F00800");
    desk_input(desk, "set", "psw", "0000000000000800");
    desk_keys(desk->window, "Escape F5");
    desk_wait(desk_shows(desk->window, "The program is running"));
    MachineTime started = time_of(desk);
    desk_wait(time_of(desk) > started);
    desk_input(desk, "alter", "1000", "11");

    GtkWidget *scale = desk_find(desk->window, "scale");
    double middle = gtk_widget_get_height(scale) / 2.0;
    desk_drag(scale, gtk_widget_get_width(scale) - 2, middle, 0, middle);
    desk_wait(desk_shows(desk->window, "Rewound") && time_of(desk) < started);
    assert_int_equal(witness(desk), 0);
    desk_screenshot("rewound");

    gtk_widget_grab_focus(scale);
    desk_keys(scale, "End");
    desk_wait(witness(desk) == 0x11);
    for (int presses = 0; presses < 3 && witness(desk) == 0x11; presses++)
        desk_keys(scale, "Page_Down");
    MachineTime before_the_mark = time_of(desk);
    desk_click(desk_find(desk->window, "Carry On"));
    desk_wait(time_of(desk) > before_the_mark && !desk_shows(desk->window, "Rewound"));
    assert_int_equal(witness(desk), 0);
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(session_is_saved_and_opened_with_its_windows),
        DESK_TEST(closed_machine_is_resumed_or_started_afresh),
        DESK_TEST(autosave_is_written_only_after_a_change),
        DESK_TEST(quitting_warns_of_changed_media),
        DESK_TEST(missing_image_is_found_and_changed_one_accepted),
        DESK_TEST(session_with_its_media_needs_no_other_file),
        DESK_TEST(stranger_must_ask_to_write_elsewhere),
        DESK_TEST(damaged_session_leaves_the_machine_running),
        DESK_TEST(recording_replays_its_inputs),
        DESK_TEST(timeline_goes_back_and_carries_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
