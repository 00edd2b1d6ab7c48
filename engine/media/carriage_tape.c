#include "media/carriage_tape.h"

#include "base/document.h"
#include "base/files.h"
#include "base/settings.h"
#include "base/text.h"

enum { USUAL_LINES = 66, USUAL_PITCH = 6, MOST_FILE_BYTES = 65536 };

static const DocumentFormat tape_format = {"model115-carriage-tape", 1, "carriage tape", MOST_FILE_BYTES};

/* The usual tape has no channel 9, whose unit check few programs expect. */
static const char *const standard_tapes[] = {
    "name=ST title=Standard lpp=66 fcb=1:1,7:2,13:3,19:4,25:5,31:6,37:7,43:8,49:10,55:11,61:12",
    "name=S8 title='Eight to the inch' lpp=88 lpi=8 fcb=1:1,9:2,17:3,25:4,33:5,41:6,49:7,57:8,65:10,73:11,81:12",
    "name=A4 title='12-inch forms' lpp=72 fcb=1:1,67:12",
    "name=CQ title=Cheques lpp=21 fcb=3:1,8:2,15:3,20:12",
    "name=LB title=Labels lpp=9 fcb=1:1",
};

static GVariant *save_tape(const void *owner)
{
    return g_variant_new_take_string(carriage_tape_format(owner, CARRIAGE_WORDS));
}

static bool load_tape(void *owner, GVariant *value, GError **error)
{
    return state_expect(value, G_VARIANT_TYPE_STRING, error) &&
           carriage_tape_parse(owner, g_variant_get_string(value, NULL), error);
}

const Field carriage_tape_fields[] = {FIELD_CUSTOM("tape", save_tape, load_tape), FIELD_END};

bool carriage_tape_standard(CarriageTape *tape, unsigned index)
{
    return index < G_N_ELEMENTS(standard_tapes) && carriage_tape_parse(tape, standard_tapes[index], NULL);
}

void carriage_tape_set_length(CarriageTape *tape, int lines)
{
    tape->lines = lines;
    memset(tape->holes + lines, 0, (CARRIAGE_MOST_LINES - lines) * sizeof *tape->holes);
}

static bool check_label(const char *text, int most, const char *what, GError **error)
{
    if (!g_utf8_validate(text, -1, NULL) || g_utf8_strlen(text, -1) > most)
        return fail(error, "a tape's %s has at most %d characters", what, most);
    for (const char *next = text; *next; next = g_utf8_next_char(next))
        if (!g_unichar_isprint(g_utf8_get_char(next)))
            return fail(error, "a tape's %s cannot hold a control character", what);
    return true;
}

bool carriage_tape_set_name(CarriageTape *tape, const char *name, const char *title, GError **error)
{
    if (!check_label(name, CARRIAGE_NAME_LENGTH, "name", error) ||
        !check_label(title, CARRIAGE_TITLE_LENGTH, "title", error))
        return false;
    g_autofree char *capitals = g_strstrip(g_ascii_strup(name, -1));
    g_autofree char *copy = g_strdup(title);
    strncpy(tape->name, capitals, sizeof tape->name - 1);
    strncpy(tape->title, copy, sizeof tape->title - 1);
    return true;
}

int carriage_tape_hole_count(const CarriageTape *tape)
{
    int count = 0;
    for (int i = 0; i < tape->lines; i++)
        count += __builtin_popcount(tape->holes[i]);
    return count;
}

int carriage_tape_distance(const CarriageTape *tape, int line, int channel)
{
    for (int distance = 1; distance <= tape->lines; distance++)
        if (tape->holes[(line - 1 + distance) % tape->lines] & carriage_hole(channel))
            return distance;
    return 0;
}

/* Reading the words */

