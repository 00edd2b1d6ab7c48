/* The 1403, 3203 and 5203. */
#include "cards/bench.h"

#include <signal.h>
#include <sys/resource.h>

static Rig *with_printer(void **state, const char *keys)
{
    g_autofree char *members = g_strdup_printf(
        "'console': {'diskette': 'diskette.json'}, 'devices': [{'address': '00E', 'file': 'printer.txt', %s}]", keys);
    rig_build(*state, members);
    return *state;
}

static uint8_t print(Rig *rig, uint8_t command, const char *text)
{
    return issue_text(rig, PRINTER, command, text);
}

static uint8_t control(Rig *rig, uint8_t command)
{
    return issue(rig, PRINTER, command, 1);
}

static const char *printed(Rig *rig)
{
    return rig_read_text(rig, "printer.txt");
}

static int line_of(Rig *rig)
{
    return printer_of(unit_at(rig, PRINTER))->paper.line;
}

static void lines_end_in_lf_overprints_in_cr_and_pages_in_ff(void **state)
{
    rig_write_text(*state, "printer.txt", "EARLIER");
    Rig *rig = with_printer(state, "'type': '1403', 'tape': 'lpp=6 fcb=2:1,4:2'");
    assert_int_equal(control(rig, 0x8B), STATUS_DONE);
    print(rig, 0x01, "TITLE  ");
    print(rig, 0x91, "_____");
    print(rig, 0x01, "|¬¢");
    control(rig, 0x0B);
    rig_save_and_restore(rig);
    print(rig, 0x19, "FOLD");
    print(rig, 0x89, "SAME CHANNEL");
    assert_string_equal(printed(rig), "EARLIER\n\nTITLE\r_____\n\n|¬¢\nFOLD\n\n\f\nSAME CHANNEL\n\f\n");
}

static void a_skip_to_where_it_stands_moves_only_after_printing(void **state)
{
    Rig *rig = with_printer(state, "'type': '3203'");
    control(rig, 0x8B);
    assert_string_equal(printed(rig), "");
    print(rig, 0x01, "A");
    control(rig, 0x8B);
    control(rig, 0x8B);
    assert_string_equal(printed(rig), "A\n\f");
}

static void printers_keep_their_rated_speeds(void **state)
{
    static const struct {
        const char *keys;
        int lines_per_minute;
    } printers[] = {{"'type': '1403'", 1100},
                    {"'type': '3203', 'model': 1", 600},
                    {"'type': '3203'", 1200},
                    {"'type': '5203'", 300}};
    for (size_t i = 0; i < G_N_ELEMENTS(printers); i++) {
        Rig *rig = with_printer(state, printers[i].keys);
        MachineTime start = machine_time(rig->machine);
        MachineTime line = SECONDS(60) / printers[i].lines_per_minute;
        rig_start(rig, PRINTER, CCWS({0x09, RIG_DATA, 0, 132}));
        assert_int_equal(rig_await(rig, PRINTER).unit, STATUS_CHANNEL_END);
        assert_int_equal(rig_await(rig, PRINTER).unit, STATUS_DEVICE_END);
        assert_in_range(machine_time(rig->machine) - start, line, line + MILLISECONDS(1));
    }
}

static void channels_9_and_12_are_sensed_in_spacing(void **state)
{
    Rig *rig = with_printer(state, "'type': '3203'");
    assert_int_equal(issue_hex(rig, PRINTER, 0x63, "010900000C0010"), STATUS_DONE);
    assert_int_equal(print(rig, 0x11, "A"), CHECKED);
    assert_string_equal(rig_sense(rig, PRINTER, 6), "010000000000");
    assert_int_equal(control(rig, 0x1B), STATUS_DONE | STATUS_UNIT_EXCEPTION);
    assert_int_equal(control(rig, 0x5B), STATUS_DONE);
    assert_int_equal(line_of(rig), 7);
    assert_int_equal(control(rig, 0xE3), STATUS_DONE);
    assert_int_equal(line_of(rig), 5);
}

static void a_buffer_needs_channel_1_and_an_end_and_outlasts_the_run(void **state)
{
    Rig *rig = with_printer(state, "'type': '3203'");
    assert_int_equal(issue_hex(rig, PRINTER, 0x63, "000100020D"), STATUS_DONE);
    assert_int_equal(issue_hex(rig, PRINTER, 0x63, "0002000010"), CHECKED);
    assert_int_equal(issue_hex(rig, PRINTER, 0x63, "01000000"), CHECKED);
    assert_string_equal(rig_sense(rig, PRINTER, 1), "02");
    with_printer(state, "'type': '3203'");
    control(rig, 0x93);
    assert_int_equal(line_of(rig), 4);
    assert_int_equal(print(rig, 0x99, "A"), CHECKED);
    assert_string_equal(rig_sense(rig, PRINTER, 6), "020000000000");
    assert_int_equal(line_of(rig), 4);
}

