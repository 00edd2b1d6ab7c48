/* Device statements. A file that cannot be used leaves its unit empty, as on Hercules, and is noted. */
#include "base/files.h"
#include "base/text.h"
#include "machine/hercules_private.h"
#include "media/carriage_tape.h"
#include "media/disk_image.h"

#include <sys/stat.h>

/* One unit of a statement. */
typedef struct {
    Import *import;
    Statement *statement;
    JsonObject *entry;
    char **arguments; /* each is blanked when it has been dealt with */
    unsigned count;
} Unit;

static void set(Unit *unit, const char *key, const char *value)
{
    json_object_set_string_member(unit->entry, key, value);
}

static char *written_path(const Unit *unit, const char *path)
{
    g_autofree char *relative = file_relative(unit->import->source->folder, path);
    return g_utf8_make_valid(g_str_has_prefix(relative, "../../../") ? path : relative, -1);
}

static void set_path(Unit *unit, const char *key, const char *path)
{
    g_autofree char *written = written_path(unit, path);
    set(unit, key, written);
}

/* Arguments */

/* Takes out all options with one of the names, which are parted by |. Gives the last one's value, "" if it has none. */
static char *take(Unit *unit, unsigned first, const char *names)
{
    g_autofree char *pattern = g_strdup_printf("^(%s)(=|$)", names);
    g_autoptr(GRegex) option = first < unit->count ? g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL) : NULL;
    char *value = NULL;
    for (unsigned i = first; i < unit->count; i++) {
        char *word = unit->arguments[i];
        if (*word && g_regex_match(option, word, 0, NULL)) {
            g_free(value);
            value = g_strdup(strchr(word, '=') ? strchr(word, '=') + 1 : "");
            *word = '\0';
        }
    }
    return value;
}

/* For an option after the file's name. */
static bool take_flag(Unit *unit, const char *names)
{
    g_autofree char *value = take(unit, 1, names);
    return value != NULL;
}

static void refuse_flag(Unit *unit, const char *names, const char *reason)
{
    if (take_flag(unit, names))
        hercules_note(unit->statement, "%s", reason);
}

static char *take_argument(Unit *unit, unsigned index)
{
    if (index >= unit->count || !*unit->arguments[index])
        return NULL;
    char *word = g_strdup(unit->arguments[index]);
    *unit->arguments[index] = '\0';
    return word;
}

/* The absolute path of the file that an argument names, or NULL if it names none that may be opened. */
static char *take_file(Unit *unit, unsigned index)
{
    g_autofree char *name = take_argument(unit, index);
    if (!name || g_str_equal(name, "*") || g_ascii_strcasecmp(name, "NUL") == 0)
        return NULL;
    if (*name == '|') {
        hercules_note(unit->statement, "a pipe to a command is never run, so the unit has no file");
        return NULL;
    }
    g_autofree char *path = import_locate(unit->import, name);
    if (g_str_has_prefix(name, "\\\\.\\") ||
        (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))) {
        hercules_note(unit->statement, "%s is not an ordinary file, so the unit has none", name);
        return NULL;
    }
    return g_steal_pointer(&path);
}

static bool check_exists(Unit *unit, const char *path)
{
    bool exists = g_file_test(path, G_FILE_TEST_EXISTS);
    if (!exists)
        hercules_note(unit->statement, "there is no file %s, so it is not mounted", path);
    return exists;
}

/* Notes a check's failure, with what follows from it. */
static bool passed(Unit *unit, bool succeeded, GError **error, const char *outcome)
{
    if (!succeeded)
        hercules_note(unit->statement, "%s: %s", outcome, (*error)->message);
    g_clear_error(error);
    return succeeded;
}

static bool set_socket(Unit *unit, const char *key, const char *place)
{
    const char *colon = strrchr(place, ':');
    bool valid = text_to_number(colon ? colon + 1 : place, 1, UINT16_MAX, &(int64_t){0}, NULL);
    if (valid)
        set(unit, key, g_str_has_prefix(place, "*:") ? colon + 1 : place);
    else
        hercules_note(unit->statement, "%s is not a TCP port, so the unit has no socket", place);
    return valid;
}

/* Units */

