/* The alter/display panels, by key and by mouse. */
#include "inspector/code_view.h"
#include "inspector/storage_view.h"
#include "support/desk.h"

/* 800 LA 1,1(,1); 804 ST 1,X'900'; 808 SVC 7, whose new PSW leads back to 800. The processor is stopped. */
static GtkWidget *open_panels(Desk *desk, const char *members)
{
    desk_open(desk, members);
    desk_input(desk, "alter", "800", "41101001501009000A07");
    desk_input(desk, "alter", "60", "0000000000000800");
    desk_input(desk, "alter", "2000", "D7C1E8D9D6D3D3");
    desk_input(desk, "set", "psw", "800");
    return desk_tool(desk, "inspector", "");
}

static bool titled(GtkWidget *window, const char *text)
{
    return strstr(gtk_window_get_title(GTK_WINDOW(window)), text) != NULL;
}

static bool reads(GtkWidget *entry, const char *text)
{
    return g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), text);
}

static uint64_t register_value(Desk *desk, RegisterKind kind, unsigned number)
{
    uint64_t value = cpu_register(machine_installation(desk_lock(desk))->cpu, kind, number);
    desk_unlock(desk);
    return value;
}

static uint8_t byte_at(Desk *desk, uint32_t address)
{
    uint8_t value = machine_installation(desk_lock(desk))->storage.bytes[address];
    desk_unlock(desk);
    return value;
}

static void enter(GtkWidget *window, GtkWidget *entry, const char *text)
{
    desk_click(entry);
    desk_keys(window, "ctrl+a");
    desk_type(window, text);
    desk_keys(window, "Return");
}

static void click_at(void *widget, graphene_point_t point)
{
    desk_click_at(widget, point.x, point.y, 1);
}

static void stepping_follows_the_program_and_marks_what_changed(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_panels(desk, "'name': 'Step'");
    CodeView *code = UI_CODE_VIEW(desk_find(window, "code_view"));
    GtkWidget *register_1 = desk_find(window, "General register 1");
    desk_wait(titled(window, "stopped at 000800"));
    assert_contains(code_view_line(code, 0x804), "50100900     ST    1,2304");
    assert_true(desk_shows(window, "BC · key 0 · supervisor state · cc 0"));

    desk_click(desk_find(window, "Step"));
    desk_wait(titled(window, "held at 000804"));
    assert_true(reads(register_1, "00000001"));
    assert_true(gtk_widget_has_css_class(register_1, "changed"));
    desk_keys(window, "ctrl+g");
    desk_type(window, "900");
    desk_keys(window, "Return F8");
    desk_wait(titled(window, "held at 000808"));
    assert_false(gtk_widget_has_css_class(register_1, "changed"));
    assert_contains(storage_view_line(UI_STORAGE_VIEW(desk_find(window, "storage_view")), 0x900), "000900  00000001");
    desk_keys(window, "F9");
    desk_settle(window);
    desk_screenshot("inspector");

    desk_keys(window, "F8 alt+t");
    GtkTextBuffer *trace = gtk_text_view_get_buffer(GTK_TEXT_VIEW(desk_find(window, "trace_view")));
    desk_wait(gtk_text_buffer_get_char_count(trace) > 60);
    g_autofree char *text = NULL;
    g_object_get(trace, "text", &text, NULL);
    assert_contains(text, "SVC interruption 7");
    desk_settle(window);
    desk_screenshot("inspector-trace");
}

static void registers_are_altered_and_bad_values_refused(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_panels(desk, "'name': 'Registers'");
    GtkWidget *register_3 = desk_find(window, "General register 3");
    enter(window, register_3, "c0de");
    desk_wait(register_value(desk, REGISTER_GENERAL, 3) == 0xC0DE);
    enter(window, register_3, "123456789");
    desk_wait(gtk_widget_has_css_class(register_3, "error"));
    assert_int_equal(register_value(desk, REGISTER_GENERAL, 3), 0xC0DE);
    desk_keys(window, "Escape");
    assert_true(reads(register_3, "0000C0DE"));
    assert_false(gtk_widget_has_css_class(register_3, "error"));

    enter(window, desk_find(window, "CC: PSW bits 34-35"), "2");
    desk_wait(register_value(desk, REGISTER_PSW, 0) == 0x20000800);
    desk_keys(window, "alt+f");
    enter(window, desk_find(window, "Floating-point register 2 (hexadecimal)"), "C118000000000000");
    desk_wait(desk_shows(window, "-1.5"));
    desk_keys(window, "alt+m");
    enter(window, desk_find(window, "Interval timer, at location 80 (hexadecimal)"), "12C00");
    desk_wait(desk_shows(window, "1.000 s"));
    desk_screenshot("inspector-timers");
}

