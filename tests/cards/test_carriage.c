/* Carriage tapes: their notations and files, the diskette's library, and mode F. */
#include "cards/bench.h"

#include "media/carriage_library.h"

static const char *in_words(Rig *rig, const CarriageTape *tape, CarriageNotation notation)
{
    g_autofree char *text = carriage_tape_format(tape, notation);
    return g_string_chunk_insert(rig->strings, text);
}

/* The tape as an fcb= list, or the error. */
static const char *parsed(Rig *rig, const char *text)
{
    CarriageTape tape;
    g_autoptr(GError) error = NULL;
    return carriage_tape_parse(&tape, text, &error) ? in_words(rig, &tape, CARRIAGE_FCB)
                                                    : g_string_chunk_insert(rig->strings, error->message);
}

static void hercules_lists_are_read(void **state)
{
    assert_string_equal(parsed(*state, "FCB=61:12,1:1"), "lpp=66 lpi=6 fcb=1:1,61:12");
    assert_string_equal(parsed(*state, "fcb=1,7,0,9 lpi=8 lpp=88"), "lpp=88 lpi=8 fcb=1:1,7:2,9:4");
    assert_string_equal(parsed(*state, "cctape=((1,34),7,,(7,9),0,11)"), "lpp=66 lpi=6 fcb=1:1,7:2,7:4,9:4,11:6,34:1");
    assert_contains(parsed(*state, "fcb=70:1"), "line 70");
    assert_contains(parsed(*state, "fcb=1:13"), "channel \"13\"");
    assert_contains(parsed(*state, "cctape=(1,(2,3)"), "brackets");
    assert_contains(parsed(*state, "fcb=1,2,3,4,5,6,7,8,9,10,11,12,13"), "only 12 channels");
    assert_contains(parsed(*state, "name=LONG"), "at most 2");
}

static void tapes_go_through_every_kind_of_file(void **state)
{
    Rig *rig = *state;
    static const char holes[] = "lpp=21 lpi=6 fcb=3:1,8:2,15:3,20:12";
    g_autofree char *sample = g_build_filename(g_getenv("MODEL115_SOURCE"), "tests/samples/carriage-tape-1.json", NULL);
    CarriageTape tape, again;
    assert_true(carriage_tape_read(&tape, sample, NULL));
    assert_string_equal(tape.title, "Payroll cheques");
    static const char *const names[] = {"py.fcb", "py.cctape", "py.json"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        assert_true(carriage_tape_write(&tape, rig_path(rig, names[i]), NULL));
        assert_true(carriage_tape_read(&again, rig_path(rig, names[i]), NULL));
        assert_string_equal(in_words(rig, &again, CARRIAGE_FCB), holes);
    }
    assert_memory_equal(&again, &tape, sizeof tape);
    assert_string_equal(rig_read_text(rig, "py.cctape"), "lpp=21 lpi=6 cctape=(3,8,15,0,0,0,0,0,0,0,0,20)\n");

    rig_build(rig, "'devices': [{'address': '00E', 'type': '1403'}]");
    rig_input(rig, "mount", "00E", rig_write_text(rig, "h.cnf", "000E 1403 a.txt crlf lpp=9 fcb=2:1 # lpp=1\r\n"),
              "as=tape");
    assert_int_equal(printer_of(unit_at(rig, PRINTER))->paper.lines, 9);
}

static void a_printer_says_what_it_cannot_take(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'devices': [{'address': '00E', 'type': '5203'}]");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "00E", "tape", "fcb=1:2")), "channel 1");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "00E", "tape", "fcb=1:1,5:2,5:3")),
                    "line 5 has more than one");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "00E", "tape", "fcb=1:1,66:12")), "end-of-sheet");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "00E", "tape", "lpp=113", "fcb=1:1")), "holds 112");
    assert_contains(rig_refusal(rig, "'devices': [{'address': '00E', 'type': '3203', 'tape': 'fcb=1:2'}]"),
                    "channel 1");
}

static void the_library_holds_50_tapes_of_24_holes(void **state)
{
    Diskette diskette;
    diskette_init(&diskette);
    CarriageTape tape = {.name = "XX", .lines = 66, .lines_per_inch = 6, .holes = {0xFFF, 0xFFF, 1}};
    assert_false(carriage_library_store(&diskette, &tape, NULL));
    tape.holes[2] = 0;
    for (int number = 0; carriage_library_store(&diskette, &tape, NULL); number++)
        g_snprintf(tape.name, sizeof tape.name, "%02d", number);
    g_autoptr(GArray) tapes = carriage_library_tapes(&diskette);
    assert_int_equal(tapes->len, 50);
    assert_true(carriage_library_delete(&diskette, "st", NULL));
    assert_true(carriage_library_store(&diskette, &tape, NULL));
    diskette_clear(&diskette);
}

