/* The start page, the presets and the machine editor. */
#include "common/notice_bar.h"
#include "setup/draft.h"
#include "support/desk.h"

static bool has_unit(Desk *desk, const char *address, const char *type)
{
    const Device *device = machine_find_device(desk_lock(desk), address, NULL);
    bool found = device && g_str_equal(device->class->type, type);
    desk_unlock(desk);
    return found;
}

static void retype(GtkWidget *entry, const char *text)
{
    desk_click(entry);
    desk_keys(entry, "ctrl+a");
    desk_type(entry, text);
}

static void every_preset_is_a_good_machine(void **state)
{
    Desk *desk = *state;
    g_auto(GStrv) names = g_resources_enumerate_children("/org/model115/presets", 0, NULL);
    assert_int_equal(g_strv_length(names), 4);
    for (size_t i = 0; names[i]; i++) {
        g_autofree char *path = g_strconcat("/org/model115/presets/", names[i], NULL);
        g_autoptr(GBytes) text = g_resources_lookup_data(path, 0, NULL);
        int line = 0;
        g_autofree char *fault = draft_fault(g_bytes_get_data(text, NULL), desk->rig->folder, &line);
        assert_string_equal(fault ? fault : "", "");
    }
}

static void preset_is_edited_saved_and_started(void **state)
{
    Desk *desk = *state;
    desk_screenshot("start-page");
    desk_click(desk_find(desk->window, "DOS/VS on 3340s"));
    GtkWidget *editor = desk_dialog(), *start = desk_find(editor, "Save and Start");
    retype(desk_find(editor, "storage"), "25X");
    desk_wait(desk_shows(editor, "\"25X\" is not a size"));
    assert_false(gtk_widget_is_sensitive(start));
    assert_true(gtk_widget_has_css_class(desk_find(editor, "storage"), "error"));
    desk_screenshot("editor");
    retype(desk_find(editor, "storage"), "512K");
    desk_click(start);
    desk_choose_file(rig_path(desk->rig, "shop.json"));
    desk_wait(desk_link(desk));
    assert_int_equal(machine_installation(desk_lock(desk))->storage.size, 512 * 1024);
    desk_unlock(desk);
    assert_true(has_unit(desk, "163", "3340"));

    desk_keys(desk->window, "ctrl+w");
    desk_click(desk_find(desk->window, "shop.json"));
    desk_wait(desk_link(desk));
}

static void device_is_added_to_the_running_machine(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'Devices': [{'Type': 3410, 'ADDRESS': 280}, {'address': '00C', 'type': '2501', 'eof': false}]");
    MachineLink *link = desk_link(desk);
    desk_click(desk_find(desk->window, "Add a Device…"));
    GtkWidget *editor = desk_dialog(), *rows = desk_find(editor, "devices");
    GtkWidget *added = gtk_widget_get_last_child(rows);
    assert_true(desk_shows(added, "281"));
    retype(desk_find(added, "address"), "280");
    desk_wait(desk_shows(editor, "280 is taken already") && gtk_widget_has_css_class(added, "error"));
    retype(desk_find(added, "address"), "285");
    retype(desk_find(added, "file"), "new.aws");
    desk_click(desk_find(gtk_widget_get_first_child(rows), "Remove the device"));
    desk_click(desk_find(editor, "Apply Now"));
    desk_find(desk->window, "285");
    assert_ptr_equal(desk_link(desk), link);
    assert_true(has_unit(desk, "285", "3410") && has_unit(desk, "00C", "2501") && !has_unit(desk, "280", "3410"));
}

