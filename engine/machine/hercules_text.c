/* A configuration as text: comments, quotes, symbols, includes and lists of addresses. */
#include "base/files.h"
#include "base/text.h"
#include "machine/hercules_private.h"
#include "machine/machine.h"

enum { LONGEST_STATEMENT = 8192, MOST_WORDS = 100, LAST_ADDRESS = 0xFFFF, MOST_ADDRESSES = 256 };

void hercules_statement_free(Statement *statement)
{
    g_free(statement->place);
    g_free(statement->text);
    g_strfreev(statement->words);
    g_ptr_array_unref(statement->notes);
    g_free(statement);
}

void hercules_note(Statement *statement, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(statement->notes, note, g_str_equal, NULL))
        g_ptr_array_add(statement->notes, g_steal_pointer(&note));
}

static bool is_quote(char character)
{
    return character == '"' || character == '\'';
}

/* A quote counts only at the start of a word or of an option's value. */
static char *next_word(const char **next)
{
    const char *start = *next, *stop = start + strcspn(start, " \t\f=");
    const char *quote = is_quote(*start) ? start : *stop == '=' && is_quote(stop[1]) ? stop + 1 : NULL;
    if (!quote) {
        *next += strcspn(start, " \t\f");
        return g_strndup(start, *next - start);
    }
    const char *end = strchrnul(quote + 1, *quote);
    *next = end + (*end != '\0');
    return g_strdup_printf("%.*s%.*s", (int)(quote - start), start, (int)(end - quote - 1), quote + 1);
}

/* The # of a comment counts only at the start of a word. There are no escapes, so a Windows path stays as it is.
 * `length` gets that of the line without its comment. */
static char **split_words(const char *line, size_t *length)
{
    GPtrArray *words = g_ptr_array_new();
    const char *next = line + strspn(line, " \t\f");
    for (bool comment = *next == '*'; !comment && *next && *next != '#'; next += strspn(next, " \t\f"))
        g_ptr_array_add(words, next_word(&next));
    *length = next - line;
    g_ptr_array_add(words, NULL);
    return (char **)g_ptr_array_free(words, false);
}

/* Addresses */

static bool add_address_group(GArray *addresses, const char *group)
{
    char *end = NULL;
    uint64_t first = g_ascii_strtoull(group, &end, 16), last = first;
    if (!g_ascii_isxdigit(*group) || (*end && !g_ascii_isxdigit(end[1])))
        return false;
    if (*end == '-')
        last = g_ascii_strtoull(end + 1, &end, 16);
    else if (*end == '.')
        last = first + g_ascii_strtoull(end + 1, &end, 10) - 1;
    if (*end || last < first || last > LAST_ADDRESS || addresses->len + last - first >= MOST_ADDRESSES)
        return false;
    for (unsigned address = first; address <= last; address++)
        g_array_append_val(addresses, address);
    return true;
}

GArray *hercules_addresses(const char *word, unsigned *channel_set)
{
    bool has_set = g_ascii_isdigit(word[0]) && word[1] == ':';
    *channel_set = has_set ? word[0] - '0' : 0;
    g_auto(GStrv) groups = g_strsplit(word + (has_set ? 2 : 0), ",", -1);
    g_autoptr(GArray) addresses = g_array_new(false, false, sizeof(unsigned));
    for (char **group = groups; *group; group++)
        if (!add_address_group(addresses, *group))
            return NULL;
    return addresses->len ? g_steal_pointer(&addresses) : NULL;
}

/* Symbols */

/* clang-format off */
static const struct {
    const char *name;
    int digits;
    bool capitals;
} address_symbols[] = {
    {"CUU", 3, true}, {"cuu", 3, false}, {"CCUU", 4, true}, {"ccuu", 4, false}, {"DEVN", 4, true}, {"devn", 4, false},
};
/* clang-format on */

static bool is_address_symbol(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(address_symbols); i++)
        if (g_str_equal(name, address_symbols[i].name))
            return true;
    return false;
}

char **hercules_words_at(const Statement *statement, unsigned address)
{
    char **words = g_strdupv(statement->words);
    for (char **word = words; *word; word++) {
        for (size_t i = 0; strchr(*word, '$') && i < G_N_ELEMENTS(address_symbols); i++) {
            g_autofree char *symbol = g_strdup_printf("$(%s)", address_symbols[i].name);
            g_autofree char *value =
                g_strdup_printf(address_symbols[i].capitals ? "%0*X" : "%0*x", address_symbols[i].digits, address);
            GString *text = g_string_new(*word);
            g_string_replace(text, symbol, value, 0);
            g_free(*word);
            *word = g_string_free(text, false);
        }
    }
    return words;
}

/* `inside` is NAME, NAME=DEFAULT or NAME:=DEFAULT. */
static void append_symbol(const Import *import, Statement *statement, char *inside, GString *text)
{
    char *fallback = strchr(inside, '=');
    if (fallback)
        fallback[fallback > inside && fallback[-1] == ':' ? -1 : 0] = '\0';
    const char *value = g_hash_table_lookup(import->symbols, inside);
    if (!value)
        value = g_environ_getenv(import->source->environment, inside);
    if (is_address_symbol(inside))
        g_string_append_printf(text, "$(%s)", inside);
    else if (value && g_utf8_validate(value, -1, NULL) && (*value || !fallback))
        g_string_append(text, value);
    else if (fallback)
        g_string_append(text, fallback + 1);
    else
        hercules_note(statement, "the symbol %s is not defined, so it stands for nothing", inside);
}