static void convert_disk(Unit *unit)
{
    g_autofree char *pattern = take(unit, 1, "sf");
    g_autofree char *shadows = pattern && *pattern ? import_locate_shadows(unit->import, pattern) : NULL;
    /* With shadow files, or with writes faked, it is only the base file that is protected. */
    bool faked = take_flag(unit, "fakewrite|fakewrt|fw");
    bool read_only = take_flag(unit, "readonly|rdonly|ro") && !faked && !shadows;
    refuse_flag(unit, "(no)?sync?io|(no)?syio|(no)?lazywrite|(no)?(fulltrackio|fulltrkio|ftio)",
                "it tunes Hercules' own I/O");
    refuse_flag(unit, "cu", "each drive has the control unit that it came with");
    g_autofree char *path = take_file(unit, 0);
    if (!path || !check_exists(unit, path))
        return;

    g_autoptr(GError) error = NULL;
    g_autoptr(DiskImage) image = disk_image_open(path, MEDIA_KEEP, shadows, &error);
    if (!passed(unit, image, &error, "the drive is left empty"))
        return;
    g_autofree char *shadow_folder = shadows ? g_path_get_dirname(shadows) : NULL;
    if (shadows && !g_file_test(shadow_folder, G_FILE_TEST_IS_DIR))
        hercules_note(unit->statement, "there is no folder %s, so the disk has no shadow files", shadow_folder);
    /* Hercules goes by the image, whatever the statement says. */
    const char *type = disk_image_type(image)->name;
    if (!g_str_equal(type, json_object_get_string_member(unit->entry, "type")))
        hercules_note(unit->statement, "the image is a %s, and so is the drive", type);
    set(unit, "type", type);
    set_path(unit, "file", path);
    if (shadows)
        set_path(unit, "shadow", shadows);
    set(unit, "mode", read_only ? "read-only" : "keep");
}

static bool protects_tapes_by_option(const Import *import)
{
    g_autoptr(GRegex) statement =
        g_regex_new("^\\S+\\s+[23]4\\d\\d\\s.*\\s(ro|noring|readonly=1)(\\s|$)", G_REGEX_CASELESS, 0, NULL);
    for (unsigned i = 0; i < import->statements->len; i++)
        if (g_regex_match(statement, ((Statement *)import->statements->pdata[i])->text, 0, NULL))
            return true;
    return false;
}

/* Some owners take a tape's ring out by its file's permissions. Where the configuration has an option do that, a file
 * that cannot be written is only part of a folder that is being kept safe, and a work tape must have its ring. */
static bool is_protected(const Import *import, const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !(status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) &&
           !protects_tapes_by_option(import);
}

static void convert_tape(Unit *unit)
{
    g_autofree char *read_only = take(unit, 1, "readonly");
    bool ring_out = take_flag(unit, "ro|noring") || (read_only && !g_str_equal(read_only, "0"));
    take_flag(unit, "rw|ring|awstape|noautomount");
    refuse_flag(unit, "maxsize[kmgt]?|eotmargin|strictsize", "a reel ends where its length in feet does");
    refuse_flag(unit, "compress|idrc|method|level|chunksize", "a tape is written as its file's extension says");
    if (unit->count && (*unit->arguments[0] == '@' || g_pattern_match_simple("*.tdf", unit->arguments[0]))) {
        hercules_note(unit->statement, "lists of tapes and OMA tapes are not supported, so the drive is left empty");
        *unit->arguments[0] = '\0';
    }
    g_autofree char *path = take_file(unit, 0);
    g_autoptr(GError) error = NULL;
    if (!path || (ring_out && !check_exists(unit, path)) ||
        !passed(unit, import_check_tape(unit->import, path, &error), &error, "the drive is left empty"))
        return;
    set_path(unit, "file", path);
    bool exists = g_file_test(path, G_FILE_TEST_EXISTS);
    set(unit, "mode", ring_out || is_protected(unit->import, path) ? "read-only" : exists ? "keep" : "write");
}

static void add_decks(Unit *unit, DeckFormat format, bool fit)
{
    JsonArray *more = json_array_new();
    for (unsigned i = 0; i < unit->count; i++) {
        g_autofree char *path = take_file(unit, i);
        g_autoptr(GError) error = NULL;
        if (!path || !check_exists(unit, path) ||
            !passed(unit, import_check_deck(unit->import, path, format, fit, &error), &error, "a deck is left out"))
            continue;
        g_autofree char *written = written_path(unit, path);
        JsonObject *deck = json_object_has_member(unit->entry, "file") ? json_object_new() : NULL;
        json_object_set_string_member(deck ? deck : unit->entry, "file", written);
        if (deck)
            json_array_add_object_element(more, deck);
    }
    if (json_array_get_length(more))
        json_object_set_array_member(unit->entry, "then", json_array_ref(more));
    json_array_unref(more);
}

