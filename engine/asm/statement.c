#include "asm/statement_private.h"
#include "base/files.h"

#include <string.h>

enum { CARD_WIDTH = 80, SEQUENCE_WIDTH = 8, TAB_WIDTH = 8, DEEPEST_COPY = 16, MOST_STATEMENTS = 500000 };
#define MOST_SOURCE MEBIBYTES(64)

/* One text on its way to becoming statements. */
typedef struct {
    Reader *reader;
    const char *file;
    GStrv written;
    GPtrArray *lines; /* in Latin-1, without tabs or trailing blanks */
    unsigned next;
    unsigned begin, end, resume; /* the columns that ICTL sets; `resume` is 0 if nothing may be continued */
} Source;

/* The lines of one statement, joined. */
typedef struct {
    GString *text;
    GArray *pieces;
} Joined;

bool is_symbol_start(char character)
{
    return g_ascii_isalpha(character) || (character && strchr("$#@_", character));
}

size_t symbol_span(const char *text)
{
    size_t length = 0;
    while (is_symbol_start(text[length]) || (length && g_ascii_isdigit(text[length])))
        length++;
    return length;
}

bool is_attribute_quote(const char *text, const char *quote)
{
    if (quote == text || !strchr("LTKNSI", g_ascii_toupper(quote[-1])))
        return false;
    if (quote - 1 > text && (is_symbol_start(quote[-2]) || g_ascii_isdigit(quote[-2]) || quote[-2] == '&'))
        return false;
    return is_symbol_start(quote[1]) || (quote[1] && strchr("&*=", quote[1]));
}

const char *operand_end(const char *operand)
{
    unsigned depth = 0;
    bool quoted = false;
    const char *at = operand;
    for (; *at; at++) {
        if (*at == '\'')
            quoted = !quoted && !is_attribute_quote(operand, at);
        else if (quoted)
            continue;
        else if (depth == 0 && (*at == ',' || *at == ')'))
            break;
        else
            depth += (*at == '(') - (*at == ')');
    }
    return quoted || depth ? NULL : at;
}

char *to_latin1(const char *utf8)
{
    g_autofree char *valid = g_utf8_make_valid(utf8, -1);
    GString *text = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (character == '\t')
            g_string_append_printf(text, "%*s", (int)(TAB_WIDTH - text->len % TAB_WIDTH), "");
        else if (character == '\f' || character == 0xA0)
            g_string_append_c(text, ' ');
        else
            g_string_append_c(text, character > 0xFF ? UNKNOWN_CHARACTER : (char)character);
    }
    return g_string_free(text, false);
}

char *from_latin1(const char *latin1)
{
    GString *text = g_string_new(NULL);
    for (const char *at = latin1; *at; at++)
        g_string_append_unichar(text, (uint8_t)*at < ' ' ? 0xFFFD : (uint8_t)*at);
    return g_string_free(text, false);
}

static Place place_among(const GArray *pieces, unsigned offset)
{
    unsigned low = 0;
    for (unsigned high = pieces->len; high - low > 1;) {
        unsigned middle = (low + high) / 2;
        if (g_array_index(pieces, Piece, middle).offset <= offset)
            low = middle;
        else
            high = middle;
    }
    const Piece *piece = &g_array_index(pieces, Piece, low);
    return (Place){piece->place.line, piece->place.column + offset - piece->offset};
}

Place statement_place(const Statement *statement, unsigned offset)
{
    return place_among(statement->pieces, offset);
}

void statement_free(void *statement)
{
    g_array_unref(((Statement *)statement)->pieces);
    g_free(statement);
}

static void set_fault(Reader *reader, Statement *statement, Place place, const char *fault)
{
    statement->fault = g_string_chunk_insert(reader->strings, fault);
    statement->fault_place = place;
}

/* Free-form text runs on through columns 72 to 80. On a card they hold a continuation mark and an identification,
 * which stands apart from the statement or ends in a number. */
static bool is_card(const Source *source, const char *line)
{
    size_t length = strlen(line);
    if (length <= source->end + 1 || source->end + 1 + SEQUENCE_WIDTH != CARD_WIDTH)
        return length <= CARD_WIDTH;
    if (length > CARD_WIDTH)
        return false;
    bool numbered = length == CARD_WIDTH && g_ascii_isdigit(line[length - 1]) && g_ascii_isdigit(line[length - 2]);
    return numbered || (line[source->end] == ' ' && line[source->end - 1] == ' ');
}

