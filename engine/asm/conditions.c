/* The expressions of conditional assembly: arithmetic, logical and character, and the attributes of symbols. */
#include "asm/macro_private.h"

#include <string.h>

/* A number, which may be a truth value; or, if `text` is set, characters. */
typedef struct {
    int32_t number;
    const char *text;
} Result;

static Result scan_disjunction(Expander *expander, Scanner *scanner);

static void skip_blanks(Scanner *scanner)
{
    scanner->at += strspn(scanner->at, " ");
}

static bool accept_word(Scanner *scanner, const char *word)
{
    skip_blanks(scanner);
    size_t length = strlen(word);
    if (scanner->failed || symbol_span(scanner->at) != length || g_ascii_strncasecmp(scanner->at, word, length) != 0)
        return false;
    scanner->at += length;
    return true;
}

static bool read_self_defining_term(Assembly *assembly, const char *text, int32_t *number)
{
    if (!at_self_defining_term(text))
        return false;
    bool was_muted = assembly->muted;
    assembly->muted = true;
    Scanner scanner = {assembly, text};
    *number = scan_self_defining_term(&scanner);
    assembly->muted = was_muted;
    return !scanner.doubtful && !*scanner.at;
}

/* Characters count as a number if they are a self-defining term, an absolute symbol or nothing. */
static int32_t number_from_text(Scanner *scanner, const char *at, const char *text)
{
    Assembly *assembly = scanner->assembly;
    int32_t number = 0;
    if (!*text || read_self_defining_term(assembly, text, &number))
        return number;
    g_autofree char *name = g_ascii_strup(text, -1);
    const Symbol *symbol = find_symbol(assembly, name);
    if (!symbol || symbol->value.term_count)
        scan_fail(scanner, at, "\"%.64s\" is not a number, nor an absolute symbol defined before this", text);
    return symbol ? symbol->value.number : 0;
}

static int32_t as_number(Scanner *scanner, const char *at, Result result)
{
    return result.text ? number_from_text(scanner, at, result.text) : result.number;
}

/* Those of a symbol that open code defines further on. */
static Attributes look_ahead(Expander *expander, const char *name)
{
    Assembly *assembly = expander->assembly;
    const Statement *statement = g_hash_table_lookup(expander->lookahead, name);
    const Operation *operation = statement ? g_hash_table_lookup(assembly->operations, statement->operation) : NULL;
    Attributes attributes = {statement && (!operation || operation->macro) ? 'M' : 'U', 1};
    if (!operation || strchr(statement->operands, '&'))
        return attributes;
    if (operation->instruction)
        return (Attributes){'I', assembled_length(operation->instruction)};
    if (operation->directive == directive_ccw)
        return (Attributes){'W', DOUBLEWORD};
    if (g_str_has_suffix(statement->operation, "SECT"))
        return (Attributes){'J', 1};
    if (operation->directive == directive_dc || operation->directive == directive_ds) {
        /* The subfields decide the attributes of an address constant, whose values would name other sections. */
        g_autofree char *operand = g_strdup(statement->operands);
        char *values = g_str_has_suffix(operand, ")") && strchr("AYSVQaysvq", *operand) ? strchr(operand, '(') : NULL;
        if (values && g_ascii_toupper(values[-1]) != 'L')
            *values = '\0';
        bool was_muted = assembly->muted;
        assembly->muted = true;
        measure_constant(&(Scanner){assembly, operand, .in_literal = true}, false, &attributes);
        assembly->muted = was_muted;
    }
    return attributes;
}

static Attributes attributes_of(Expander *expander, const char *text)
{
    if (!*text)
        return (Attributes){'O'};
    if (*text == '(' && g_str_has_suffix(text, ")")) {
        const char *end = operand_end(text + 1);
        text = g_string_chunk_insert_len(expander->scratch, text + 1, end ? end - text - 1 : 0);
    }
    if (read_self_defining_term(expander->assembly, text, &(int32_t){0}))
        return (Attributes){'N', 1};
    size_t length = symbol_span(text);
    g_autofree char *name = g_ascii_strup(text, (gssize)length);
    const Symbol *symbol = find_symbol(expander->assembly, name);
    Attributes attributes = symbol ? symbol->attributes : look_ahead(expander, name);
    if (text[length])
        attributes.type = 'U';
    return attributes;
}