static void convert_reader(Unit *unit)
{
    bool text = take_flag(unit, "ascii"), ebcdic = take_flag(unit, "ebcdic"), socket = take_flag(unit, "sockdev");
    bool end_of_file = take_flag(unit, "eof");
    if (take_flag(unit, "intrq") && !end_of_file)
        json_object_set_boolean_member(unit->entry, "eof", false);
    bool fit = take_flag(unit, "trunc|autopad"), joined = take_flag(unit, "multifile");
    if (fit)
        json_object_set_boolean_member(unit->entry, "fit", true);
    g_autofree char *place = socket ? take_argument(unit, 0) : NULL;
    if (place)
        set_socket(unit, "listen", place);
    add_decks(unit, text ? DECK_TEXT : ebcdic ? DECK_EBCDIC : DECK_UNKNOWN, fit);
    if (!joined && json_object_has_member(unit->entry, "then"))
        hercules_note(unit->statement, "the decks are read as one, with no end-of-file between them");
    /* Hercules forgets the format when another deck is put in. */
    if ((text || ebcdic) && (socket || json_object_has_member(unit->entry, "file")))
        set(unit, "format", text ? "text" : "ebcdic");
}

static void convert_output(Unit *unit)
{
    refuse_flag(unit, "crlf", "lines end in LF alone");
    bool appends = take_flag(unit, "noclear|append");
    if (take_flag(unit, "sockdev")) {
        hercules_note(unit->statement,
                      "output does not go to a socket; it stays in the unit, to be viewed or exported");
        g_free(take_argument(unit, 0));
    }
    g_autofree char *path = take_file(unit, 0);
    g_autoptr(GError) error = NULL;
    struct stat status;
    if (!path || !passed(unit, import_check_output(path, &error), &error, "the unit has no file"))
        return;
    set_path(unit, "file", path);
    if (!appends && stat(path, &status) == 0 && status.st_size > 0)
        hercules_note(unit->statement, "the file is added to, and never emptied");
}

static void convert_punch(Unit *unit)
{
    take_flag(unit, "ebcdic");
    set(unit, "format", take_flag(unit, "ascii") ? "text" : "ebcdic");
    convert_output(unit);
}

/* A form that is given only its size has the usual holes, as far as they fit. */
static bool set_carriage_tape(Unit *unit, const char *words, GError **error)
{
    CarriageTape tape, usual;
    if (!carriage_tape_parse(&tape, words, error))
        return false;
    carriage_tape_standard(&usual, 0);
    carriage_tape_set_length(&usual, tape.lines);
    usual.lines_per_inch = tape.lines_per_inch;
    g_autofree char *usual_words = carriage_tape_format(&usual, CARRIAGE_FCB);
    set(unit, "tape", carriage_tape_hole_count(&tape) ? words : usual_words);
    return import_check_unit(unit->import, unit->entry, error);
}

static void convert_carriage_tape(Unit *unit)
{
    static const char *const keys[] = {"lpp", "lpi", "fcb", "cctape"};
    g_autoptr(GString) words = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        g_autofree char *value = take(unit, 1, keys[i]);
        if (value)
            g_string_append_printf(words, "%s%s=%s", words->len ? " " : "", keys[i], value);
    }
    g_autoptr(GError) error = NULL;
    if (words->len &&
        !passed(unit, set_carriage_tape(unit, words->str, &error), &error, "the standard carriage tape is used"))
        json_object_remove_member(unit->entry, "tape");
}

static void convert_printer(Unit *unit)
{
    take_flag(unit, "browse|print");
    refuse_flag(unit, "(no)?fcbcheck", "a skip to a channel with no hole does what the real printer does");
    refuse_flag(unit, "rawcc|index", "the file has the lines as they are printed");
    convert_carriage_tape(unit);
    convert_output(unit);
}

static void refuse_arguments(Unit *unit, const char *reason)
{
    for (unsigned i = 0; i < unit->count; i++) {
        g_autofree char *word = take_argument(unit, i);
        if (word && !g_str_equal(word, "*"))
            hercules_note(unit->statement, "%s", reason);
    }
}

static bool names_group(char *const *arguments)
{
    return arguments[0] && g_ascii_isalpha(*arguments[0]);
}

static bool has_display_without_group(const Import *import)
{
    for (unsigned i = 0; i < import->statements->len; i++) {
        char **words = ((Statement *)import->statements->pdata[i])->words;
        if (words[0] && g_strcmp0(words[1], "3270") == 0 && !names_group(words + 2))
            return true;
    }
    return false;
}

