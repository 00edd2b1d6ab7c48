/* Each kind of line: the channel programs that BTAM builds, against the manual's tables, run against the station. */
#include "support/rig_starter.h"

enum { MOST_STEPS = 16, MOST_CCWS = 12, SNAPSHOT = 8 * MOST_CCWS };

typedef struct {
    const char *macro; /* the verb, the type and the list, as in "READ TI POLL" */
    /* From the manual. Each CCW is its command, its flags (D chain data, C chain command, S suppress length, K skip),
     * its TP-Op code and its count. Reads have an area of 80 bytes, and writes the station's `text`. */
    const char *ccws;
    const char *ending; /* the completion code and DECFLAGS; NULL for 7F00 */
    const char *read;   /* what starts the area, in hexadecimal; may be NULL */
} Step;

typedef struct {
    const char *device, *unit, *lists, *text;
    const char *inputs;  /* given once the line is open: lines of words */
    const char *printed; /* on the station's terminal */
    Step steps[MOST_STEPS];
} Line;

#define START_STOP(keys, station) "'type': 'start-stop', " keys "'stations': [{'type': " station "}]"
#define BSC(keys, station) "'type': 'bsc', " keys "'stations': [{'type': " station "}]"
#define SWITCHED "'modes': {'switched': true}, "
#define LISTS(kind, poll, select) "POLL DFTRMLST " kind ",(" poll ")\nSELECT DFTRMLST OPENLST,(" select ")\n"
#define DIAL_LISTS(poll, select) "POLL DFTRMLST DIALST,0" poll "\nSELECT DFTRMLST DIALST,3,115" select "\n"
#define TYPED "type 040.0.0 A\nkey 040.0.0 ENTER\n"
#define POLLED "02 D 05 2,02 S 11 78"
#define INDEXED "03 S 09 1,02 D 0A 2,02 S 11 78"
#define CHECKED "01 CS 11 3,02 - 20 1"
#define HANG_UP "01 CS 21 1,2F S 21 1"
#define DIALLED "2F CS 01 1,29 CS 01 3,01 CS 01 15,"
#define ANSWERED "2F CS 01 1,27 S 01 1,01 CS 01 15,"
#define SELECTED "01 CS 02 1,01 CS 03 5,02 S 06 2,"
#define BID "01 CS 03 1,02 S 0C 2,"
#define CONVERSED "02 DS 25 20,02 S 11 60"
#define DESELECT_2848 "01 D 02 16,01 D 03 2,01 CS 04 1,"

