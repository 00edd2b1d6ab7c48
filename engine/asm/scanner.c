/* The small things that operands are made of: punctuation, names, strings and self-defining terms. */
#include "asm/assembly_private.h"

#include <string.h>

enum { DEEPEST_NESTING = 64 };

Scanner scan_operands(Assembly *assembly)
{
    return (Scanner){assembly, assembly->step->operands};
}

G_GNUC_PRINTF(3, 0) static void complain(Scanner *scanner, const char *at, const char *format, va_list arguments)
{
    if (scanner->failed || scanner->assembly->muted)
        return;
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    report_error(scanner->assembly, at, "%s", message);
}

void scan_fail(Scanner *scanner, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(scanner, at, format, arguments);
    va_end(arguments);
    scanner->failed = scanner->doubtful = true;
}

void scan_doubt(Scanner *scanner, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(scanner, at, format, arguments);
    va_end(arguments);
    scanner->doubtful = true;
}

bool scan_accept(Scanner *scanner, char character)
{
    if (scanner->failed || g_ascii_toupper(*scanner->at) != character)
        return false;
    scanner->at++;
    return true;
}

bool scan_expect(Scanner *scanner, char character)
{
    if (scan_accept(scanner, character))
        return true;
    if (character == ',' && !*scanner->at)
        scan_fail(scanner, scanner->at, "an operand is missing");
    else if (!*scanner->at)
        scan_fail(scanner, scanner->at, "\"%c\" is missing", character);
    else
        scan_fail(scanner, scanner->at, "\"%c\" should come before \"%.12s\"", character, scanner->at);
    return false;
}

void scan_finish(Scanner *scanner)
{
    if (*scanner->at == ',')
        scan_fail(scanner, scanner->at, "there are too many operands");
    else if (*scanner->at)
        scan_fail(scanner, scanner->at, "\"%.12s\" is not expected here", scanner->at);
}

bool scan_deeper(Scanner *scanner)
{
    if (scanner->depth == DEEPEST_NESTING)
        scan_fail(scanner, scanner->at, "the expression is nested more than %d deep", DEEPEST_NESTING);
    scanner->depth += !scanner->failed;
    return !scanner->failed;
}

const char *scan_name(Scanner *scanner)
{
    const char *start = scanner->at;
    size_t length = symbol_span(start);
    if (length == 0)
        scan_fail(scanner, start, "a symbol should be here");
    else if (length > LONGEST_SYMBOL)
        scan_fail(scanner, start, "a symbol has at most %d characters", LONGEST_SYMBOL);
    if (scanner->failed)
        return NULL;
    scanner->at += length;
    return keep_name(scanner->assembly, start, length);
}

GByteArray *scan_string(Scanner *scanner)
{
    GByteArray *codes = g_byte_array_new();
    const char *start = scanner->at;
    if (!scan_expect(scanner, '\''))
        return codes;
    for (const char *at = scanner->at; *at; at++) {
        if (*at == '\'' && at[1] != '\'') {
            scanner->at = at + 1;
            return codes;
        }
        at += (*at == '\'' || *at == '&') && at[1] == *at;
        int code = *at == UNKNOWN_CHARACTER ? -1 : code_page_encode(&scanner->assembly->code_page, (uint8_t)*at);
        if (code < 0)
            scan_doubt(scanner, at, "this character is not in code page %s", scanner->assembly->code_page.name);
        g_byte_array_append(codes, &(uint8_t){code}, 1);
    }
    scan_fail(scanner, start, "the string has no closing quote");
    return codes;
}

bool at_self_defining_term(const char *text)
{
    return g_ascii_isdigit(*text) || (*text && strchr("XBCxbc", *text) && text[1] == '\'');
}

static int32_t scan_digits(Scanner *scanner, unsigned radix, uint32_t maximum, const char *name)
{
    const char *start = scanner->at;
    uint64_t value = 0;
    for (; g_ascii_isxdigit(*scanner->at) && (unsigned)g_ascii_xdigit_value(*scanner->at) < radix; scanner->at++)
        value = MIN(value * radix + g_ascii_xdigit_value(*scanner->at), (uint64_t)maximum + 1);
    if (scanner->at == start || (radix != 10 && *scanner->at && *scanner->at != '\''))
        scan_fail(scanner, scanner->at, "a %s digit should be here", name);
    else if (value > maximum)
        scan_doubt(scanner, start, "the number does not fit in a word");
    return (int32_t)value;
}

static int32_t scan_character_term(Scanner *scanner)
{
    const char *start = scanner->at;
    g_autoptr(GByteArray) codes = scan_string(scanner);
    if (codes->len == 0 || codes->len > 4)
        scan_doubt(scanner, start, "a character term has one to four characters");
    uint32_t value = 0;
    for (unsigned i = 0; i < codes->len; i++)
        value = value << 8 | codes->data[i];
    return (int32_t)value;
}

int32_t scan_self_defining_term(Scanner *scanner)
{
    if (g_ascii_isdigit(*scanner->at))
        return scan_digits(scanner, 10, INT32_MAX, "decimal");
    char type = g_ascii_toupper(*scanner->at++);
    if (type == 'C')
        return scan_character_term(scanner);
    scanner->at++;
    int32_t value = scan_digits(scanner, type == 'X' ? 16 : 2, UINT32_MAX, type == 'X' ? "hexadecimal" : "binary");
    scan_expect(scanner, '\'');
    return value;
}