/* In a list that goes channel by channel, line 0 or nothing at all means no hole. */
static bool punch(CarriageTape *tape, const char *line_text, int64_t channel, int64_t least, GError **error)
{
    int64_t line = 0;
    if ((*line_text || least) && !text_to_number(line_text, least, CARRIAGE_MOST_LINES, &line, error))
        return fail_within(error, "line ");
    if (channel > CARRIAGE_CHANNELS)
        return fail(error, "there are only %d channels", CARRIAGE_CHANNELS);
    if (line)
        tape->holes[line - 1] |= carriage_hole((int)channel);
    return true;
}

static bool parse_pairs(CarriageTape *tape, const char *list, GError **error)
{
    g_auto(GStrv) pairs = g_strsplit(list, ",", -1);
    for (char **pair = pairs; *pair; pair++) {
        char *colon = strchr(*pair, ':');
        int64_t channel = 0;
        if (!colon)
            return fail(error, "\"%s\" is not LINE:CHANNEL", *pair);
        *colon = '\0';
        if (!text_to_number(colon + 1, 1, CARRIAGE_CHANNELS, &channel, error))
            return fail_within(error, "channel ");
        if (!punch(tape, *pair, channel, 1, error))
            return false;
    }
    return true;
}

static bool parse_channels(CarriageTape *tape, const char *list, GError **error)
{
    int outer = *list == '(';
    int depth = 0;
    int channel = 1;
    g_auto(GStrv) items = g_strsplit(list, ",", -1);
    for (char **item = items; *item; item++) {
        char *number = *item + strspn(*item, "(");
        depth += (int)(number - *item);
        for (size_t length = strlen(number); length && number[length - 1] == ')'; depth--)
            number[--length] = '\0';
        if (!punch(tape, number, channel, 0, error))
            return false;
        channel += depth <= outer;
    }
    return depth == 0 || fail(error, "its brackets do not match");
}

static bool parse_word(CarriageTape *tape, int key, const char *value, GError **error)
{
    static const char *const pitches[] = {"6", "8", NULL};
    enum { NAME, TITLE, LPP, LPI };
    int64_t lines = 0;
    int pitch = 0;
    switch (key) {
    case NAME:
        return carriage_tape_set_name(tape, value, tape->title, error);
    case TITLE:
        return carriage_tape_set_name(tape, tape->name, value, error);
    case LPP:
        if (!text_to_number(value, 1, CARRIAGE_MOST_LINES, &lines, error))
            return false;
        tape->lines = (int)lines;
        return true;
    case LPI:
        if (!text_to_choice(value, pitches, &pitch, error))
            return false;
        tape->lines_per_inch = pitch ? 8 : 6;
        return true;
    default:
        return (strchr(value, ':') ? parse_pairs : parse_channels)(tape, value, error);
    }
}

static bool parse_words(CarriageTape *tape, char **words, GError **error)
{
    static const char *const keys[] = {"name", "title", "lpp", "lpi", "fcb", "cctape", NULL};
    for (char **word = words; *word; word++) {
        char *equals = strchr(*word, '=');
        int key = 0;
        if (!equals)
            return fail(error, "\"%s\" is not KEY=VALUE, as in lpp=66 fcb=1:1,61:12", *word);
        *equals = '\0';
        if (!text_to_choice(*word, keys, &key, error))
            return false;
        if (!parse_word(tape, key, equals + 1, error))
            return fail_within(error, "%s: ", keys[key]);
    }
    return true;
}

bool carriage_tape_parse(CarriageTape *tape, const char *text, GError **error)
{
    CarriageTape parsed = {.lines = USUAL_LINES, .lines_per_inch = USUAL_PITCH};
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(text, NULL, &words, NULL))
        return fail(error, "\"%.60s\" is not a carriage tape, such as lpp=66 fcb=1:1,61:12", text);
    if (!parse_words(&parsed, words, error))
        return false;
    for (int line = parsed.lines + 1; line <= CARRIAGE_MOST_LINES; line++)
        if (parsed.holes[line - 1])
            return fail(error, "there is a hole on line %d, but the form has %d lines; give its length with lpp=", line,
                        parsed.lines);
    *tape = parsed;
    return true;
}

/* Writing them */