static Result scan_attribute(Expander *expander, Scanner *scanner)
{
    char letter = g_ascii_toupper(*scanner->at);
    scanner->at += 2;
    Reference reference =
        *scanner->at == '&' ? scan_reference(expander, scanner) : (Reference){.text = scan_name(scanner)};
    if (scanner->failed)
        return (Result){0};
    if (letter == 'N' || letter == 'K')
        return (Result){letter == 'N' ? reference.count : (int32_t)strlen(reference.text)};
    Attributes attributes = attributes_of(expander, reference.text);
    if (letter == 'T')
        return (Result){.text = g_string_chunk_insert_len(expander->scratch, &attributes.type, 1)};
    return (Result){letter == 'L' ? (int32_t)attributes.length : letter == 'S' ? attributes.scale : attributes.integer};
}

static void scan_substring(Expander *expander, Scanner *scanner, GString *text)
{
    const char *start = scanner->at;
    int32_t first = scan_arithmetic(expander, scanner);
    scan_expect(scanner, ',');
    int32_t length = scan_accept(scanner, '*') ? LONGEST_TEXT : scan_arithmetic(expander, scanner);
    scan_expect(scanner, ')');
    if (first < 1 || length < 0) {
        scan_fail(scanner, start, "a substring starts at 1 or later, and its length is not negative");
        return;
    }
    g_string_erase(text, 0, (gssize)MIN((size_t)first - 1, text->len));
    g_string_truncate(text, length);
}

static void scan_quoted(Expander *expander, Scanner *scanner, GString *text)
{
    const char *start = scanner->at++;
    while (!scanner->failed && (*scanner->at != '\'' || scanner->at[1] == '\'')) {
        if (!*scanner->at) {
            scan_fail(scanner, start, "the string has no closing quote");
        } else if (*scanner->at == '&') {
            substitute_one(expander, scanner, text);
        } else {
            g_string_append_c(text, *scanner->at);
            scanner->at += *scanner->at == '\'' ? 2 : 1;
        }
    }
    if (scan_accept(scanner, '\'') && scan_accept(scanner, '('))
        scan_substring(expander, scanner, text);
}

static int32_t scan_parenthesized(Expander *expander, Scanner *scanner)
{
    scanner->at++;
    int32_t number = scan_arithmetic(expander, scanner);
    scan_expect(scanner, ')');
    return number;
}

/* Strings joined end to end, each with its duplication factor; that of the first has been read. */
static Result scan_concatenation(Expander *expander, Scanner *scanner, int32_t copies)
{
    g_autoptr(GString) whole = g_string_new(NULL);
    while (*scanner->at == '\'' && !scanner->failed) {
        const char *start = scanner->at;
        g_autoptr(GString) part = g_string_new(NULL);
        scan_quoted(expander, scanner, part);
        if (copies < 0 || whole->len + (uint64_t)copies * part->len > LONGEST_TEXT)
            scan_fail(scanner, start, "a character value has from 0 to %d characters", LONGEST_TEXT);
        for (int32_t i = 0; i < copies && part->len && !scanner->failed; i++)
            g_string_append(whole, part->str);
        copies = 1;
        if (*scanner->at == '.' && (scanner->at[1] == '\'' || scanner->at[1] == '(') && *++scanner->at == '(')
            copies = scan_parenthesized(expander, scanner);
    }
    expander->work += whole->len;
    return (Result){.text = g_string_chunk_insert(expander->scratch, whole->str)};
}

static int32_t checked(Scanner *scanner, const char *at, int64_t number)
{
    if (number != (int32_t)number)
        scan_fail(scanner, at, "the result does not fit in a word");
    return (int32_t)number;
}

static Result scan_term(Expander *expander, Scanner *scanner)
{
    skip_blanks(scanner);
    const char *at = scanner->at;
    if (*at == '\'')
        return scan_concatenation(expander, scanner, 1);
    if (*at == '(') {
        int32_t number = scan_parenthesized(expander, scanner);
        return *scanner->at == '\'' ? scan_concatenation(expander, scanner, number) : (Result){number};
    }
    if (*at == '&') {
        Reference reference = scan_reference(expander, scanner);
        return (Result){reference.is_number ? reference.number : number_from_text(scanner, at, reference.text)};
    }
    if (at_self_defining_term(at))
        return (Result){scan_self_defining_term(scanner)};
    if (*at && at[1] == '\'' && is_attribute_quote(at, at + 1))
        return scan_attribute(expander, scanner);
    if (!is_symbol_start(*at))
        scan_fail(scanner, at, "a number, variable symbol or string should be here");
    const char *name = scan_name(scanner);
    return (Result){name ? number_from_text(scanner, at, name) : 0};
}