/* A caller gets the first free display, which must not be one that was kept for others, as an operator's often is. */
static void convert_display(Unit *unit)
{
    bool masked = unit->count > 1 || (unit->count && g_ascii_isdigit(*unit->arguments[0]));
    bool kept = (masked && strchr(unit->import->terminal_port, ':')) ||
                (names_group(unit->arguments) && has_display_without_group(unit->import));
    if (!kept)
        set_socket(unit, "listen", unit->import->terminal_port);
    refuse_arguments(unit, kept
                               ? "there are no terminal groups or address masks, so it has a window but takes no caller"
                               : "there are no terminal groups or address masks; a caller gets the first free display");
}

static void convert_display_printer(Unit *unit)
{
    static const char reason[] = "it prints in a window of its own, and takes no TN3270 caller";
    hercules_note(unit->statement, "%s", reason);
    refuse_arguments(unit, reason);
}

static void convert_console(Unit *unit)
{
    json_object_remove_member(unit->entry, "type");
    set(unit, "mode", "1052");
    g_free(take(unit, 0, "noprompt|[[:punct:]]"));
    refuse_arguments(unit, "the console is the machine's own, and is not reached by telnet");
}

static char *take_endpoint(Unit *unit, const char *host_key, const char *port_key)
{
    g_autofree char *host = take(unit, 0, host_key);
    g_autofree char *port = take(unit, 0, port_key);
    return host && port ? g_strdup_printf("%s:%s", host, port) : g_steal_pointer(&port);
}

/* The socket of a start/stop line reaches the terminal on it, so that a telnet client gets text and not line code. */
static JsonObject *add_terminal(Unit *unit, const char *type)
{
    JsonObject *terminal = json_object_new();
    JsonArray *stations = json_array_new();
    json_object_set_string_member(terminal, "type", type);
    json_array_add_object_element(stations, terminal);
    set(unit, "type", "start-stop");
    json_object_set_array_member(unit->entry, "stations", stations);
    return terminal;
}

/* The type of the terminal on a start/stop line, or NULL for a BSC line. */
static const char *take_terminal_type(Unit *unit)
{
    static const char *const controls[] = {"bsc", "ibm1", "tele2", NULL}, *const types[] = {NULL, "2741", "tty33"};
    g_autofree char *control = take(unit, 0, "lnctl");
    g_autofree char *teletype = take(unit, 0, "tty");
    g_autofree char *terminal = take(unit, 0, "term");
    g_autoptr(GError) error = NULL;
    int kind = g_strcmp0(teletype, "1") == 0 ? 2 : 0;
    if (control)
        passed(unit, text_to_choice(control, controls, &kind, &error), &error, "lnctl is passed over");
    if (terminal && (!kind || g_ascii_strncasecmp(terminal, types[kind], strlen("tty")) != 0))
        hercules_note(unit->statement, "lnctl alone chooses the terminal: a 2741 for ibm1, and a Teletype for tele2");
    return types[kind];
}

static void convert_line(Unit *unit)
{
    g_autofree char *local = take_endpoint(unit, "lhost", "lport");
    g_autofree char *remote = take_endpoint(unit, "rhost", "rport");
    g_autofree char *dial = take(unit, 0, "dial");
    const char *terminal = take_terminal_type(unit);
    Unit far_end = *unit;
    if (terminal)
        far_end.entry = add_terminal(unit, terminal);

    bool calls = remote && (!dial || g_ascii_strncasecmp(dial, "in", 2) != 0);
    if (calls || local)
        set_socket(&far_end, calls ? "connect" : "listen", calls ? remote : local);
    if (local && remote)
        hercules_note(unit->statement, "a line either calls or answers, and this one %s", calls ? "calls" : "answers");
    if (dial && strcasestr(dial, "out"))
        hercules_note(unit->statement, "a Dial command does not choose the host that is called");
    g_autofree char *timeout = take(unit, 0, "[rpe]to");
    if (timeout)
        hercules_note(unit->statement, "time-outs are those of the real adapter");
}

typedef struct {
    const char *names; /* Hercules', each with a blank on either side */
    const char *type;  /* ours */
    void (*convert)(Unit *unit);
    const char *note;
} Conversion;