static void storage_is_searched_and_altered(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_panels(desk, "'storage': '16M'");
    StorageView *view = UI_STORAGE_VIEW(desk_find(window, "storage_view"));
    desk_keys(window, "ctrl+f");
    desk_type(window, "payroll");
    desk_keys(window, "Return");
    desk_wait(strstr(storage_view_line(view, 0x2000), "PAYROLL"));
    click_at(view, storage_view_byte_centre(view, 0x2015));
    desk_type(window, "axb");
    desk_wait(byte_at(desk, 0x2015) == 0xAB);
    desk_keys(window, "Insert");
    desk_type(window, "Z");
    desk_wait(byte_at(desk, 0x2016) == 0xE9);
    desk_click_at(GTK_WIDGET(view), 50, 20, 5);
    desk_wait(!*storage_view_line(view, 0x2000));
    desk_keys(window, "End");
    desk_wait(*storage_view_line(view, 0xFFFFF0));
    enter(window, desk_find(window, "storage_key"), "30");
    desk_wait(g_str_has_suffix(storage_view_line(view, 0xFFFFF0), "  30"));

    GtkWidget *address = desk_find(window, "storage_address");
    enter(window, address, "nowhere");
    desk_wait(gtk_widget_has_css_class(address, "error"));
    assert_int_equal(storage_view_cursor(view), 0xFFFFFF);
}

static void virtual_storage_is_altered_where_it_really_is(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_panels(desk, "'name': 'Virtual'");
    StorageView *view = UI_STORAGE_VIEW(desk_find(window, "storage_view"));
    desk_input(desk, "set", "c0", "00800000");
    desk_input(desk, "set", "c1", "00003000");
    desk_input(desk, "alter", "3000", "00003100");
    desk_input(desk, "alter", "3100", "0020");
    desk_keys(window, "alt+v");
    desk_wait(strstr(storage_view_line(view, 0), "PAYROLL"));
    enter(window, desk_find(window, "storage_address"), "FFF");
    desk_wait(desk_shows(window, "000FFF is real 002FFF"));
    desk_type(window, "77");
    desk_wait(byte_at(desk, 0x2FFF) == 0x77);
    desk_wait(strstr(storage_view_line(view, 0x1000), "not in storage"));
}

static void breakpoints_and_watchpoints_hold_the_machine(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_panels(desk, "'name': 'Watches'");
    CodeView *code = UI_CODE_VIEW(desk_find(window, "code_view"));
    desk_wait(*code_view_line(code, 0x808));
    click_at(code, code_view_margin_centre(code, 0x808));
    desk_click(desk_find(window, "Run"));
    desk_wait(titled(window, "held at 000808 · breakpoint at 000808"));
    desk_click(desk_find(window, "Remove breakpoint at 000808"));
    desk_wait(!desk_shows(desk_find(window, "watch_list"), "000808"));

    GtkWidget *address = desk_find(window, "watch_address");
    enter(window, address, "801");
    desk_wait(gtk_widget_has_css_class(address, "error"));
    enter(window, desk_find(window, "storage_address"), "903");
    desk_click(desk_find(window, "Watch"));
    desk_keys(window, "F5");
    desk_wait(titled(window, "stores into real 000903"));
    assert_int_equal(byte_at(desk, 0x903), 2);
}

static void going_back(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_panels(desk, "'name': 'Back'");
    GtkWidget *register_1 = desk_find(window, "General register 1");
    desk_keys(window, "F8 F8 F8 F8");
    desk_wait(reads(register_1, "00000002"));
    desk_click(desk_find(window, "Step Back"));
    desk_wait(titled(window, "held at 000800") && reads(register_1, "00000001"));
    enter(window, desk_find(window, "storage_address"), "903");
    desk_click(desk_find(window, "Last Write"));
    desk_wait(titled(window, "held at 000808"));
    desk_keys(window, "F7");
    desk_wait(byte_at(desk, 0x903) == 0);
}

static void a_running_machine_is_live_but_cannot_be_altered(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_panels(desk, "'speed': '1974'");
    GtkWidget *register_1 = desk_find(window, "General register 1");
    desk_keys(window, "F5");
    desk_wait(titled(window, "running") && !reads(register_1, "00000000"));
    enter(window, desk_find(window, "General register 2"), "5");
    desk_wait(desk_shows(window, "The machine is running"));
    desk_keys(window, "F6");
    desk_wait(titled(window, "held at"));
    assert_int_equal(register_value(desk, REGISTER_GENERAL, 2), 0);
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(stepping_follows_the_program_and_marks_what_changed),
        DESK_TEST(registers_are_altered_and_bad_values_refused),
        DESK_TEST(storage_is_searched_and_altered),
        DESK_TEST(virtual_storage_is_altered_where_it_really_is),
        DESK_TEST(breakpoints_and_watchpoints_hold_the_machine),
        DESK_TEST(going_back),
        DESK_TEST(a_running_machine_is_live_but_cannot_be_altered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