/* clang-format off */
static const Line lines[] = {
    {"1050", START_STOP("", "'1050'"), LISTS("OPENLST", "620B", "6202"), "F0733D", TYPED TYPED, "Hi", {
        {"READ TI POLL", "01 D 02 3,01 CS 03 2," POLLED, NULL, "16E2DB3D"},
        {"READ TP", "01 CS 02 1,02 S 11 80", NULL, "E2DB3D"},
        {"READ TTR", "01 CS 02 1,02 S 11 80,01 S 21 4", NULL, "E2DB3D"},
        {"READ TI POLL", "01 D 02 3,01 CS 03 2," POLLED, "7F04"},
        {"WRITE TI SELECT", "01 D 02 3,01 CS 03 2,02 - 06 1,01 D 08 1," CHECKED},
        {"WRITE TTR", CHECKED ",01 S 21 3"},
        {"WRITE TA", "01 S 21 4"},
        {"WRITE TN", "01 S 21 3"},
        {"READ TS", "02 SK 22 80", "4100"}}},
    {"1050P", START_STOP("", "'1050'"), LISTS("AUTOLST", "620B", "6202"), "F0733D", TYPED, "A", {
        {"READ TIR POLL", "01 CS 02 3,09 CS 03 3," INDEXED ",01 S 21 4", NULL, "01E2DB3D"},
        {"READ TI POLL", "01 CS 02 3,09 CS 03 3," INDEXED, "7F04"}}},
    {"1050D", START_STOP(SWITCHED, "'1050'"), DIAL_LISTS(",(620B)", ",(6202)"), "F0733D", TYPED, "Hi", {
        {"READ TI POLL", ANSWERED "01 D 02 3,01 CS 03 2," POLLED, NULL, "16E2DB3D"},
        {"WRITE TV SELECT", "01 D 02 4,01 CS 03 2,02 - 06 1,01 D 08 1," CHECKED},
        {"READ TV POLL", "01 D 02 3,01 CS 03 2," POLLED, "7F04"},
        {"WRITE TA", "01 CS 21 2,2F S 21 1"},
        {"WRITE TIR SELECT", "2F CS 01 1,29 CS 01 3,01 D 01 15,01 D 02 3,01 CS 03 2,02 - 06 1,01 D 08 1," CHECKED "," HANG_UP}}},
    {"1060", START_STOP("", "'1060'"), LISTS("OPENLST", "620B", "6202"), "70733D", TYPED, "HI", {
        {"READ TI POLL", "01 D 02 3,01 CS 03 2," POLLED, NULL, "16625B3D"},
        {"READ TP POLL", "01 D 02 4,01 CS 03 2," POLLED, NULL, "16625B3D"},
        {"READ TT POLL", "01 D 02 4,01 CS 03 2," POLLED, "7F04"},
        {"WRITE TIR SELECT", "01 D 02 3,01 CS 03 2,02 - 06 1,01 D 08 1,01 CS 11 3,02 S 20 1,01 S 21 3"}}},
    {"1060P", START_STOP("", "'1060'"), LISTS("AUTOLST", "620B", "6202"), "70733D", TYPED, "A", {
        {"READ TI POLL", "01 CS 02 3,09 CS 03 3," INDEXED, NULL, "01625B3D"},
        {"READ TT POLL", "01 CS 02 4,09 CS 03 3," INDEXED, "7F04"}}},
    {"1030", START_STOP("", "'1030'"), LISTS("WRAPLST", "62", "62"), "70733D", TYPED, "HIHI", {
        {"READ TIR POLL", "01 D 02 3,01 CS 03 1," POLLED ",01 S 21 4", NULL, "16625B3D"},
        {"WRITE TI SELECT", "01 D 02 4,01 D 03 1,01 CS 04 1,02 C 06 1,01 D 08 1," CHECKED},
        {"WRITE TT", CHECKED}}},
    {"1030P", START_STOP("", "'1030'"), LISTS("SSAWLST", "62", "62"), "70733D", TYPED, "A", {
        {"READ TI POLL", "01 CS 02 3,09 CS 03 2,08 S 09 1,08 S 09 1,09 CS 03 2,08 S 09 1,02 D 0A 2,02 S 11 78", NULL, "01625B3D"}}},
    {"2740", START_STOP("", "'2740', 'control': 'none', 'checking': false"), "", "F0735B", TYPED, "Hi", {
        {"READ TI", "01 CS 21 1,06 CS 01 1,04 CS 04 1,02 S 11 80", NULL, "E2DB1F"},
        {"WRITE TIR", "01 D 02 16,01 S 11 3,01 S 21 3"}}},
    {"2740C", START_STOP("", "'2740', 'control': 'none'"), "", "F0733D", TYPED, "HiHi", {
        {"READ TI", "01 CS 02 1,06 CS 01 1,04 CS 04 1,02 S 11 80", NULL, "E2DB3D"},
        {"WRITE TVR", "01 D 02 1," CHECKED ",01 S 21 3"},
        {"WRITE TI", "01 D 02 16," CHECKED}}},
    {"2740S", START_STOP("", "'2740', 'checking': false"), LISTS("OPENLST", "62", "62"), "F0735B", TYPED, "Hi", {
        {"READ TI POLL", "01 D 02 3,01 D 03 1,01 CS 04 1," POLLED, NULL, "16E2DB1F"},
        {"WRITE TI SELECT", "01 D 02 4,01 D 03 1,01 CS 04 1,02 S 06 2,01 D 04 1,01 S 11 3"}}},
    {"2740SC", START_STOP("", "'2740'"), LISTS("OPENLST", "62", "62"), "F0733D", TYPED, "Hi", {
        {"READ TIR POLL", "01 D 02 3,01 D 03 1,01 CS 04 1," POLLED ",01 S 21 4", NULL, "16E2DB3D"},
        {"WRITE TIR SELECT", "01 D 02 4,01 D 03 1,01 CS 04 1,02 S 06 2,01 D 08 1," CHECKED ",01 S 21 1"}}},
    {"2740SCP", START_STOP("", "'2740'"), LISTS("AUTOLST", "6201", "62"), "F0733D", TYPED, "A", {
        {"READ TI POLL", "01 CS 02 3,09 CS 03 3," INDEXED, NULL, "01E2DB3D"}}},
    {"2740D", START_STOP(SWITCHED, "'2740', 'control': 'none', 'checking': false"), DIAL_LISTS("", ""), "F0735B", TYPED, "Hi", {
        {"READ TIR POLL", "2F CS 01 1,27 CS 01 1,06 CS 01 1,02 S 11 80," HANG_UP, NULL, "E2DB1F"},
        {"WRITE TI SELECT", DIALLED "01 D 02 1,01 S 11 3"},
        {"WRITE TN", HANG_UP}}},
    {"2740DC", START_STOP(SWITCHED, "'2740', 'control': 'none'"), DIAL_LISTS("", ""), "F0733D", TYPED, "Hi", {
        {"READ TIR POLL", "2F CS 01 1,27 CS 01 1,06 CS 01 1,02 S 11 80,01 CS 21 2,2F S 21 1", NULL, "E2DB3D"},
        {"WRITE TIR SELECT", DIALLED "01 D 02 1," CHECKED ",01 CS 21 3,2F S 21 1"}}},
    {"2740DT", START_STOP(SWITCHED, "'2740', 'control': 'transmit', 'checking': false"), DIAL_LISTS("", ""), "F0735B", TYPED, "Hi", {
        {"READ TI POLL", ANSWERED "01 CS 03 2," POLLED, NULL, "16E2DB1F"},
        {"READ TV POLL", "01 CS 03 2," POLLED, "7F04"},
        {"WRITE TV", "01 D 08 1,01 S 11 3"}}},
    {"2740DTC", START_STOP(SWITCHED, "'2740', 'control': 'transmit'"), DIAL_LISTS("", ""), "F0733D", TYPED, "Hi", {
        {"READ TI POLL", ANSWERED "01 CS 03 2," POLLED, NULL, "16E2DB3D"},
        {"WRITE TV", "01 D 02 1," CHECKED}}},
    {"2741", START_STOP("", "'2741'"), "", "F0735B", TYPED TYPED, "Hi\nHi", {
        {"READ TI", "06 CS 01 1,0A S 11 80", NULL, "E2DB1F"},
        {"WRITE TV", "01 D 02 1,01 S 11 3"},
        {"WRITE TT", "01 S 11 3"},
        {"READ TV", "01 CS 02 1,06 CS 01 1,0A S 11 80", NULL, "E2DB1F"}}},
    {"2741D", START_STOP(SWITCHED, "'2741'"), DIAL_LISTS("", ""), "F0735B", TYPED, "A", {
        {"READ TI POLL", "2F CS 01 1,27 CS 01 1,06 CS 01 1,0A S 11 80", NULL, "E2DB1F"},
        {"WRITE TN", "2F S 21 1"}}},
    {"83B3", START_STOP("", "'83B3'"), LISTS("OPENLST", "1718", "1318"), "050C08", TYPED, "HI", {
        {"READ TI POLL", "01 D 02 3,01 CS 03 2," POLLED, NULL, "020818"},
        {"READ TI POLL", "01 D 02 3,01 CS 03 2," POLLED, "7F04"},
        {"WRITE TIR SELECT", "01 D 02 3,01 D 03 2,01 CS 04 1,02 - 06 1,01 S 11 3,01 S 21 9"},
        {"WRITE TB", "0D S 23 3"}}},
    {"115A", START_STOP("", "'115A'"), LISTS("OPENLST", "1718", "1318"), "050C08", TYPED, "HI", {
        {"READ TI POLL", "01 D 02 3,01 CS 03 2," POLLED, NULL, "020818"},
        {"WRITE TI SELECT", "01 D 02 3,01 CS 03 2,02 - 06 1,01 S 11 3"}}},
    {"TWX", START_STOP(SWITCHED, "'twx', 'answerback': 'A'"),
        "POLL DFTRMLST IDLST,0,1,50\nSELECT DFTRMLST IDLST,3,115,2,8288\n", "129350", TYPED, "HI", {
        {"READ TI POLL", "2F CS 01 1,27 S 01 1,01 D 01 15,01 CS 03 1,02 S 11 80", NULL, "82B1"},
        {"WRITE TV", "01 S 11 3"},
        {"WRITE TN", HANG_UP},
        {"WRITE TI SELECT", "2F CS 01 1,29 CS 01 3,02 - 07 2,01 S 11 3"}}},
    /* The manual's pages for World Trade terminals are missing, so these programs are our own. */
    {"WTTA", START_STOP("", "'world-trade', 'answerback': 'A'"), "POLL DFTRMLST WTTALST,2,182B\n", "050C08", TYPED, "HI", {
        {"READ TI", "0A S 11 80", NULL, "180208"},
        {"READ TE POLL", "01 CS 04 1,02 S 07 2"},
        {"WRITE TI", "01 D 04 7,01 S 11 3"}}},
    {"2260", START_STOP("", "'2848'"), LISTS("OPENLST", "A0FF", "A0A0"), "51A803", "key 040.0.0 START\n" TYPED, "1H", {
        {"READ TI POLL", DESELECT_2848 POLLED, NULL, "02A0A103"},
        {"READ TP", "01 CS 02 1,02 S 11 80", NULL, "02A0A103"},
        {"READ TT", "01 CS 02 1,02 S 11 80", NULL, "04"},
        {"WRITE TS SELECT", DESELECT_2848 "02 C 06 1,01 D 08 1," CHECKED},
        {"WRITE TT", "01 D 08 1," CHECKED},
        {"WRITE TL SELECT", DESELECT_2848 "02 C 06 1,01 D 08 1,01 CS 10 3,02 - 20 1"},
        {"WRITE TIR SELECT", DESELECT_2848 "02 C 06 1,01 D 08 1," CHECKED ",01 S 21 4"},
        {"WRITE TA", "01 S 21 4"},
        {"WRITE TN", "01 S 21 3"}}},
    {"BSC3", BSC("", "'3271'"), LISTS("AUTOLST", "40407F7F2D", "606040402D"), "0227F1C3C803", TYPED, "H", {
        {"READ TI POLL", "01 CS 02 1,09 CS 03 6," INDEXED, NULL, "010240407D40C1C103"},
        {"READ TP", "01 CS 08 1,02 S 11 80", NULL, "0240407D"},
        {"READ TT", "01 CS 08 2,02 S 11 80", NULL, "37"},
        {"READ TI POLL", "01 CS 02 1,09 CS 03 6," INDEXED, "7F04"},
        {"WRITE TI SELECT", SELECTED "01 CS 11 6,02 S 25 2"},
        {"WRITE TTV", "01 CS 11 6," CONVERSED, NULL, "1070"},
        {"WRITE TTR", "01 CS 11 6,02 S 25 2,01 S 21 1"},
        {"WRITE TIV SELECT", SELECTED "01 CS 11 6," CONVERSED, NULL, "1061"},
        {"WRITE TQ", "01 CS 03 1," CONVERSED, "7F20", "1061"},
        {"WRITE TR", "01 S 21 1"}}},
    {"BSC1", BSC("", "'1130'"), "", "1002C1C2", "unit 040 station 0 start abc\n", "ESTABLISHED", {
        {"READ TIQ", "06 CS 01 1,02 S 0B 2"},
        {"READ TT", "01 CS 08 2,02 S 11 80", NULL, "100294004804C1C2C34040401003"},
        {"WRITE TW", "01 CS 01 2,06 CS 01 1,02 S 0B 2"},
        {"READ TRV", "01 CS 08 2,02 S 11 80", NULL, "37"},
        {"WRITE TIE", BID "01 CS 11 4,01 CS 13 2,02 S 25 2"},
        {"WRITE TTE", "01 CS 11 4,01 CS 13 2,02 S 25 2"},
        {"WRITE TTVX", "01 CS 11 4,01 CS 13 2," CONVERSED},
        {"WRITE TTXR", "01 CS 11 4,01 CS 13 2,02 S 25 2,01 S 21 1"},
        {"WRITE TIXR", BID "01 CS 11 4,01 CS 13 2,02 S 25 2,01 S 21 1"},
        {"WRITE TIVX", BID "01 CS 11 4,01 CS 13 2," CONVERSED},
        {"WRITE TR", "01 S 21 1"},
        {"READ TQ", "02 S 0B 2", "4100"}}},
    {"BSC2", BSC(SWITCHED, "'1130'"), "POLL DFTRMLST BSCLST,0,1,2D,2,1070\nSELECT DFTRMLST BSCLST,3,115,2,1070,1,2D\n",
        "02C1C203", "unit 040 station 0 start abc\n", "ESTABLISHED", {
        {"READ TI POLL", "27 CS 01 1,02 S 07 1,01 CS 03 2,02 S 11 80", NULL, "100294"},
        {"READ TT", "01 CS 08 2,02 S 11 80", NULL, "37"},
        {"WRITE TD", "01 CS 21 2,2F S 21 1"},
        {"WRITE TI SELECT", "29 CS 01 3,01 CS 03 1,02 S 07 2,01 CS 11 4,02 S 25 2"},
        {"WRITE TB", "2F S 21 1"}}},
    {"3270", "'type': '3277'", "", "C3C8C9", "type 040 A\nkey 040 ENTER\n", "HI", {
        {"READ TI", NULL, NULL, "7D40C1C1"},
        {"READ TM", "0B C 00 80,06 S 00 80", NULL, "7D40C1C1"},
        {"READ TB", "0B C 00 80,02 S 00 80", NULL, "7D40C1C100"},
        {"WRITE TI", "0B C 00 3,01 S 00 3"},
        {"WRITE TS", "05 S 00 3"},
        {"READ TMP", "0B C 00 80,01 CS 00 4,06 S 00 80", NULL, "604040"},
        {"READ TBP", "0B C 00 80,01 CS 00 4,02 S 00 80", NULL, "604040"},
        {"WRITE TUS", "0F CS 00 1,03 S 00 1"}}},
};
/* clang-format on */