/* Whether the line just taken is marked as continued. Text that merely reaches the column is not a mark unless the
 * next line is indented as a continuation is. */
static bool is_continued(const Source *source, const char *line, Statement *statement)
{
    if (!source->resume || !is_card(source, line) || strlen(line) <= source->end || line[source->end] == ' ')
        return false;
    const char *next = source->next < source->lines->len ? source->lines->pdata[source->next] : "";
    if (strlen(next) >= source->resume && strspn(next + source->begin - 1, " ") >= source->resume - source->begin)
        return true;
    if (!statement->is_comment && line[source->end - 1] == ' ' && line[source->end - 2] == ' ') {
        g_autofree char *fault = g_strdup_printf(
            "this column marks the statement as continued, but the next line does not start in column %u",
            source->resume);
        set_fault(source->reader, statement, (Place){source->next, source->end + 1}, fault);
    }
    return false;
}

static void join_lines(Source *source, Statement *statement, Joined *joined)
{
    g_autoptr(GString) written = g_string_new(NULL);
    bool continued = true;
    for (unsigned column = source->begin; continued; column = source->resume) {
        g_string_append_printf(written, "%s%s", column == source->begin ? "" : "\n", source->written[source->next]);
        const char *line = source->lines->pdata[source->next++];
        size_t length = strlen(line);
        const char *start = line + MIN(length, column - 1);
        if (joined->pieces->len == 0)
            statement->is_comment = *start == '*' || g_str_has_prefix(start, ".*");
        continued = is_continued(source, line, statement);
        if (continued || (is_card(source, line) && length > source->end + 1))
            length = source->end;
        g_array_append_vals(joined->pieces, &(Piece){joined->text->len, {source->next, column}}, 1);
        g_string_append_len(joined->text, start, line + length - start);
    }
    statement->written = g_string_chunk_insert(source->reader->strings, written->str);
}

static bool allows_blanks_in_parentheses(const char *operation)
{
    static const char *const operations[] = {"AIF", "SETA", "SETB", "SETC", NULL};
    return g_strv_contains(operations, operation);
}

/* Takes the operand field, and gives where the remarks start. After a comma and a blank the field goes on with the
 * next line, if there is one. */
static size_t take_operands(const Joined *joined, size_t start, Statement *statement, GString *operands)
{
    const char *text = joined->text->str;
    bool logical = allows_blanks_in_parentheses(statement->operation);
    bool quoted = false;
    int depth = 0;
    unsigned next_piece = 1;
    size_t at = start;
    g_array_append_vals(statement->pieces, &(Piece){0, place_among(joined->pieces, start)}, 1);
    while (text[at]) {
        while (next_piece < joined->pieces->len && g_array_index(joined->pieces, Piece, next_piece).offset <= at) {
            if (g_array_index(joined->pieces, Piece, next_piece++).offset > start)
                g_array_append_vals(statement->pieces, &(Piece){operands->len, place_among(joined->pieces, at)}, 1);
        }
        if (text[at] == ' ' && !quoted && !(logical && depth > 0)) {
            if (text[at - 1] != ',' || next_piece == joined->pieces->len)
                break;
            at = g_array_index(joined->pieces, Piece, next_piece).offset;
            continue;
        }
        if (text[at] == '\'')
            quoted = !quoted && !is_attribute_quote(text + start, text + at);
        else if (!quoted)
            depth += (text[at] == '(') - (text[at] == ')');
        g_string_append_c(operands, text[at++]);
    }
    return at;
}

static void split_fields(Source *source, const Joined *joined, Statement *statement)
{
    GStringChunk *strings = source->reader->strings;
    const char *text = joined->text->str;
    size_t at = strcspn(text, " ");
    statement->label = g_string_chunk_insert_len(strings, text, (gssize)at);
    at += strspn(text + at, " ");

    size_t length = strcspn(text + at, " ");
    g_autofree char *operation = g_ascii_strup(text + at, (gssize)length);
    statement->operation = g_string_chunk_insert_const(strings, operation);
    statement->operation_column = place_among(joined->pieces, at).column;
    at += length + strspn(text + at + length, " ");

    g_autoptr(GString) operands = g_string_new(NULL);
    at = take_operands(joined, at, statement, operands);
    statement->operands = g_string_chunk_insert(strings, operands->str);
    statement->remarks = g_strstrip(g_string_chunk_insert(strings, text + at));
}