/* Mode F */

static Rig *with_3203(void **state)
{
    rig_build(*state, "'console': {'diskette': 'diskette.json'}, 'devices': [{'address': '00E', 'type': '3203'}]");
    return *state;
}

/* Types, presses ENTER, and gives the screen. */
static const char *enter(Rig *rig, const char *text)
{
    if (*text)
        rig_input(rig, "type", "console", text);
    rig_input(rig, "key", "console", "ENTER");
    Terminal *terminal = machine_find_terminal(rig->machine, "console", NULL);
    Screen screen;
    terminal->class->view(terminal, &screen);
    g_autofree char *shown = screen_text(&screen);
    return g_string_chunk_insert(rig->strings, shown);
}

static const char *select_mode(Rig *rig, const char *text)
{
    rig_input(rig, "key", "console", "MODESEL", "MODESEL");
    return enter(rig, text);
}

static const char *loaded(Rig *rig)
{
    return in_words(rig, &printer_of(unit_at(rig, PRINTER))->setup.tape, CARRIAGE_FCB);
}

static void the_buffer_is_loaded_from_the_keyboard(void **state)
{
    Rig *rig = with_3203(state);
    assert_contains(select_mode(rig, "FI"), "*INSTRUCTIONS*");
    select_mode(rig, "FF");
    assert_contains(enter(rig, "0216N00802"), "NO CHANNEL 1");
    assert_contains(enter(rig, "02201"), "INVALID NUMBER");
    select_mode(rig, "FF");
    assert_contains(enter(rig, "0218Y00301"), "1 SO FAR");
    rig_save_and_restore(rig);
    assert_contains(enter(rig, "0218N0080202012"), "BUFFER LOADED");
    assert_string_equal(loaded(rig), "lpp=21 lpi=8 fcb=3:1,8:2,20:12");

    with_3203(state);
    assert_int_equal(issue(rig, PRINTER, 0x9B, 1), CHECKED);
    assert_string_equal(rig_sense(rig, PRINTER, 1), "80");
}

static void images_are_stored_altered_transferred_and_deleted(void **state)
{
    Rig *rig = with_3203(state);
    select_mode(rig, "FSPY");
    assert_contains(enter(rig, "0106N00201"), "IMAGE STORED");
    with_3203(state);
    assert_contains(select_mode(rig, "FN"), "PY");
    assert_contains(select_mode(rig, "FSPY"), "NAME IN USE");
    assert_contains(select_mode(rig, "FTPY"), "002-01");
    enter(rig, "");
    assert_string_equal(loaded(rig), "lpp=10 lpi=6 fcb=2:1");
    assert_contains(select_mode(rig, "FAPY"), "002-01");
    assert_contains(enter(rig, "0126Y0030100905"), "STORED AND LOADED");
    assert_string_equal(loaded(rig), "lpp=12 lpi=6 fcb=3:1,9:5");
    assert_contains(select_mode(rig, "FDPY"), "009-05");
    assert_contains(enter(rig, ""), "IMAGE DELETED");
    assert_contains(select_mode(rig, "FTPY"), "NAME NOT FOUND");
}

static void images_are_copied_between_diskettes(void **state)
{
    Rig *rig = with_3203(state);
    rig_input(rig, "unit", "00E", "store-tape", "name=PY", "title=Pay day", "fcb=4:1");
    select_mode(rig, "FC");
    assert_contains(enter(rig, "T"), "NO OTHER DISKETTE");
    rig_input(rig, "mount", "00E", rig_path(rig, "other.json"), "as=diskette");
    select_mode(rig, "FC");
    assert_contains(enter(rig, "T"), "COPIED");

    rig_build(rig, "'console': {'diskette': 'new.json'}, 'devices': [{'address': '00E', 'type': '3203'}]");
    rig_input(rig, "mount", "00E", rig_path(rig, "other.json"), "as=diskette");
    select_mode(rig, "FC");
    assert_contains(enter(rig, "FPY"), "COPIED");
    rig_input(rig, "unit", "00E", "tape", "py");
    assert_string_equal(printer_of(unit_at(rig, PRINTER))->setup.tape.title, "Pay day");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(hercules_lists_are_read),
        RIG_TEST(tapes_go_through_every_kind_of_file),
        RIG_TEST(a_printer_says_what_it_cannot_take),
        cmocka_unit_test(the_library_holds_50_tapes_of_24_holes),
        RIG_TEST(the_buffer_is_loaded_from_the_keyboard),
        RIG_TEST(images_are_stored_altered_transferred_and_deleted),
        RIG_TEST(images_are_copied_between_diskettes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