static void text_is_checked_and_other_members_are_kept(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'console': {'printer': false}");
    desk_keys(desk->window, "ctrl+e");
    GtkWidget *editor = desk_dialog();
    desk_click(desk_find(editor, "Text"));
    desk_click(desk_find(editor, "text_view"));
    desk_keys(editor, "ctrl+Home End");
    desk_type(editor, "\"colour\": 1,");
    desk_wait(desk_shows(editor, "Line 1:") && desk_shows(editor, "colour"));
    desk_screenshot("editor-text");
    desk_keys(editor, "shift+Home braceleft");
    desk_click(desk_find(editor, "Form"));
    retype(desk_find(editor, "name"), "Renamed");
    desk_wait(desk_shows(editor, "needs a new start"));
    desk_keys(editor, "ctrl+s");
    desk_wait(desk_file_has(desk, "machine.json", "Renamed"));
    assert_true(desk_file_has(desk, "machine.json", "1975-09-07") &&
                desk_file_has(desk, "machine.json", "\"printer\": false"));
}

static void features_are_written(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_keys(desk->window, "ctrl+e");
    GtkWidget *editor = desk_dialog(), *clock = desk_find(editor, "clock");
    retype(clock, "noon");
    desk_wait(gtk_widget_has_css_class(clock, "error"));
    desk_keys(editor, "ctrl+a BackSpace alt+5 ctrl+s");
    desk_wait(desk_file_has(desk, "machine.json", "\"printer\": false"));
    assert_false(desk_file_has(desk, "machine.json", "clock") || gtk_widget_has_css_class(clock, "error"));
}

static void typing_goes_to_the_console_after_a_discarded_edit(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_click(desk_find(desk->window, "Add a Device…"));
    GtkWidget *editor = desk_dialog();
    desk_keys(editor, "Escape");
    desk_wait(desk_dialog() != editor);
    desk_click(desk_find(desk_dialog(), "Discard"));
    desk_type(desk->window, "7");
    desk_wait(desk_screen_has(desk, "console", "**7**"));
}

static void hercules_notes_are_listed(void **state)
{
    Desk *desk = *state;
    desk_open_file(desk, rig_write_text(desk->rig, "shop.cnf", "MAINSIZE 2\nHTTPPORT 8081\n001F 3215\n0280 3420 *\n"));
    GtkWidget *dialog = desk_dialog();
    assert_true(desk_shows(dialog, "\nshop.cnf:2: HTTPPORT"));
    desk_screenshot("hercules-notes");
    desk_keys(dialog, "Return");
    assert_true(has_unit(desk, "280", "3420"));
}

static void paths_follow_a_moved_draft(void **state)
{
    Desk *desk = *state;
    rig_write_text(desk->rig, "job.jcl", "// JOB\n");
    g_autoptr(JsonObject) draft = draft_from_text("{\"devices\": [{\"file\": \"job.jcl\"}, {\"file\": \"new.txt\"}]}");
    draft_move(draft, desk->rig->folder, rig_path(desk->rig, "inner"));
    g_autofree char *members = draft_members(draft, WORDS(NULL));
    assert_string_equal(members, "\"devices\": [{\"file\":\"../job.jcl\"},{\"file\":\"new.txt\"}]");
}

static void bad_file_is_named(void **state)
{
    Desk *desk = *state;
    const char *path =
        rig_write_text(desk->rig, "bad.json", "{\"format\": \"model115-machine\", \"version\": 1,\n\"storrage\": 1}");
    desk_keys(desk->window, "ctrl+o");
    desk_choose_file(path);
    GtkWidget *dialog = desk_dialog();
    assert_true(desk_shows(dialog, "bad.json:2") && desk_shows(dialog, "storrage"));
    desk_keys(dialog, "Escape");
    desk_find(desk->window, "Run the Starter Machine");
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(every_preset_is_a_good_machine),
        DESK_TEST(preset_is_edited_saved_and_started),
        DESK_TEST(device_is_added_to_the_running_machine),
        DESK_TEST(text_is_checked_and_other_members_are_kept),
        DESK_TEST(features_are_written),
        DESK_TEST(typing_goes_to_the_console_after_a_discarded_edit),
        DESK_TEST(hercules_notes_are_listed),
        DESK_TEST(paths_follow_a_moved_draft),
        DESK_TEST(bad_file_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