static void format_pairs(const CarriageTape *tape, GString *text)
{
    const char *separator = " fcb=";
    for (int line = 1; line <= tape->lines; line++) {
        for (int channel = 1; channel <= CARRIAGE_CHANNELS; channel++) {
            if (tape->holes[line - 1] & carriage_hole(channel)) {
                g_string_append_printf(text, "%s%d:%d", separator, line, channel);
                separator = ",";
            }
        }
    }
}

static void format_channels(const CarriageTape *tape, GString *text)
{
    for (int channel = 1; channel <= CARRIAGE_CHANNELS; channel++) {
        g_autoptr(GString) lines = g_string_new(NULL);
        for (int line = 1; line <= tape->lines; line++)
            if (tape->holes[line - 1] & carriage_hole(channel))
                g_string_append_printf(lines, "%s%d", lines->len ? "," : "", line);
        g_string_append(text, channel == 1 ? " cctape=(" : ",");
        g_string_append_printf(text, strchr(lines->str, ',') ? "(%s)" : "%s", lines->len ? lines->str : "0");
    }
    g_string_append_c(text, ')');
}

static void format_label(const char *key, const char *value, GString *text)
{
    g_autofree char *quoted = g_shell_quote(value);
    if (*value)
        g_string_append_printf(text, "%s=%s ", key, quoted);
}

char *carriage_tape_format(const CarriageTape *tape, CarriageNotation notation)
{
    GString *text = g_string_new(NULL);
    if (notation == CARRIAGE_WORDS) {
        format_label("name", tape->name, text);
        format_label("title", tape->title, text);
    }
    g_string_append_printf(text, "lpp=%d lpi=%d", tape->lines, tape->lines_per_inch);
    (notation == CARRIAGE_CCTAPE ? format_channels : format_pairs)(tape, text);
    return g_string_free(text, false);
}

/* Files */

static bool read_document(CarriageTape *tape, const char *text, const char *path, GError **error)
{
    g_autoptr(JsonNode) root = json_parse(text, path, error);
    g_autoptr(GVariant) group = root ? document_from_json(&tape_format, root, path, error) : NULL;
    return group && (fields_load(carriage_tape_fields, tape, group, error) || fail_within(error, "%s: ", path));
}

bool carriage_tape_pick_out(CarriageTape *tape, const char *text, GError **error)
{
    g_autoptr(GRegex) option = g_regex_new("#.*|\\b((?:lpp|lpi|fcb|cctape)=\\S*)", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autoptr(GString) words = g_string_new(NULL);
    for (g_regex_match(option, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *word = g_match_info_fetch(match, 1);
        if (word && *word)
            g_string_append_printf(words, "%s ", word);
    }
    if (!words->len)
        return fail(error, "there is no fcb= or cctape= list in it");
    return carriage_tape_parse(tape, words->str, error);
}

bool carriage_tape_read(CarriageTape *tape, const char *path, GError **error)
{
    g_autofree char *text = text_read(path, MOST_FILE_BYTES, error);
    if (!text)
        return false;
    if (text[strspn(text, " \t\n")] == '{')
        return read_document(tape, text, path, error);
    return carriage_tape_pick_out(tape, text, error) || fail_within(error, "%s: ", path);
}

bool carriage_tape_write(const CarriageTape *tape, const char *path, GError **error)
{
    g_autofree char *name = g_ascii_strdown(path, -1);
    bool pairs = g_str_has_suffix(name, ".fcb");
    if (!pairs && !g_str_has_suffix(name, ".cctape")) {
        g_autoptr(GVariant) group = g_variant_ref_sink(fields_save(carriage_tape_fields, tape));
        return document_write(&tape_format, path, group, error);
    }
    g_autofree char *list = carriage_tape_format(tape, pairs ? CARRIAGE_FCB : CARRIAGE_CCTAPE);
    g_autofree char *line = g_strconcat(list, "\n", NULL);
    return file_replace(path, line, strlen(line), error);
}
