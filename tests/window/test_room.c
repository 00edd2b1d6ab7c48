/* Device cards: their buttons, keys and media, and files dropped on the window. */
#include "common/notice_bar.h"
#include "media/disk_image.h"
#include "media/tape_image.h"
#include "room/unit.h"
#include "support/desk.h"

static Unit unit_at(Desk *desk, const char *address)
{
    const Device *device = machine_find_device(desk_lock(desk), address, NULL);
    Unit unit = device ? unit_of(device) : (Unit){NULL};
    desk_unlock(desk);
    return unit;
}

static void choose_from_menu(Desk *desk, const char *address, const char *item)
{
    GtkWidget *card = desk_find(desk->window, address);
    desk_click(desk_find(card, "more"));
    desk_click(desk_find(card, item));
}

static const char *write_tape(Desk *desk, const char *name)
{
    static const uint8_t one_block[] = {2, 0, 0, 0, 0xA0, 0, 0xC8, 0xC9, 0, 0, 2, 0, 0x40, 0};
    return rig_write(desk->rig, name, one_block, sizeof one_block);
}

/* Gives the widget's drop target what a drag from a file manager would. */
static void drop(GtkWidget *widget, const char *path)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    gboolean taken = false;
    for (unsigned i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) target = g_list_model_get_item(controllers, i);
        if (!GTK_IS_DROP_TARGET(target))
            continue;
        g_auto(GValue) value = G_VALUE_INIT;
        g_value_init(&value, *gtk_drop_target_get_gtypes(GTK_DROP_TARGET(target), NULL));
        if (G_VALUE_HOLDS_OBJECT(&value))
            g_value_set_object(&value, file);
        else
            g_value_take_boxed(&value, gdk_file_list_new_from_array(&file, 1));
        g_signal_emit_by_name(target, "drop", &value, 0.0, 0.0, &taken);
    }
    assert_true(taken);
}

static void reader_takes_a_deck_and_has_keys(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '00C', 'type': '2540R'}]");
    GtkWidget *card = desk_find(desk->window, "00C");
    desk_click(desk_find(card, "Add Deck"));
    desk_choose_file(rig_write_text(desk->rig, "<b>pay & roll.jcl", "ONE\nTWO\nTHREE\n"));
    desk_wait(desk_shows(card, "<b>pay & roll.jcl") && unit_at(desk, "00C").view.ready);
    choose_from_menu(desk, "00C", "STOP");
    desk_wait(!unit_at(desk, "00C").view.ready);
    choose_from_menu(desk, "00C", "START");
    desk_wait(unit_at(desk, "00C").view.ready);
    choose_from_menu(desk, "00C", "Empty the Hopper");
    desk_wait(!desk_shows(card, "roll.jcl"));
}

static void bad_deck_is_refused_in_place(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '00C', 'type': '2501'}]");
    g_autofree char *wide = g_strdup_printf("FIRST\n%081d\n", 1);
    drop(desk_find(desk->window, "00C"), rig_write_text(desk->rig, "wide.txt", wide));
    desk_wait(strstr(notice_text(desk->window), "wide.txt:2"));
    assert_false(unit_at(desk, "00C").view.loaded);
    desk_screenshot("refusal");
    desk_click(desk_find(desk->window, "Dismiss"));
    assert_string_equal(notice_text(desk->window), "");
}

static void changes_are_not_lost_unasked(void **state)
{
    Desk *desk = *state;
    write_tape(desk, "work.aws");
    desk_open(desk, "'devices': [{'address': '280', 'type': '3410', 'file': 'work.aws', 'mode': 'keep'}]");
    desk_input(desk, "alter", "48", "00000400");
    desk_input(desk, "alter", "400", "01000500200000500002000000000000"); /* write 80 bytes; a wait PSW */
    desk_input(desk, "alter", "800", "9C00028082000408");
    desk_input(desk, "set", "psw", "0000000000000800");
    desk_keys(desk->window, "Escape F5");
    desk_wait(unit_at(desk, "280").view.unexported);

    choose_from_menu(desk, "280", "Unmount");
    desk_click(desk_find(desk_dialog(), "Export…"));
    desk_choose_file(rig_path(desk->rig, "kept.tap"));
    desk_wait(strstr(notice_text(desk->window), "Exported"));
    assert_true(unit_at(desk, "280").view.loaded);
    g_autoptr(TapeImage) tape = tape_image_open(rig_path(desk->rig, "kept.tap"), MEDIA_READ_ONLY, NULL);
    assert_int_equal(tape_image_length(tape, 0), 80);
}