static void append_step(GString *source, const Step *step, int index)
{
    g_auto(GStrv) words = g_strsplit(step->macro, " ", -1);
    const char *list = words[2] ? words[2] : "";
    bool reads = g_str_equal(words[0], "READ");
    g_autofree char *area = strstr(step->ccws ? step->ccws : "", "25 20")
                                ? g_strdup_printf("(IN%d,OUT),(80,L'OUT)", index)
                            : reads ? g_strdup_printf("IN%d,80", index)
                                    : g_strdup("OUT,L'OUT");
    g_string_append_printf(source, " %s DECB%d,%s,LINE,%s,%s\n", words[0], index, words[1], area, list);
    g_string_append_printf(source, " MVC CCWS%d,$ISIZE+$ICPA-IECTIOB(R9)\n WAIT ECB=DECB%d\n", index, index);
}

static char *source_for(const Line *line)
{
    GString *source = g_string_new("TEST PROGRAM\n COPY BTAM\n LA R11,4095(,R12)\n USING TEST+4095,R11\n OPEN (LINE)\n"
                                   " L R9,LINE+DCBIOBAD-IHADCB\n WTO 'OPENED'\n STIMER 50,PAUSE\n WAIT ECB=PAUSE\n");
    for (int i = 0; line->steps[i].macro; i++)
        append_step(source, &line->steps[i], i);
    g_string_append_printf(source, " CLOSE (LINE)\n WTO 'FINISHED'\n EXIT\nPAUSE DC F'0'\nOUT DC X'%s'\n%s", line->text,
                           line->lists);
    for (int i = 0; line->steps[i].macro; i++)
        g_string_append_printf(source, "IN%d DC XL80'00'\nCCWS%d DS XL%d\n", i, i, SNAPSHOT);
    g_string_append_printf(source, "LINE DCB DEVICE=%s,LINES=(040)\n END TEST\n", line->device);
    return g_string_free(source, false);
}