static const Conversion conversions[] = {
    {" 2311 ", "2311", convert_disk},
    {" 2314 ", "2314", convert_disk},
    {" 3330 ", "3330", convert_disk},
    {" 3340 ", "3340", convert_disk},
    {" 3350 ", "3350", convert_disk},
    {" 3410 3411 ", "3410", convert_tape},
    {" 3420 ", "3420", convert_tape},
    {" 2400 2401 2415 2420 ", "2400", convert_tape},
    {" 3422 3430 3480 3490 3590 8809 9347 9348 ", "3420", convert_tape, "a 3420 stands in for it"},
    {" 2501 ", "2501", convert_reader},
    {" 3505 2540 2540R ", "2540R", convert_reader},
    {" 1442 ", "2540R", convert_reader, "a 2540 reader stands in for it"},
    {" 3525 2540P ", "2540P", convert_punch},
    {" 1403 ", "1403", convert_printer},
    {" 3203 ", "3203", convert_printer},
    {" 3211 ", "3203", convert_printer, "a 3203 stands in for it"},
    {" 3270 3277 ", "3277", convert_display},
    {" 3287 ", "3286", convert_display_printer},
    {" 1052 3215 1052-C 3215-C ", "console", convert_console},
    {" 2703 ", "bsc", convert_line},
    {" 2305 3375 3380 3390 9345 ", .note = "the disks are the 2311, 2314, 3330, 3340 and 3350"},
    {" 3310 3370 9313 9332 9335 9336 0671 ", .note = "there are no fixed-block disks"},
    {" 3088 CTCA CTCI CTCT CTCE LCS PTP QETH OSA VMNET TCPNJE ZFCP ",
     .note = "there are no channel-to-channel or network adapters"},
    {" 3705 3791 ", .note = "there is no SNA equipment"},
    {" SYSG ", .note = "a System/370 has no integrated 3270"},
};

static const Conversion *find_conversion(const char *name)
{
    static const Conversion unknown = {.note = "this is not a device that we know"};
    g_autofree char *capitals = g_ascii_strup(name, -1);
    g_autofree char *key = g_strdup_printf(" %s ", capitals);
    for (size_t i = 0; i < G_N_ELEMENTS(conversions) && !strchr(name, ' '); i++)
        if (strstr(conversions[i].names, key))
            return &conversions[i];
    return &unknown;
}

static void convert_unit(Import *import, Statement *statement, const Conversion *conversion, unsigned address)
{
    g_auto(GStrv) words = hercules_words_at(statement, address);
    Unit unit = {import, statement, json_object_new(), words + 2, g_strv_length(words) - 2};
    g_autofree char *digits = g_strdup_printf("%03X", address);
    set(&unit, "address", digits);
    set(&unit, "type", conversion->type);
    conversion->convert(&unit);
    for (unsigned i = 0; i < unit.count; i++)
        if (*unit.arguments[i])
            hercules_note(statement, "the option %s is not supported", unit.arguments[i]);

    g_autoptr(GError) error = NULL;
    bool console = conversion->convert == convert_console;
    import->taken[address] = true;
    import->taken_count++;
    if (!console && !passed(&unit, import_check_unit(import, unit.entry, &error), &error, "it is left out")) {
        json_object_unref(unit.entry);
        return;
    }
    import->has_console |= console;
    if (console)
        json_object_set_object_member(import->machine, "console", unit.entry);
    else
        json_array_add_object_element(import->devices, unit.entry);
}

static const char *obstacle(const Import *import, const Conversion *conversion, unsigned channel_set, unsigned address)
{
    if (channel_set != 0)
        return "there is only one set of channels, so it is left out";
    if (address >= DEVICE_ADDRESSES)
        return "addresses end at 5FF, so any beyond are left out";
    if (import->taken[address])
        return "an earlier statement has the same address, and that one stands";
    if (conversion->convert == convert_console && import->has_console)
        return "only the first 1052 or 3215 becomes the console, and any other is left out";
    if (conversion->convert != convert_console && !import->has_console && import->taken_count == DEVICE_ADDRESSES - 1)
        return "the console needs an address, so the last device is left out";
    return NULL;
}

bool import_device_statement(Import *import, Statement *statement, GError **error)
{
    unsigned channel_set = 0;
    g_autoptr(GArray) addresses = hercules_addresses(statement->words[0], &channel_set);
    if (!addresses)
        return fail(error, "\"%s\" is not a device address, or a range such as 0280-0283 or 0280.4",
                    statement->words[0]);
    if (!statement->words[1])
        return fail(error, "a device type must follow the address");
    const Conversion *conversion = find_conversion(statement->words[1]);
    if (conversion->note)
        hercules_note(statement, "%s%s", conversion->note, conversion->convert ? "" : ", so it is left out");
    for (unsigned i = 0; conversion->convert && i < addresses->len; i++) {
        unsigned address = g_array_index(addresses, unsigned, i);
        const char *reason = obstacle(import, conversion, channel_set, address);
        if (reason)
            hercules_note(statement, "%s", reason);
        else
            convert_unit(import, statement, conversion, address);
    }
    return true;
}