static void the_5203_differs_from_the_3203(void **state)
{
    Rig *rig = with_printer(state, "'type': '5203', 'columns': 120, 'ucs': false, 'train': 'AN'");
    rig_store(rig, RIG_DATA, "010010");
    assert_int_equal(rig_execute(rig, PRINTER, CCWS({0x63, RIG_DATA, 0, 3})).channel, CHANNEL_INCORRECT_LENGTH);
    assert_int_equal(rig_execute(rig, PRINTER, CCWS({0x63, RIG_DATA, 0, 112})).channel, 0);
    control(rig, 0x8B);
    assert_int_equal(print(rig, 0x09, "lower(?)"), STATUS_DONE);
    assert_string_equal(printed(rig), "\fLOWER% ¤\n");
    assert_int_equal(rig_execute(rig, PRINTER, CCWS({0x01, RIG_DATA, 0, 132})).count, 12);
    assert_int_equal(control(rig, 0xFB), STATUS_UNIT_CHECK);
    assert_int_equal(control(rig, 0xE4), STATUS_UNIT_CHECK);
}

static void the_feature_makes_a_3203_sense_as_a_1403(void **state)
{
    Rig *rig = with_printer(state, "'type': '3203'");
    rig_input(rig, "unit", "00E", "tape", "LB");
    assert_int_equal(control(rig, 0x93), CHECKED);
    assert_int_equal(rig_execute(rig, PRINTER, CCWS({0x04, RIG_DATA, CCW_SUPPRESS_LENGTH, 6})).count, 5);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 1), "80");
    assert_int_equal(issue(rig, PRINTER, 0xE4, 7), STATUS_DONE);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 7), "FF311500320302");
    issue_hex(rig, PRINTER, 0x63, "0110");
    control(rig, 0x93);
    assert_string_equal(rig_sense(rig, PRINTER, 6), "020000000000");
}

static void a_1403_runs_away_and_stops(void **state)
{
    Rig *rig = with_printer(state, "'type': '1403', 'tape': 'lpp=10 fcb=1:1,5:2,5:3'");
    control(rig, 0x9B);
    control(rig, 0x93);
    assert_int_equal(line_of(rig), 5);
    assert_int_equal(control(rig, 0xA3), CHECKED);
    assert_string_equal(rig_sense(rig, PRINTER, 1), "40");
    assert_contains(last_notice(rig), "channel 4");
    assert_contains(view_of(rig, PRINTER).detail, "ran away");
    assert_contains(printed(rig), "\f\f\f");
    assert_int_equal(print(rig, 0x09, "A"), STATUS_UNIT_CHECK);
    rig_input(rig, "unit", "00E", "start");
    assert_int_equal(rig_await(rig, PRINTER).unit, STATUS_DEVICE_END);
    assert_int_equal(control(rig, 0x63), STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, PRINTER, 1), "80");
}

static void the_ucs_buffer_decides_what_prints(void **state)
{
    Rig *rig = with_printer(state, "'type': '3203'");
    assert_int_equal(print(rig, 0xFB, "ABC"), STATUS_DONE);
    assert_int_equal(print(rig, 0x09, "AbC D"), CHECKED);
    assert_string_equal(rig_sense(rig, PRINTER, 1), "08");
    control(rig, 0x73);
    assert_int_equal(print(rig, 0x09, "DB"), STATUS_DONE);
    control(rig, 0x7B);
    print(rig, 0xF3, "ABC");
    with_printer(state, "'type': '3203'");
    assert_int_equal(print(rig, 0x09, "abC"), STATUS_DONE);
    rig_input(rig, "unit", "00E", "train", "hn");
    print(rig, 0x09, "CAB");
    assert_string_equal(printed(rig), "A C\n B\nABC\n312\n");
}

/* Figure 86. */
static void the_an_and_hn_trains_are_dualed(void **state)
{
    Rig *rig = with_printer(state, "'type': '3203', 'train': 'AN'");
    assert_int_equal(issue_hex(rig, PRINTER, 0x09, "4C6C7C7B5D4D7D7E"), STATUS_DONE);
    rig_input(rig, "unit", "00E", "train", "HN");
    assert_int_equal(issue_hex(rig, PRINTER, 0x09, "4C6C7C7B5D4D7D7E"), STATUS_DONE);
    assert_string_equal(printed(rig), "¤%@#¤%@#\n)('=)('=\n");
    assert_int_equal(print(rig, 0x09, "?"), CHECKED);
}