static Result scan_signed(Expander *expander, Scanner *scanner)
{
    skip_blanks(scanner);
    const char *start = scanner->at;
    bool negative = false;
    while (scan_accept(scanner, '+') || scan_accept(scanner, '-'))
        negative ^= scanner->at[-1] == '-';
    Result result = scan_term(expander, scanner);
    skip_blanks(scanner);
    return negative ? (Result){checked(scanner, start, -(int64_t)as_number(scanner, start, result))} : result;
}

static Result scan_product(Expander *expander, Scanner *scanner)
{
    Result result = scan_signed(expander, scanner);
    while (scan_accept(scanner, '*') || scan_accept(scanner, '/')) {
        const char *sign = scanner->at - 1;
        int64_t left = as_number(scanner, sign, result);
        int64_t right = as_number(scanner, sign, scan_signed(expander, scanner));
        result = (Result){checked(scanner, sign, *sign == '*' ? left * right : right ? left / right : 0)};
    }
    return result;
}

static Result scan_sum(Expander *expander, Scanner *scanner)
{
    Result result = scan_product(expander, scanner);
    while (scan_accept(scanner, '+') || scan_accept(scanner, '-')) {
        const char *sign = scanner->at - 1;
        int64_t left = as_number(scanner, sign, result);
        int64_t right = as_number(scanner, sign, scan_product(expander, scanner));
        result = (Result){checked(scanner, sign, *sign == '+' ? left + right : left - right)};
    }
    return result;
}

/* The shorter string is the lower; strings of one length go by their EBCDIC codes. */
static int64_t compare_text(const CodePage *page, const char *left, const char *right)
{
    if (strlen(left) != strlen(right))
        return (int64_t)strlen(left) - (int64_t)strlen(right);
    while (*left && *left == *right) {
        left++;
        right++;
    }
    return code_page_encode(page, (uint8_t)*left) - code_page_encode(page, (uint8_t)*right);
}

static Result scan_relation(Expander *expander, Scanner *scanner)
{
    static const struct {
        const char *word;
        bool low, equal, high;
    } relations[] = {
        {"EQ", false, true, false}, {"NE", true, false, true}, {"LT", true, false, false},
        {"GT", false, false, true}, {"LE", true, true, false}, {"GE", false, true, true},
    };
    Result left = scan_sum(expander, scanner);
    const char *at = scanner->at;
    for (unsigned i = 0; i < G_N_ELEMENTS(relations); i++) {
        if (!accept_word(scanner, relations[i].word))
            continue;
        Result right = scan_sum(expander, scanner);
        int64_t order = left.text && right.text ? compare_text(&scanner->assembly->code_page, left.text, right.text)
                                                : (int64_t)as_number(scanner, at, left) - as_number(scanner, at, right);
        return (Result){order < 0 ? relations[i].low : order ? relations[i].high : relations[i].equal};
    }
    return left;
}

static Result scan_negation(Expander *expander, Scanner *scanner)
{
    unsigned count = 0;
    while (accept_word(scanner, "NOT"))
        count++;
    const char *start = scanner->at;
    Result result = scan_relation(expander, scanner);
    return count ? (Result){(as_number(scanner, start, result) == 0) == (count % 2 == 1)} : result;
}

static Result scan_conjunction(Expander *expander, Scanner *scanner)
{
    const char *start = scanner->at;
    Result result = scan_negation(expander, scanner);
    while (accept_word(scanner, "AND")) {
        bool right = as_number(scanner, start, scan_negation(expander, scanner));
        result = (Result){as_number(scanner, start, result) && right};
    }
    return result;
}

static Result scan_disjunction(Expander *expander, Scanner *scanner)
{
    const char *start = scanner->at;
    if (!scan_deeper(scanner))
        return (Result){0};
    Result result = scan_conjunction(expander, scanner);
    while (accept_word(scanner, "OR")) {
        bool right = as_number(scanner, start, scan_conjunction(expander, scanner));
        result = (Result){as_number(scanner, start, result) || right};
    }
    scanner->depth--;
    return result;
}

int32_t scan_arithmetic(Expander *expander, Scanner *scanner)
{
    const char *start = scanner->at;
    return as_number(scanner, start, scan_disjunction(expander, scanner));
}

const char *scan_characters(Expander *expander, Scanner *scanner)
{
    const char *start = scanner->at;
    Result result = scan_disjunction(expander, scanner);
    if (!result.text)
        scan_fail(scanner, start, "a character value in quotes should be here");
    return result.text ? result.text : "";
}
