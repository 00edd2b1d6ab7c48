/* The carriage-tape editor, the paper window and the deck window. */
#include "support/desk.h"

#include "common/notice_bar.h"
#include "common/preferences.h"
#include "common/theme.h"
#include "forms/card_view.h"
#include "forms/form_preview.h"
#include "forms/paper_view.h"
#include "forms/tape_strip.h"
#include "support/pdf_words.h"
#include "support/rig_asm.h"

static const char machine[] = "'console': {'diskette': 'diskette.json'}, 'devices': ["
                              "{'address': '00C', 'type': '2540R'}, {'address': '00D', 'type': '2540P'},"
                              "{'address': '00E', 'type': '3203', 'file': 'printer.txt'}]";

static const char cheques[] = "         START X'800'\n"
                              "         BALR  12,0\n"
                              "         USING *,12\n"
                              "         LA    1,CCWS\n"
                              "         ST    1,72\n"
                              "         SIO   X'00E'\n"
                              "         LPSW  DONE\n"
                              "DONE     DC    0D'0',X'0002000000000000'\n"
                              "CCWS     CCW   X'8B',0,X'60',1\n"
                              "         CCW   X'91',PAYEE,X'60',L'PAYEE\n"
                              "         CCW   X'01',GROSS,X'60',L'GROSS\n"
                              "         CCW   X'99',RULE,X'60',L'RULE\n"
                              "         CCW   X'89',SUM,X'60',L'SUM\n"
                              "         CCW   X'89',JOB,X'20',L'JOB\n"
                              "PAYEE    DC    C'PAY TO THE ORDER OF <B>'\n"
                              "GROSS    DC    C'GROSS   TAX     NET'\n"
                              "RULE     DC    C'        ___'\n"
                              "SUM      DC    C'**1,204.50'\n"
                              "JOB      DC    C'// JOB NEXT'\n";

static void print_cheques(Desk *desk)
{
    desk_input(desk, "mount", "00C", rig_assemble_deck(desk->rig, "cheques.deck", cheques));
    desk_input(desk, "load", "00C");
    desk_wait(desk_file_has(desk, "printer.txt", "NEXT\n\f"));
}

static void punch(GtkWidget *editor, int line, int channel)
{
    graphene_point_t point = tape_strip_point(line, channel);
    desk_click_at(desk_find(editor, "strip"), point.x, point.y, 1);
}

static bool notice_has(GtkWidget *window, const char *text)
{
    return strstr(notice_text(window), text) != NULL;
}

static int line_with(const Paper *paper, const char *text)
{
    PaperPlace place = {0};
    return paper_find(paper, text, false, &place) ? place.line : 0;
}

static void enter_mode(Desk *desk, const char *selection)
{
    desk_input(desk, "key", "console", "MODESEL", "MODESEL");
    desk_input(desk, "type", "console", selection);
    desk_input(desk, "key", "console", "ENTER");
}

/* Fontconfig's caches look like leaks, and Pango's thread like a race. */
static void assert_command_line_makes_the_same_pdf(Rig *rig, const char *name)
{
    g_autofree char *program = g_build_filename(g_getenv("MODEL115_BUILD"), "app", "model115-cli", NULL);
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "ASAN_OPTIONS", "detect_leaks=0", true);
    environment = g_environ_setenv(environment, "TSAN_OPTIONS", "report_bugs=0", true);
    int status = -1;
    assert_true(g_spawn_sync(rig->folder, (char **)WORDS(program, "pdf", "--lines=21", "printer.txt", "cli.pdf"),
                             environment, 0, NULL, NULL, NULL, NULL, &status, NULL));
    assert_int_equal(status, 0);
    g_autoptr(GBytes) ours = file_read(rig_path(rig, name), MEBIBYTES(1), NULL);
    g_autoptr(GBytes) theirs = file_read(rig_path(rig, "cli.pdf"), MEBIBYTES(1), NULL);
    assert_true(g_bytes_equal(ours, theirs));
}

