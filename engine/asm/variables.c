/* Variable symbols: what they hold, and their replacement in model statements. */
#include "asm/macro_private.h"

#include <string.h>

static void clear_element(void *element)
{
    g_free(((Element *)element)->text);
}

static void clear_variable(void *variable)
{
    g_array_unref(((Variable *)variable)->elements);
}

static void release_variable(void *variable)
{
    g_rc_box_release_full(variable, clear_variable);
}

GHashTable *variable_table_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, release_variable);
}

Variable *variable_declare(GHashTable *table, const char *name, char type, unsigned dimension)
{
    Variable *variable = g_rc_box_new(Variable);
    *variable = (Variable){type, dimension, g_array_new(false, true, sizeof(Element))};
    g_array_set_clear_func(variable->elements, clear_element);
    g_hash_table_insert(table, (char *)name, variable);
    return variable;
}

void variable_share(GHashTable *table, const char *name, Variable *variable)
{
    g_hash_table_insert(table, (char *)name, g_rc_box_acquire(variable));
}

void parameter_declare(GHashTable *table, const char *name, const char *value)
{
    variable_element(variable_declare(table, name, 'P', 0), 0)->text = g_strdup(value);
}

Element *variable_element(Variable *variable, unsigned index)
{
    if (index >= variable->elements->len)
        g_array_set_size(variable->elements, index + 1);
    return &g_array_index(variable->elements, Element, index);
}

GPtrArray *split_operands(const char *text)
{
    g_autoptr(GPtrArray) operands = g_ptr_array_new_with_free_func(g_free);
    for (bool more = *text; more;) {
        const char *end = operand_end(text);
        if (!end || *end == ')')
            return NULL;
        g_ptr_array_add(operands, g_strndup(text, end - text));
        more = *end;
        text = end + more;
    }
    return g_steal_pointer(&operands);
}

/* What is not a sublist counts as one with a single entry. */
static GPtrArray *split_sublist(const char *text)
{
    size_t length = strlen(text);
    GPtrArray *entries = NULL;
    if (length > 2 && text[0] == '(' && text[length - 1] == ')') {
        g_autofree char *inside = g_strndup(text + 1, length - 2);
        entries = split_operands(inside);
    }
    if (!entries) {
        entries = g_ptr_array_new_with_free_func(g_free);
        if (length)
            g_ptr_array_add(entries, g_strdup(strcmp(text, "()") == 0 ? "" : text));
    }
    return entries;
}

static int32_t scan_subscript(Expander *expander, Scanner *scanner, int32_t lowest, int32_t highest)
{
    const char *start = scanner->at;
    int32_t subscript = scan_arithmetic(expander, scanner);
    if (subscript < lowest || subscript > highest)
        scan_fail(scanner, start, "the subscript is %d; it must be from %d to %d", subscript, lowest, highest);
    return CLAMP(subscript, lowest, highest);
}

/* `inside` says that a parenthesis is open already, as after &SYSLIST's first subscript. */
static Reference scan_sublist(Expander *expander, Scanner *scanner, const char *text, bool inside)
{
    bool subscripted = scan_accept(scanner, inside ? ',' : '(');
    for (bool more = subscripted; more; more = scan_accept(scanner, ',')) {
        unsigned index = scan_subscript(expander, scanner, 1, INT32_MAX) - 1;
        g_autoptr(GPtrArray) entries = split_sublist(text);
        text = index < entries->len ? g_string_chunk_insert(expander->scratch, entries->pdata[index]) : "";
    }
    if (inside || subscripted)
        scan_expect(scanner, ')');
    g_autoptr(GPtrArray) entries = split_sublist(text);
    return (Reference){.text = text, .count = (int32_t)entries->len};
}

static Reference scan_syslist(Expander *expander, Scanner *scanner)
{
    const GPtrArray *syslist = expander->frame->syslist;
    if (!scan_accept(scanner, '('))
        return (Reference){.text = "", .count = (int32_t)syslist->len - 1};
    unsigned index = scan_subscript(expander, scanner, 0, INT32_MAX);
    return scan_sublist(expander, scanner, index < syslist->len ? syslist->pdata[index] : "", true);
}

static Reference scan_set_symbol(Expander *expander, Scanner *scanner, const Variable *variable)
{
    unsigned index = 0;
    if (variable->dimension && scan_accept(scanner, '(')) {
        index = scan_subscript(expander, scanner, 1, (int32_t)variable->dimension) - 1;
        scan_expect(scanner, ')');
    }
    Element element =
        index < variable->elements->len ? g_array_index(variable->elements, Element, index) : (Element){0};
    Reference reference = {variable->type != 'C', element.number, element.text ? element.text : "",
                           variable->dimension ? (int32_t)variable->elements->len : 0};
    if (reference.is_number) {
        /* As text, a number loses its sign. */
        char digits[16];
        g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT, ABS((int64_t)element.number));
        reference.text = g_string_chunk_insert(expander->scratch, digits);
    }
    return reference;
}

static Reference scan_variable(Expander *expander, Scanner *scanner, const char *start)
{
    const char *name = scan_name(scanner);
    if (!name)
        return (Reference){.text = ""};
    if (expander->frame->syslist && strcmp(name, "SYSLIST") == 0)
        return scan_syslist(expander, scanner);
    Variable *variable = g_hash_table_lookup(expander->frame->variables, name);
    if (!variable) {
        scan_fail(scanner, start, "&%s is not a declared variable symbol; write && for an ampersand", name);
        return (Reference){.text = ""};
    }
    if (variable->type == 'P')
        return scan_sublist(expander, scanner, variable_element(variable, 0)->text, false);
    return scan_set_symbol(expander, scanner, variable);
}

Reference scan_reference(Expander *expander, Scanner *scanner)
{
    const char *start = scanner->at++;
    if (!scan_deeper(scanner))
        return (Reference){.text = ""};
    Reference reference = scan_variable(expander, scanner, start);
    scanner->depth--;
    expander->work += strlen(reference.text);
    return reference;
}

void substitute_one(Expander *expander, Scanner *scanner, GString *text)
{
    const char *start = scanner->at;
    if (!is_symbol_start(start[1])) {
        scanner->at += start[1] == '&' ? 2 : 1;
        g_string_append_len(text, start, scanner->at - start);
        return;
    }
    g_string_append(text, scan_reference(expander, scanner).text);
    scan_accept(scanner, '.');
    if (text->len > LONGEST_TEXT)
        scan_fail(scanner, start, "the text grows to more than %d characters", LONGEST_TEXT);
}

const char *substitute(Expander *expander, const char *field)
{
    if (!strchr(field, '&'))
        return field;
    Scanner scanner = {expander->assembly, field};
    g_autoptr(GString) text = g_string_new(NULL);
    while (*scanner.at && !scanner.failed) {
        if (*scanner.at == '&')
            substitute_one(expander, &scanner, text);
        else
            g_string_append_c(text, *scanner.at++);
    }
    if (scanner.failed)
        return NULL;
    return strcmp(text->str, field) == 0 ? field : keep_string(expander->assembly, text->str);
}
