/* Each kind of line: the channel programs that BTAM builds, against the manual's tables, run against the station. */
#include "base/bytes.h"
#include "btam/line_cases.h"
#include "support/rig_starter.h"

enum { MOST_CCWS = 12, SNAPSHOT = 8 * MOST_CCWS, WHOLE_2260 = 243, LAST_CCW = 0x80, DECFLAGS = 24 };
enum { TYPE_COUNT = 256, TYPE_BITS = 0x3F, RESET_OPTION = 0x80 };

typedef struct {
    Rig *rig;
    const Line *line;
    Program *program;
    int steps;
} Run;

/* The program */

static bool is_one_of(const char *type, const char *pattern)
{
    return g_regex_match_simple(pattern, type, 0, 0);
}

/* The area and the length of a READ or WRITE. */
static char *areas_for(const Line *line, char **words, int index)
{
    bool reads = *words[0] == 'R';
    size_t length = strlen(line->text) / 2;
    const char *out = is_one_of(words[1], "[XE]R?$") ? "CLEAR" : "OUT";
    if (reads && is_one_of(words[1], "^(T[TP]L|TCW)$"))
        return g_strdup_printf("(IN%d,GRAPHICS),(%d,2)", index, AREA_SIZE);
    if (reads)
        return g_strdup_printf("IN%d,%d", index, g_str_equal(words[1], "TBR") ? WHOLE_2260 : AREA_SIZE);
    if (is_one_of(words[1], "^(T[IT]V|TQ)"))
        return g_strdup_printf("(IN%d,%s),(%d,%zu)", index, out, AREA_SIZE, length);
    return g_strcmp0(words[2], "EOT") == 0 ? g_strdup("EOT,1") : g_strdup_printf("%s,%zu", out, length);
}

static void append_snapshot(GString *source, int index)
{
    g_string_append_printf(source, " L R8,=A(CCWS%d)\n MVC 0(%d,R8),$ISIZE+$ICPA-IECTIOB(R9)\n", index, SNAPSHOT);
}

/* A step is a section of its own, with its DECB and its area. It pauses for any inputs. */
static void append_step(GString *source, const Line *line, int index)
{
    const Step *step = &line->steps[index];
    g_auto(GStrv) words = g_strsplit(step->macro, " ", -1);
    g_string_append(source, " BALR R11,0\n USING *,R11\n");
    if (step->inputs)
        g_string_append(source, " WTO 'PAUSE'\n STIMER 10,PAUSE\n WAIT ECB=PAUSE\n");
    if (words[1]) {
        g_autofree char *areas = areas_for(line, words, index);
        g_string_append_printf(source, " %s DECB%d,%s,LINE,%s,%s,MF=E\n WAIT ECB=DECB%d\n", words[0], index, words[1],
                               areas, words[2] && !g_str_equal(words[2], "EOT") ? words[2] : "", index);
    } else {
        g_string_append_printf(source, " LOPEN DECB%d\n", index);
    }
    append_snapshot(source, index);
    g_string_append_printf(source, " B NEXT%d\n LTORG\n READ DECB%d,TI,LINE,MF=L\nIN%d DC XL%d'00'\nNEXT%d DS 0H\n",
                           index, index, index, WHOLE_2260, index);
}

/* The snapshots of OPEN, LOPEN and CLOSE follow those of the steps. */
static char *source_for(const Line *line, int steps)
{
    GString *source = g_string_new(NULL);
    g_string_append_printf(source,
                           "TEST PROGRAM\n COPY BTAM\n B GO\nPAUSE DC F'0'\nOUT DC X'%s'\nCLEAR DC X'1002%.8s'\n"
                           "EOT DC X'1F'\nGRAPHICS DC C'OK'\n%s READ DECB,TI,LINE,MF=L\n"
                           "LINE DCB DEVICE=%s,LINES=(040)\nGO OPEN (LINE)\n L R9,LINE+DCBIOBAD-IHADCB\n",
                           line->text, line->text + 2, line->lists, line->device);
    append_snapshot(source, steps);
    g_string_append(source, " LOPEN DECB\n");
    append_snapshot(source, steps + 1);
    for (int i = 0; i < steps; i++)
        append_step(source, line, i);
    g_string_append(source, " CLOSE (LINE)\n");
    append_snapshot(source, steps + 2);
    g_string_append(source, " WTO 'FINISHED'\n EXIT\n LTORG\n");
    for (int i = 0; i < steps + 3; i++)
        g_string_append_printf(source, "CCWS%d DS XL%d\n", i, SNAPSHOT);
    return g_string_free(g_string_append(source, " END TEST\n"), false);
}