static void skips_land_where_the_mouse_punched(void **state)
{
    Desk *desk = *state;
    desk_open(desk, machine);
    GtkWidget *editor = desk_tool(desk, "carriage-tapes", "00E");
    desk_click(desk_find(editor, "New"));
    desk_wait(desk_shows(editor, "no hole in channel 1"));
    punch(editor, 3, 1);
    punch(editor, 8, 2);
    punch(editor, 15, 3);
    desk_keys(editor, "alt+a p y Tab");
    desk_type(editor, "Payroll cheques\t21\t");
    desk_wait(desk_shows(editor, "21 lines · 6 lines/inch · 3.5 in · 3 holes"));
    desk_click(desk_find(editor, "Save"));
    desk_wait(desk_shows(editor, "6 of 50"));
    desk_click(desk_find(editor, "load"));
    desk_wait(notice_has(editor, "in the printer"));
    print_cheques(desk);
    assert_string_equal(
        rig_read_text(desk->rig, "printer.txt"),
        "\n\nPAY TO THE ORDER OF <B>\n\n\n\n\nGROSS   TAX     NET\r        ___\n\n\n\n\n\n\n**1,204.50\n\f"
        "\n\n// JOB NEXT\n\f\n\n");
    desk_screenshot("tape-editor");

    GtkWidget *window = desk_tool(desk, "paper", "00E");
    const Paper *paper = paper_view_paper(UI_PAPER_VIEW(desk_find(window, "view")));
    desk_wait(line_with(paper, "NEXT"));
    assert_int_equal(line_with(paper, "PAY TO"), 3);
    assert_int_equal(line_with(paper, "GROSS"), 8);
    assert_int_equal(line_with(paper, "**1,204.50"), 15);
    desk_keys(window, "ctrl+p");
    desk_choose_file(rig_path(desk->rig, "cheques.pdf"));
    desk_wait(notice_has(window, "Saved cheques.pdf"));
    assert_command_line_makes_the_same_pdf(desk->rig, "cheques.pdf");

    enter_mode(desk, "FTPY");
    desk_wait(desk_screen_has(desk, "console", "003-01  008-02  015-03"));
    desk_open(desk, machine);
    enter_mode(desk, "FTPY");
    desk_wait(desk_screen_has(desk, "console", "003-01  008-02  015-03"));
    desk_wait(desk_shows(desk_tool(desk, "carriage-tapes", "00E"), "21 lines"));

    assert_string_equal(pdf_place_of(desk->rig, "cheques.pdf", "PAY"), "1:3:1");
    assert_string_equal(pdf_place_of(desk->rig, "cheques.pdf", "NET"), "1:8:17");
    assert_string_equal(pdf_place_of(desk->rig, "cheques.pdf", "**1,204.50"), "1:15:1");
}

static void the_editor_works_by_keys_and_explains_itself(void **state)
{
    Desk *desk = *state;
    desk_open(desk, machine);
    desk_input(desk, "unit", "00E", "tape", "CQ");
    print_cheques(desk);
    GtkWidget *editor = desk_tool(desk, "carriage-tapes", "00E");
    const Paper *preview = form_preview_paper(UI_FORM_PREVIEW(desk_find(editor, "preview")));
    desk_wait(line_with(preview, "NEXT") == 3);
    desk_keys(editor, "Down Down space Down 1");
    desk_wait(line_with(preview, "NEXT") == 4);
    desk_keys(editor, "5");
    desk_wait(desk_shows(editor, "line 4 has more than one hole"));
    assert_false(gtk_widget_is_sensitive(desk_find(editor, "load")));
    desk_screenshot("tape-editor-problem");
    desk_keys(editor, "ctrl+z End equal");
    desk_wait(desk_shows(editor, "end-of-sheet"));
    desk_keys(editor, "ctrl+z ctrl+z ctrl+z ctrl+shift+z ctrl+shift+z");
    desk_wait(!desk_look(editor, "problems") && line_with(preview, "NEXT") == 4);

    gtk_widget_activate_action(editor, "tape.export", "s", ".fcb");
    desk_choose_file(rig_path(desk->rig, "out.fcb"));
    desk_wait(desk_file_has(desk, "out.fcb", "lpp=21 lpi=6 fcb=4:1,8:2,15:3,20:12\n"));
    gtk_widget_activate_action(editor, "tape.import", NULL);
    desk_choose_file(rig_write_text(desk->rig, "in.txt",
                                    "cctape=((1,2,3,4,5,6,7,8,9,10,11,12,13),(21,22,23,24,25,26,27,28,29,30,31,32))"));
    desk_wait(desk_shows(editor, "25 holes, and an image on the diskette holds 24"));
}

static void take_text(GObject *clipboard, GAsyncResult *result, void *text)
{
    *(char **)text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void assert_copies(GtkWidget *window, const char *expected)
{
    g_autofree char *text = NULL;
    desk_keys(window, "ctrl+c");
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(window), NULL, take_text, &text);
    desk_wait(text);
    assert_string_equal(text, expected);
}

static void paper_is_searched_copied_and_torn_off(void **state)
{
    Desk *desk = *state;
    desk_open(desk, machine);
    GtkWidget *window = desk_tool(desk, "paper", "00E");
    PaperView *view = UI_PAPER_VIEW(desk_find(window, "view"));
    print_cheques(desk);
    desk_wait(desk_shows(window, "of 2"));
    desk_keys(window, "Home j");
    desk_wait(paper_view_page(view) == 1);
    desk_keys(window, "p");
    desk_wait(paper_view_page(view) == 0);

    PaperPlace from, to;
    desk_keys(window, "ctrl+f");
    desk_type(window, "tax");
    desk_wait(paper_view_selection(view, &from, &to) && to.column == 11);
    desk_keys(window, "Escape");
    assert_copies(window, "TAX");
    graphene_point_t start = paper_view_point(view, (PaperPlace){0, 7, 16});
    graphene_point_t end = paper_view_point(view, (PaperPlace){0, 13, 7});
    desk_drag(GTK_WIDGET(view), start.x, start.y, end.x, end.y);
    assert_copies(window, "NET\n\n\n\n\n\n**1,204");
    desk_screenshot("paper");

    desk_keys(window, "ctrl+s");
    desk_choose_file(rig_path(desk->rig, "saved.txt"));
    desk_wait(notice_has(window, "Saved"));
    desk_click(desk_find(window, "Tear Off"));
    desk_wait(paper_printed_pages(paper_view_paper(view)) == 0);
    assert_string_equal(rig_read_text(desk->rig, "saved.txt"), rig_read_text(desk->rig, "printer.txt"));
}

