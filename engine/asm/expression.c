/* Ordinary expressions, absolute and relocatable. */
#include "asm/assembly_private.h"

static Value absolute(int32_t number)
{
    return (Value){.number = number, .length = 1};
}

Value value_in_section(int section, uint32_t offset)
{
    return (Value){.number = (int32_t)offset, .term_count = 1, .terms = {{section, 1}}, .length = 1};
}

int value_section(Value value)
{
    return value.term_count == 1 && value.terms[0].times == 1 ? value.terms[0].section : NO_SECTION;
}

int32_t value_address(const Assembly *assembly, Value value)
{
    uint32_t address = value.number;
    for (unsigned i = 0; i < value.term_count; i++)
        address += value.terms[i].times * section_at(assembly, value.terms[i].section)->origin;
    return (int32_t)address;
}

static int32_t checked(Scanner *scanner, const char *at, int64_t number)
{
    if (number != (int32_t)number && !scanner->doubtful)
        scan_doubt(scanner, at, "the result does not fit in a word");
    return (int32_t)number;
}

static void add_term(Scanner *scanner, const char *at, Value *sum, int section, int times)
{
    unsigned i = 0;
    while (i < sum->term_count && sum->terms[i].section != section)
        i++;
    int total = times + (i < sum->term_count ? sum->terms[i].times : 0);
    if (i == MOST_TERMS || ABS(total) > MOST_TERMS) {
        scan_doubt(scanner, at, "the expression has too many relocatable terms that do not pair off");
        return;
    }
    sum->term_count += i == sum->term_count;
    sum->terms[i].section = section;
    sum->terms[i].times = total;
    if (total == 0)
        sum->terms[i] = sum->terms[--sum->term_count];
}

static Value add(Scanner *scanner, const char *at, Value sum, Value other, int sign)
{
    sum.number = checked(scanner, at, sum.number + (int64_t)sign * other.number);
    for (unsigned i = 0; i < other.term_count; i++)
        add_term(scanner, at, &sum, other.terms[i].section, sign * other.terms[i].times);
    return sum;
}

static Value scan_symbol(Scanner *scanner, Attributes *attributes)
{
    Assembly *assembly = scanner->assembly;
    const char *start = scanner->at;
    const char *name = scan_name(scanner);
    Symbol *symbol = name ? find_symbol(assembly, name) : NULL;
    if (name && !symbol) {
        scan_doubt(scanner, start, "%s is not defined", name);
    } else if (symbol && scanner->earlier_only && (symbol->known_late || symbol->step >= assembly->step_index)) {
        scan_doubt(scanner, start, "%s must be defined before this statement, whose size depends on it", name);
    } else if (symbol) {
        GArray *references = symbol->references;
        if (assembly->second_pass && !assembly->muted &&
            (!references->len || g_array_index(references, unsigned, references->len - 1) != assembly->step_index))
            g_array_append_val(references, assembly->step_index);
        *attributes = symbol->attributes;
        Value value = symbol->value;
        value.length = attributes->length;
        return value;
    }
    return absolute(0);
}

static Value scan_star(Scanner *scanner)
{
    Assembly *assembly = scanner->assembly;
    if (assembly->section == NO_SECTION)
        assembly->star = current_location(assembly);
    const Operation *operation = assembly->step->operation;
    Value star = assembly->star;
    if (operation && operation->instruction)
        star.length = assembled_length(operation->instruction);
    return star;
}

static Value scan_attribute(Scanner *scanner)
{
    char letter = g_ascii_toupper(*scanner->at);
    if (letter != 'L' && letter != 'S' && letter != 'I')
        scan_fail(scanner, scanner->at, "%c' is only for conditional assembly", letter);
    scanner->at += 2;
    Attributes attributes = {.length = 1};
    if (scan_accept(scanner, '*'))
        attributes.length = scan_star(scanner).length;
    else if (*scanner->at == '=')
        attributes.length = scan_literal(scanner).length;
    else
        scan_symbol(scanner, &attributes);
    return absolute(letter == 'L' ? (int32_t)attributes.length : letter == 'S' ? attributes.scale : attributes.integer);
}

static Value scan_term(Scanner *scanner);

static Value scan_nested(Scanner *scanner)
{
    const char *start = scanner->at++;
    if (!scan_deeper(scanner))
        return absolute(0);
    Value value = *start == '(' ? scan_expression(scanner) : scan_term(scanner);
    scanner->depth--;
    if (*start == '(')
        scan_expect(scanner, ')');
    return *start == '-' ? add(scanner, start, (Value){.length = value.length}, value, -1) : value;
}

static Value scan_term(Scanner *scanner)
{
    const char *at = scanner->at;
    if (scanner->failed)
        return absolute(0);
    if (*at == '(' || *at == '+' || *at == '-')
        return scan_nested(scanner);
    if (scan_accept(scanner, '*'))
        return scan_star(scanner);
    if (*at == '=')
        return scan_literal(scanner);
    if (at_self_defining_term(at))
        return absolute(scan_self_defining_term(scanner));
    if (*at && at[1] == '\'' && is_attribute_quote(at, at + 1))
        return scan_attribute(scanner);
    if (is_symbol_start(*at))
        return scan_symbol(scanner, &(Attributes){0});
    if (*at && *at != ',')
        scan_fail(scanner, at, "a number or symbol should come before \"%.12s\"", at);
    else
        scan_fail(scanner, at, "a number or symbol is missing");
    return absolute(0);
}

static Value scan_product(Scanner *scanner)
{
    Value value = scan_term(scanner);
    while (scan_accept(scanner, '*') || scan_accept(scanner, '/')) {
        const char *sign = scanner->at - 1;
        Value other = scan_term(scanner);
        if ((value.term_count || other.term_count) && !scanner->doubtful)
            scan_doubt(scanner, sign, "a relocatable term cannot be multiplied or divided");
        /* The language defines division by zero to give zero. */
        int64_t left = value.number;
        value.number = checked(scanner, sign,
                               *sign == '*'   ? left * other.number
                               : other.number ? left / other.number
                                              : 0);
        value.term_count = 0;
    }
    return value;
}

Value scan_expression(Scanner *scanner)
{
    Value value = scan_product(scanner);
    while (scan_accept(scanner, '+') || scan_accept(scanner, '-')) {
        const char *sign = scanner->at - 1;
        value = add(scanner, sign, value, scan_product(scanner), *sign == '-' ? -1 : 1);
    }
    return value;
}

int32_t scan_number(Scanner *scanner, const char *what, int32_t minimum, int32_t maximum)
{
    const char *start = scanner->at;
    bool was_doubtful = scanner->doubtful;
    scanner->doubtful = scanner->failed;
    Value value = scan_expression(scanner);
    if (!scanner->doubtful && value.term_count)
        scan_doubt(scanner, start, "the %s must be an absolute value, not an address", what);
    else if (!scanner->doubtful && (value.number < minimum || value.number > maximum))
        scan_doubt(scanner, start, "the %s is %d; it must be from %d to %d", what, value.number, minimum, maximum);
    int32_t number = scanner->doubtful ? minimum : value.number;
    scanner->doubtful |= was_doubtful;
    return number;
}

int32_t scan_known_number(Scanner *scanner, const char *what, int32_t minimum, int32_t maximum)
{
    bool was_earlier_only = scanner->earlier_only;
    scanner->earlier_only = true;
    int32_t number = scan_number(scanner, what, minimum, maximum);
    scanner->earlier_only = was_earlier_only;
    return number;
}