/* What it did */

static uint32_t numbered(const Run *run, const char *name, int index)
{
    g_autofree char *symbol = g_strdup_printf("%s%d", name, index);
    return address_of(run->program, symbol);
}

static const uint8_t *bytes_at(const Run *run, uint32_t address)
{
    return machine_installation(run->rig->machine)->storage.bytes + address;
}

static char *describe_ccws(const uint8_t *ccw)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < MOST_CCWS; i++, ccw += 8) {
        g_string_append_printf(text, "%s%02X %s", i ? "," : "", ccw[0], ccw[4] ? "" : "-");
        for (int flag = 0; flag < 4; flag++)
            if (ccw[4] & 0x80 >> flag)
                g_string_append_c(text, "DCSK"[flag]);
        g_string_append_printf(text, " %02X %d", ccw[5] & ~LAST_CCW, load_be16(ccw + 6));
        if (ccw[5] & LAST_CCW)
            break;
    }
    return g_string_free(text, false);
}

static bool agrees(int index, const char *macro, const char *what, const char *found, const char *wanted)
{
    if (g_str_equal(found, wanted))
        return true;
    print_error("step %d, %s: %s is %s, not %s\n", index, macro, what, found, wanted);
    return false;
}

static bool check_ccws(const Run *run, int index, const char *macro, const char *wanted)
{
    g_autofree char *found = describe_ccws(bytes_at(run, numbered(run, "CCWS", index)));
    return agrees(index, macro, "the program", found, wanted);
}

static bool check_step(const Run *run, int index)
{
    const Step *step = &run->line->steps[index];
    const uint8_t *decb = bytes_at(run, numbered(run, "DECB", index));
    g_autofree char *ending = g_strdup_printf("%02X%02X", decb[0], decb[DECFLAGS]);
    bool good = check_ccws(run, index, step->macro, step->ccws);
    if (!g_str_equal(step->macro, "LOPEN"))
        good &= agrees(index, step->macro, "the ending", ending, step->ending ? step->ending : "7F00");
    if (step->read)
        good &= agrees(index, step->macro, "the area",
                       rig_fetch(run->rig, numbered(run, "IN", index), strlen(step->read) / 2), step->read);
    return good;
}

/* Coverage */

/* Marks the types in a device I/O module, and in those that it is like. */
static void list_types(const Run *run, bool types[static TYPE_COUNT])
{
    g_autofree char *name = g_strconcat("$D", run->line->device, NULL);
    uint32_t models = address_of(run->program, "$MODELS");
    for (uint32_t module = address_of(run->program, name); module != models;) {
        const uint8_t *header = bytes_at(run, module);
        for (const uint8_t *entry = header + 4; *entry != address_of(run->program, "$NOMORE"); entry += 2 + entry[1])
            types[*entry] = true;
        module = models + load_be16(header + 2);
    }
}

static void strike_off(const Run *run, int index, const bool types[static TYPE_COUNT], bool left[static TYPE_COUNT])
{
    const char *macro = run->line->steps[index].macro;
    uint8_t code = bytes_at(run, numbered(run, "DECB", index))[5], type = code & TYPE_BITS;
    uint32_t form = strstr(macro, " TONE")             ? address_of(run->program, "$TONED")
                    : is_one_of(macro, " (WRAP|CALL)") ? address_of(run->program, "$WRAPPED")
                                                       : 0;
    if (g_str_equal(macro, "LOPEN"))
        return;
    left[types[type + form] ? type + form : type] = false;
    if (code & RESET_OPTION)
        left[address_of(run->program, type % 2 ? "$AFTERREAD" : "$AFTERWRITE")] = false;
}