/* A default may itself hold $(NAME), so the braces are done in a pass of their own. */
static char *substitute(const Import *import, Statement *statement, const char *line, const char brackets[2])
{
    GString *text = g_string_new(NULL);
    for (const char *next = line; *next && text->len <= LONGEST_STATEMENT;) {
        const char *end = next[0] == '$' && next[1] == brackets[0] ? strchr(next, brackets[1]) : NULL;
        if (end) {
            g_autofree char *inside = g_strndup(next + 2, end - next - 2);
            append_symbol(import, statement, inside, text);
            next = end + 1;
        } else if (next[0] == '$' && next[1] == '$') {
            g_string_append(text, brackets[0] == '{' ? "$$" : "$");
            next += 2;
        } else {
            g_string_append_c(text, *next++);
        }
    }
    return g_string_free(text, false);
}

/* Statements */

static bool read_file(Import *import, const char *path, int depth, GError **error);

static bool is_statement(const Statement *statement, const char *keyword)
{
    return statement->words[0] && statement->words[1] && g_ascii_strcasecmp(statement->words[0], keyword) == 0;
}

static bool include(Import *import, Statement *statement, int depth, GError **error)
{
    g_autofree char *path = import_locate(import, statement->words[1]);
    if (import->ignore_missing_includes && !g_file_test(path, G_FILE_TEST_EXISTS)) {
        hercules_note(statement, "there is no such file to include");
        return true;
    }
    if (depth == HERCULES_MOST_NESTING)
        return fail(error, "%s: includes are nested more than %d deep; does a file include itself?", statement->place,
                    HERCULES_MOST_NESTING);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return fail(error, "%s: %s: there is no such file to include", statement->place, path);
    return read_file(import, path, depth + 1, error);
}

static bool read_line(Import *import, const char *line, const char *place, int depth, GError **error)
{
    size_t length = 0;
    g_auto(GStrv) written = split_words(line, &length);
    if (!written[0])
        return true;
    if (import->statements->len == HERCULES_MOST_STATEMENTS)
        return fail(error, "%s: there are more than the limit of %d statements", place, HERCULES_MOST_STATEMENTS);
    Statement *statement = g_new(Statement, 1);
    *statement =
        (Statement){g_strdup(place), g_strstrip(g_strndup(line, length)), NULL, g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_add(import->statements, statement);

    g_autofree char *braces_done = substitute(import, statement, statement->text, "{}");
    g_autofree char *whole = substitute(import, statement, braces_done, "()");
    if (strlen(whole) > LONGEST_STATEMENT || strlen(braces_done) > LONGEST_STATEMENT)
        return fail(error, "%s: the statement is longer than the limit of %d characters", place, LONGEST_STATEMENT);
    statement->words = split_words(whole, &length);

    char **words = statement->words;
    if (g_strv_length(words) > MOST_WORDS)
        return fail(error, "%s: the statement has more than the limit of %d words", place, MOST_WORDS);
    if (is_statement(statement, "ATTACH")) {
        statement->words = g_strdupv(words + 1);
        g_strfreev(words);
        return true;
    }
    if (is_statement(statement, "DEFSYM"))
        g_hash_table_insert(import->symbols, g_strdup(words[1]), g_strjoinv(" ", words + 2));
    if (is_statement(statement, "DELSYM"))
        g_hash_table_remove(import->symbols, words[1]);
    if (is_statement(statement, "IGNORE") && g_ascii_strcasecmp(words[1], "INCLUDE_ERRORS") == 0)
        import->ignore_missing_includes = true;
    return !is_statement(statement, "INCLUDE") || include(import, statement, depth, error);
}

static bool read_file(Import *import, const char *path, int depth, GError **error)
{
    g_autofree char *text = text_read(path, MEBIBYTES(HERCULES_MOST_MEGABYTES), error);
    if (!text)
        return false;
    import->characters += strlen(text);
    if (import->characters > MEBIBYTES(HERCULES_MOST_MEGABYTES))
        return fail(error, "%s: it takes the configuration past the limit of %d MB in all", path,
                    HERCULES_MOST_MEGABYTES);
    char *rest = text;
    for (unsigned number = 1; rest; number++) {
        const char *line = strsep(&rest, "\n");
        g_autofree char *place = *line ? g_strdup_printf("%s:%u", path, number) : NULL;
        if (*line && !read_line(import, line, place, depth, error))
            return false;
    }
    return true;
}

bool import_read(Import *import, const char *path, GError **error)
{
    return read_file(import, path, 0, error);
}

/* Decks have cards such as INCLUDE too, so most of the lines must fit, unless one names the architecture. */
bool hercules_recognise(const char *text)
{
    enum { LINES_LOOKED_AT = 2000 };
    g_auto(GStrv) lines = g_strsplit(text, "\n", LINES_LOOKED_AT);
    int balance = 0, known = 0;
    for (char **line = lines; *line; line++) {
        size_t length = 0;
        unsigned channel_set = 0;
        g_auto(GStrv) words = split_words(*line, &length);
        g_autoptr(GArray) addresses = words[0] && words[1] ? hercules_addresses(words[0], &channel_set) : NULL;
        bool fits = words[0] && (hercules_is_keyword(words[0]) ||
                                 (addresses && g_regex_match_simple("^(\\d{4}|\\$)", words[1], 0, 0)));
        if (words[0] && words[1] && text_to_choice(words[0], WORDS("ARCHMODE", "ARCHLVL"), &(int){0}, NULL))
            return true;
        known += fits;
        balance += fits ? 1 : words[0] ? -1 : 0;
    }
    return known > 0 && balance >= 0;
}