static void it_prints_to_the_end_of_the_last_form(void **state)
{
    Rig *rig = with_printer(state, "'type': '3203', 'sheets': 1, 'tape': 'lpp=2 fcb=1:1'");
    print(rig, 0x09, "A");
    print(rig, 0x09, "B");
    assert_int_equal(rig_io(rig, IO_TEST, PRINTER), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_UNIT_CHECK);
    assert_int_equal(print(rig, 0x09, "C"), STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, PRINTER, 6), "400040000000");
    rig_input(rig, "unit", "00E", "forms");
    assert_int_equal(rig_await(rig, PRINTER).unit, STATUS_DEVICE_END);
    print(rig, 0x09, "C");
    rig_input(rig, "unit", "00E", "restore");
    rig_input(rig, "unit", "00E", "space");
    assert_string_equal(printed(rig), "A\nB\n\fC\n\f\n");
}

/* A limit on the size of files stands in for the disk, and cuts a line in two. */
static void a_full_disk_loses_no_line(void **state)
{
    Rig *rig = with_printer(state, "'type': '1403'");
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, usual.rlim_max});
    uint8_t status[] = {0, 0, 0};
    status[0] = print(rig, 0x09, "FIRST");
    status[1] = print(rig, 0x09, "SECOND");
    status[2] = print(rig, 0x09, "THIRD");
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_memory_equal(status, ((uint8_t[]){STATUS_DONE, STATUS_DONE, STATUS_UNIT_CHECK}), sizeof status);
    assert_string_equal(rig_sense(rig, PRINTER, 1), "40");
    assert_contains(last_notice(rig), "printer.txt");
    rig_save_and_restore(rig);
    rig_input(rig, "unit", "00E", "start");
    print(rig, 0x09, "THIRD");
    assert_string_equal(printed(rig), "FIRST\nSECOND\nTHIRD\n");
}

static void it_works_without_a_file_and_adds_nothing_in_a_replay(void **state)
{
    Rig *rig = with_printer(state, "'type': '1403'");
    Device *device = unit_at(rig, PRINTER);
    device->installation->replaying = true;
    print(rig, 0x09, "A");
    device->installation->replaying = false;
    assert_false(device->class->export(device, rig_path(rig, "printer.txt"), NULL));
    rig_input(rig, "unmount", "00E");
    assert_int_equal(print(rig, 0x09, "B"), STATUS_DONE);
    assert_string_equal(printed(rig), "");
    assert_true(device->class->export(device, rig_path(rig, "copy.txt"), NULL));
    assert_string_equal(rig_read_text(rig, "copy.txt"), "A\nB\n");
    rig_input(rig, "unit", "00E", "tear-off");
    assert_int_equal(byte_log_length(&printer_of(device)->paper.text), 0);
}

static void the_last_page_can_be_tried_under_another_tape(void **state)
{
    Rig *rig = with_printer(state, "'type': '1403'");
    print(rig, 0x89, "EARLIER");
    print(rig, 0x91, "TOP");
    print(rig, 0x99, "BODY");
    print(rig, 0x89, "FOOT");
    CarriageTape tape;
    assert_true(carriage_tape_parse(&tape, "lpp=9 fcb=2:1,4:2", NULL));
    g_autoptr(GBytes) commands = printer_last_page(printer_of(unit_at(rig, PRINTER)));
    g_auto(Paper) paper = {0};
    assert_int_equal(printer_preview(commands, &tape, &paper), carriage_hole(3));
    g_autofree char *text = paper_page_text(&paper, 0);
    assert_string_equal(text, "\nTOP\n\nBODY\nFOOT\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(lines_end_in_lf_overprints_in_cr_and_pages_in_ff),
        RIG_TEST(a_skip_to_where_it_stands_moves_only_after_printing),
        RIG_TEST(printers_keep_their_rated_speeds),
        RIG_TEST(channels_9_and_12_are_sensed_in_spacing),
        RIG_TEST(a_buffer_needs_channel_1_and_an_end_and_outlasts_the_run),
        RIG_TEST(the_5203_differs_from_the_3203),
        RIG_TEST(the_feature_makes_a_3203_sense_as_a_1403),
        RIG_TEST(a_1403_runs_away_and_stops),
        RIG_TEST(the_ucs_buffer_decides_what_prints),
        RIG_TEST(the_an_and_hn_trains_are_dualed),
        RIG_TEST(it_prints_to_the_end_of_the_last_form),
        RIG_TEST(a_full_disk_loses_no_line),
        RIG_TEST(it_works_without_a_file_and_adds_nothing_in_a_replay),
        RIG_TEST(the_last_page_can_be_tried_under_another_tape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