static bool covers_every_type(const Run *run)
{
    bool types[TYPE_COUNT] = {0}, left[TYPE_COUNT], good = true;
    list_types(run, types);
    memcpy(left, types, sizeof left);
    for (int i = 0; i < run->steps; i++)
        strike_off(run, i, types, left);
    /* The last is no operation of the manual's, and has its test with the on-line tests. */
    for (const char *const *name = WORDS("$OPEN", "$LOPEN", "$CLOSE", "$TESTEOT"); *name; name++)
        left[address_of(run->program, *name)] = false;
    for (int type = 0; type < TYPE_COUNT; type++) {
        if (left[type])
            print_error("no step has the operation type %02X\n", type);
        good &= !left[type];
    }
    return good;
}

static void every_device_module_has_a_dialogue(void **state)
{
    g_autoptr(GRegex) pattern = g_regex_new("BTDEVICE (?!(?:LEASED|DIALLED|CHECKEDD?|BSC),)(\\w+)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    size_t count = 0;
    for (g_regex_match(pattern, built_in_source("btam/btdevs.cpy"), 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL), count++) {
        g_autofree char *device = g_match_info_fetch(match, 1);
        size_t i = 0;
        while (i < G_N_ELEMENTS(lines) && !g_str_equal(lines[i].device, device))
            i++;
        if (i == G_N_ELEMENTS(lines))
            fail_msg("there is no dialogue for %s", device);
    }
    assert_int_equal(count, G_N_ELEMENTS(lines));
}

/* The dialogues */

static void give_inputs(Rig *rig, const char *text)
{
    g_auto(GStrv) inputs = g_strsplit(text, "\n", -1);
    rig_expect(rig, "console", "PAUSE");
    for (int i = 0; *inputs[i]; i++) {
        g_auto(GStrv) words = g_strsplit(inputs[i], " ", -1);
        rig_input_words(rig, (const char *const *)words);
    }
}

static void converse(Run *run)
{
    const Line *line = run->line;
    while (line->steps[run->steps].macro)
        run->steps++;
    g_autofree char *source = source_for(line, run->steps);
    g_autofree char *unit = g_strdup_printf("{'address': '040', %s}", line->unit);
    rig_write_text(run->rig, "cards.txt", "1\n2\n3\n4\n5\n");
    run->program = rig_run_program(run->rig, unit, source);
    for (int i = 0; i < run->steps; i++)
        if (line->steps[i].inputs)
            give_inputs(run->rig, line->steps[i].inputs);
    rig_expect(run->rig, "console", "FINISHED");
}

static void runs_as_the_manual_has_it(void **state)
{
    void *fixture = NULL;
    assert_int_equal(rig_setup(&fixture), 0);
    Run run = {.rig = fixture, .line = *state};
    bool local = !strstr(run.line->unit, "stations");
    converse(&run);
    bool good = covers_every_type(&run);
    for (int i = 0; i < run.steps; i++)
        good &= check_step(&run, i);
    good &= check_ccws(&run, run.steps, "OPEN", run.line->open);
    good &= check_ccws(&run, run.steps + 1, "LOPEN", run.line->reopen);
    good &= check_ccws(&run, run.steps + 2, "CLOSE", local ? "03 S 24 1" : "2F S 24 1");
    if (!good)
        fail_msg("%s", strstr(rig_transcript_at(run.rig, "console"), "READY"));
    assert_contains(rig_transcript_at(run.rig, local ? "040" : "040.0.0"), run.line->printed);
    program_free(run.program);
    rig_teardown(&fixture);
}

int main(void)
{
    struct CMUnitTest tests[G_N_ELEMENTS(lines) + 1] = {cmocka_unit_test(every_device_module_has_a_dialogue)};
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        tests[i + 1] =
            (struct CMUnitTest){lines[i].device, runs_as_the_manual_has_it, .initial_state = (void *)&lines[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