static void blank_volumes_are_made_and_mounted(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '160', 'type': '2311'}, {'address': '280', 'type': '3410'}]");
    choose_from_menu(desk, "280", "New Blank Tape…");
    desk_choose_file(rig_path(desk->rig, "scratch.aws"));
    desk_wait(unit_at(desk, "280").view.ready);
    choose_from_menu(desk, "160", "New Blank Disk…");
    desk_choose_file(rig_path(desk->rig, "pack.cckd"));
    desk_wait(unit_at(desk, "160").view.loaded);
    g_autoptr(DiskImage) disk = disk_image_open(rig_path(desk->rig, "pack.cckd"), MEDIA_READ_ONLY, NULL, NULL);
    assert_int_equal(disk_image_cylinders(disk), 203);
}

static void dropped_file_is_offered_to_a_unit_that_fits(void **state)
{
    Desk *desk = *state;
    write_tape(desk, "first.aws");
    desk_open(
        desk,
        "'devices': [{'address': '280', 'type': '3410', 'file': 'first.aws'}, {'address': '281', 'type': '3410'}]");
    GtkWidget *pages = desk_find(desk->window, "pages");
    drop(pages, write_tape(desk, "reel.dat"));
    desk_screenshot("offer");
    desk_keys(desk_dialog(), "Return");
    desk_wait(strstr(unit_at(desk, "281").view.detail, "reel.dat"));

    drop(pages, rig_write_text(desk->rig, "job.jcl", "// JOB\n"));
    desk_click(desk_find(desk_dialog(), "Add a 2540 reader at 00C"));
    desk_wait(desk_shows(desk_find(desk->window, "00C"), "job.jcl"));

    desk_input(desk, "attach", "{\"address\": \"00A\", \"type\": \"2501\"}");
    desk_find(desk->window, "00A");
    drop(pages, rig_path(desk->rig, "job.jcl"));
    desk_keys(desk_dialog(), "Return");
    desk_wait(strstr(unit_at(desk, "00C").view.detail, "1 more deck"));

    drop(pages, rig_write(desk->rig, "noise", "\0\0\1\2\3\0\0", 7));
    desk_wait(strstr(notice_text(desk->window), "noise"));
}

static void keyboard_comes_back_to_the_console(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '280', 'type': '3410'}]");
    GtkWidget *screen = desk_find(desk->window, "screen");
    desk_click(desk_find(desk_find(desk->window, "280"), "more"));
    desk_find(desk->window, "Remove the Device");
    desk_keys(desk->window, "Escape");
    desk_wait(gtk_widget_is_focus(screen));

    desk_keys(desk->window, "ctrl+Tab");
    assert_false(gtk_widget_is_focus(screen));
    desk_type(desk->window, "7");
    desk_wait(desk_screen_has(desk, "console", "**7**"));
}

static void cards_follow_the_devices(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '281', 'type': '3410'}]");
    desk_input(desk, "attach", "{\"address\": \"280\", \"type\": \"3420\"}");
    assert_ptr_equal(gtk_widget_get_next_sibling(desk_find(desk->window, "280")), desk_find(desk->window, "281"));
    choose_from_menu(desk, "281", "Remove the Device");
    desk_wait(!desk_look(desk->window, "281"));
    assert_null(unit_at(desk, "281").class);
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(reader_takes_a_deck_and_has_keys),
        DESK_TEST(bad_deck_is_refused_in_place),
        DESK_TEST(changes_are_not_lost_unasked),
        DESK_TEST(blank_volumes_are_made_and_mounted),
        DESK_TEST(dropped_file_is_offered_to_a_unit_that_fits),
        DESK_TEST(keyboard_comes_back_to_the_console),
        DESK_TEST(cards_follow_the_devices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