static bool shows_card(GtkWidget *window, uint8_t first_code)
{
    const Card *card = card_view_card(UI_CARD_VIEW(desk_find(window, "card")));
    return card && card->holes[0] == card_holes(first_code);
}

static void decks_are_reordered_edited_and_moved(void **state)
{
    Desk *desk = *state;
    desk_open(desk, machine);
    desk_input(desk, "mount", "00C",
               rig_write_text(desk->rig, "first.jcl", "// JOB <I>FIRST</I> |¬¢\nDATA 0123456789\n"));
    g_autofree char *full_card = g_strdup_printf("%-72sSEQ00010\n", "SECOND");
    desk_input(desk, "mount", "00C", rig_write_text(desk->rig, "second.jcl", full_card));
    desk_input(desk, "mount", "00C", rig_write_text(desk->rig, "third.jcl", "THIRD\n"));
    GtkWidget *window = desk_tool(desk, "cards", "00C");
    desk_wait(desk_shows(window, "// JOB <I>FIRST</I>") && shows_card(window, 0x61));
    desk_screenshot("decks");
    desk_click(desk_find(window, "     2  DATA 0123456789"));
    desk_wait(shows_card(window, 0xC4));

    desk_click(desk_find(window, "Move the deck later"));
    desk_wait(desk_shows(window, "second.jcl · 1 of 1"));
    desk_click(desk_find(window, "third.jcl"));
    desk_wait(shows_card(window, 0xE3));
    desk_click(desk_find(window, "Remove"));
    desk_wait(!desk_shows(window, "third.jcl"));

    desk_click(desk_find(window, "Edit"));
    desk_settle(desk_find(window, "editor"));
    desk_keys(window, "End 9");
    desk_wait(desk_shows(window, "Card 1, column 81: the line is longer"));
    desk_screenshot("deck-editor");
    desk_keys(window, "BackSpace BackSpace 5 alt+a");
    desk_wait(desk_shows(window, "SEQ00015"));

    desk_input(desk, "unit", "00C", "run-out");
    desk_wait(desk_shows(window, "Hopper empty"));
    desk_settle(window);
    desk_click(desk_find(window, "Stacker 1"));
    desk_click(desk_find(window, "Save As…"));
    desk_choose_file(rig_path(desk->rig, "all.txt"));
    desk_wait(desk_file_has(desk, "all.txt", "SEQ00015\n// JOB <I>FIRST</I> |¬¢\nDATA 0123456789\n"));
    desk_click(desk_find(window, "Move to Hopper"));
    desk_click(desk_find(window, "00C 2540 reader"));
    desk_wait(desk_shows(window, "stacker 1 · 3 of 3 cards left"));
}

static void a_5425_shows_both_hoppers_and_its_card_path(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '00C', 'type': '5425'}]");
    GtkWidget *window = desk_tool(desk, "cards", "00C");
    desk_click(desk_find(window, "Add Blanks"));
    desk_wait(desk_shows(window, "primary 500 · secondary 0"));
    desk_input(desk, "unit", "00C", "cards", "2",
               "NINETY-SIX COLUMNS IN THREE TIERS, with lower case 0123456789 .,$#@%&*()+-/=");
    desk_click(desk_find(window, "typed cards"));
    desk_wait(shows_card(window, 0xD5) && desk_shows(window, "Secondary wait"));
    desk_screenshot("small-cards");
}

static void the_windows_follow_dark_mode(void **state)
{
    Desk *desk = *state;
    g_object_set(preferences_get(), "appearance", "dark", NULL);
    desk_open(desk, machine);
    print_cheques(desk);
    desk_input(desk, "unit", "00C", "cards", "1", "// JOB DARK");
    static const char *const windows[][2] = {{"cards", "00C"}, {"carriage-tapes", "00E"}, {"paper", "00E"}};
    for (size_t i = 0; i < G_N_ELEMENTS(windows); i++) {
        GtkWidget *window = desk_tool(desk, windows[i][0], windows[i][1]);
        assert_true(theme_colour(window, "paper_bar").green < theme_colour(window, "paper_fg").green);
        desk_screenshot(windows[i][0]);
    }
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(skips_land_where_the_mouse_punched),          DESK_TEST(the_editor_works_by_keys_and_explains_itself),
        DESK_TEST(paper_is_searched_copied_and_torn_off),       DESK_TEST(decks_are_reordered_edited_and_moved),
        DESK_TEST(a_5425_shows_both_hoppers_and_its_card_path), DESK_TEST(the_windows_follow_dark_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