static uint32_t numbered(const Program *program, const char *name, int index)
{
    g_autofree char *symbol = g_strdup_printf("%s%d", name, index);
    return address_of(program, symbol);
}

static char *describe_ccws(const uint8_t *ccw)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < MOST_CCWS; i++, ccw += 8) {
        g_string_append_printf(text, "%s%02X %s", i ? "," : "", ccw[0], ccw[4] ? "" : "-");
        for (int flag = 0; flag < 4; flag++)
            if (ccw[4] & 0x80 >> flag)
                g_string_append_c(text, "DCSK"[flag]);
        g_string_append_printf(text, " %02X %d", ccw[5] & 0x7F, ccw[6] << 8 | ccw[7]);
        if (ccw[5] & 0x80)
            break;
    }
    return g_string_free(text, false);
}

static bool agrees(const Line *line, int index, const char *what, const char *found, const char *wanted)
{
    if (wanted && !g_str_equal(found, wanted))
        print_error("%s, step %d, %s: %s is %s, not %s\n", line->device, index, line->steps[index].macro, what, found,
                    wanted);
    return !wanted || g_str_equal(found, wanted);
}

static bool check_step(Rig *rig, const Program *program, const Line *line, int index)
{
    enum { DECFLAGS = 24 };
    const Step *step = &line->steps[index];
    uint32_t decb = numbered(program, "DECB", index);
    g_autofree char *ccws =
        describe_ccws(machine_installation(rig->machine)->storage.bytes + numbered(program, "CCWS", index));
    g_autofree char *ending = g_strconcat(rig_fetch(rig, decb, 1), rig_fetch(rig, decb + DECFLAGS, 1), NULL);
    const char *read = rig_fetch(rig, numbered(program, "IN", index), step->read ? strlen(step->read) / 2 : 1);
    bool built = agrees(line, index, "the program", ccws, step->ccws);
    bool ended = agrees(line, index, "the ending", ending, step->ending ? step->ending : "7F00");
    return agrees(line, index, "the area", read, step->read) && built && ended;
}