static Statement *read_statement(Source *source)
{
    Statement *statement = g_new0(Statement, 1);
    *statement = (Statement){.file = source->file, .line = source->next + 1, .label_column = source->begin};
    statement->label = statement->operation = statement->operands = statement->remarks = "";
    statement->pieces = g_array_sized_new(false, false, sizeof(Piece), 1);
    g_ptr_array_add(source->reader->statements, statement);

    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) pieces = g_array_new(false, false, sizeof(Piece));
    Joined joined = {text, pieces};
    join_lines(source, statement, &joined);
    statement->is_comment |= strspn(text->str, " ") == text->len;
    if (!statement->is_comment)
        split_fields(source, &joined, statement);
    /* In free form a comment may be indented. */
    statement->is_comment |= !*statement->label && *statement->operation == '*';
    return statement;
}

static void set_columns(Source *source, Statement *statement)
{
    g_auto(GStrv) operands = g_strsplit(statement->operands, ",", 4);
    unsigned count = g_strv_length(operands);
    uint64_t columns[] = {0, 71, count == 1 ? 16 : 0};
    bool good = count >= 1 && count <= G_N_ELEMENTS(columns);
    for (unsigned i = 0; good && i < count; i++)
        good = g_ascii_string_to_unsigned(operands[i], 10, i == 1 ? 41 : 1, i == 1 ? 80 : 40, &columns[i], NULL);
    if (!good || (columns[2] && (columns[2] <= columns[0] || columns[1] == CARD_WIDTH))) {
        set_fault(source->reader, statement, statement_place(statement, 0),
                  "ICTL takes a begin column (1-40), an end column (41-80) and a later continue column (2-40)");
        return;
    }
    source->begin = columns[0];
    source->end = columns[1];
    source->resume = columns[2];
}

static void read_text(Reader *reader, const char *text, const char *file, GPtrArray *statements, unsigned depth);

static void copy_member(Reader *reader, Statement *statement, GPtrArray *statements, unsigned depth)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *file = NULL;
    g_autofree char *text = NULL;
    reader->copy_runs_away |= depth == DEEPEST_COPY;
    if (reader->copy_runs_away)
        error_set(&error, "COPY is nested more than %d deep; does a member copy itself?", DEEPEST_COPY);
    else if (reader->bytes_read > MOST_SOURCE || reader->statements->len > MOST_STATEMENTS / 2)
        error_set(&error, "too much source has been copied");
    else if ((text = library_read(reader, statement->operands, MEMBER_COPY, &file, &error)))
        read_text(reader, text, file, statements, depth + 1);
    else if (!error)
        error_set(&error, "there is no member \"%.64s\" to copy", statement->operands);
    if (error)
        set_fault(reader, statement, statement_place(statement, 0), error->message);
}

static void read_text(Reader *reader, const char *text, const char *file, GPtrArray *statements, unsigned depth)
{
    g_auto(GStrv) written = g_strsplit(text, "\n", MOST_STATEMENTS + 1);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (char **line = written; *line && (**line || line[1]); line++)
        g_ptr_array_add(lines, g_strchomp(to_latin1(*line)));
    reader->bytes_read += strlen(text);

    Source source = {reader, g_string_chunk_insert_const(reader->strings, file), written, lines, 0, 1, 71, 16};
    while (source.next < lines->len) {
        Statement *statement = read_statement(&source);
        g_ptr_array_add(statements, statement);
        if (source.next > MOST_STATEMENTS)
            set_fault(reader, statement, (Place){source.next, 1}, "the source has more than 500,000 lines");
        else if (strcmp(statement->operation, "COPY") == 0)
            copy_member(reader, statement, statements, depth);
        else if (strcmp(statement->operation, "ICTL") == 0)
            set_columns(&source, statement);
        else if (strcmp(statement->operation, "REPRO") == 0 && source.next < lines->len)
            statement->card = g_string_chunk_insert(reader->strings, lines->pdata[source.next++]);
    }
}

void read_statements(Reader *reader, const char *text, const char *file, GPtrArray *statements)
{
    read_text(reader, text, file, statements, 0);
}