static void runs_as_the_manual_has_it(void **state)
{
    const Line *line = *state;
    void *fixture = NULL;
    assert_int_equal(rig_setup(&fixture), 0);
    Rig *rig = fixture;
    g_autofree char *source = source_for(line), *unit = g_strdup_printf("{'address': '040', %s}", line->unit);
    g_autoptr(Program) program = rig_run_program(rig, unit, source);
    rig_expect(rig, "console", "OPENED");
    g_auto(GStrv) inputs = g_strsplit(line->inputs, "\n", -1);
    for (int i = 0; *inputs[i]; i++) {
        g_auto(GStrv) words = g_strsplit(inputs[i], " ", -1);
        rig_input_words(rig, (const char *const *)words);
    }
    rig_expect(rig, "console", "FINISHED");
    bool good = true;
    for (int i = 0; line->steps[i].macro; i++)
        good &= check_step(rig, program, line, i);
    if (!good)
        fail_msg("%s", strstr(rig_transcript_at(rig, "console"), "OPENED"));
    assert_contains(rig_transcript_at(rig, strstr(line->unit, "stations") ? "040.0.0" : "040"), line->printed);
    rig_teardown(&fixture);
}

int main(void)
{
    struct CMUnitTest tests[G_N_ELEMENTS(lines)];
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        tests[i] = (struct CMUnitTest){lines[i].device, runs_as_the_manual_has_it, .initial_state = (void *)&lines[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
