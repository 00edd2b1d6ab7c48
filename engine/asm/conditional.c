/* The statements of conditional assembly. */
#include "asm/macro_private.h"

#include <string.h>

enum { FIRST_ERROR_SEVERITY = 5 };

/* Their operation codes end in A, B or C. */
static char set_type(const Expander *expander)
{
    return expander->assembly->step->model->operation[3];
}

static void declare(Expander *expander, Scanner *scanner, bool global)
{
    const char *start = scanner->at;
    scan_accept(scanner, '&');
    const char *name = scan_name(scanner);
    int32_t dimension = 0;
    if (scan_accept(scanner, '(')) {
        dimension = scan_arithmetic(expander, scanner);
        if (scan_expect(scanner, ')') && (dimension < 1 || dimension > LARGEST_DIMENSION))
            scan_fail(scanner, start, "the dimension must be from 1 to %d", LARGEST_DIMENSION);
    }
    if (scanner->failed)
        return;
    GHashTable *locals = expander->frame->variables;
    Variable *known = g_hash_table_lookup(locals, name);
    if (!known && global)
        known = g_hash_table_lookup(expander->globals, name);
    if (known && (known->type != set_type(expander) || !known->dimension != !dimension)) {
        scan_doubt(scanner, start, "&%s has been declared as something else", name);
        return;
    }
    if (!known)
        known = variable_declare(global ? expander->globals : locals, name, set_type(expander), dimension);
    if (!g_hash_table_contains(locals, name))
        variable_share(locals, name, known);
}

static void declare_locals(Expander *expander, Scanner *scanner)
{
    do
        declare(expander, scanner, false);
    while (scan_accept(scanner, ','));
    scan_finish(scanner);
}

static void declare_globals(Expander *expander, Scanner *scanner)
{
    do
        declare(expander, scanner, true);
    while (scan_accept(scanner, ','));
    scan_finish(scanner);
}

/* The SET symbol in the name field, which is declared as a local one if it is new. */
static Variable *scan_target(Expander *expander, unsigned *index)
{
    const char *label = expander->assembly->step->label;
    Scanner scanner = {expander->assembly, label};
    if (!scan_accept(&scanner, '&'))
        scan_fail(&scanner, label, "SET%c needs a variable symbol in its name field", set_type(expander));
    const char *name = scan_name(&scanner);
    bool subscripted = scan_accept(&scanner, '(');
    int32_t subscript = subscripted ? scan_arithmetic(expander, &scanner) : 1;
    if (subscripted)
        scan_expect(&scanner, ')');
    scan_finish(&scanner);
    if (scanner.failed)
        return NULL;
    Variable *variable = g_hash_table_lookup(expander->frame->variables, name);
    if (!variable)
        variable =
            variable_declare(expander->frame->variables, name, set_type(expander), subscripted ? LARGEST_DIMENSION : 0);
    if (variable->type != set_type(expander))
        scan_fail(&scanner, label, "&%s is not a SET%c symbol", name, set_type(expander));
    else if (subscripted != (variable->dimension > 0))
        scan_fail(&scanner, label, "&%s takes %s subscript", name, subscripted ? "no" : "a");
    else if (subscripted && (subscript < 1 || subscript > (int32_t)variable->dimension))
        scan_fail(&scanner, label, "the subscript is %d; it must be from 1 to %u", subscript, variable->dimension);
    *index = subscript - 1U;
    return scanner.failed ? NULL : variable;
}

static void set(Expander *expander, Scanner *scanner)
{
    unsigned index = 0;
    Variable *variable = scan_target(expander, &index);
    if (!variable)
        return;
    const char *text = variable->type == 'C' ? scan_characters(expander, scanner) : NULL;
    int32_t number = text ? 0 : scan_arithmetic(expander, scanner);
    scan_finish(scanner);
    if (scanner->failed)
        return;
    if (index > variable->elements->len)
        expander->work += (index - variable->elements->len) * sizeof(Element);
    Element *element = variable_element(variable, index);
    g_free(element->text);
    *element = (Element){variable->type == 'B' ? number != 0 : number, g_strdup(text)};
}

static void branch_if(Expander *expander, Scanner *scanner, bool taken)
{
    Frame *frame = expander->frame;
    const char *start = scanner->at;
    scan_expect(scanner, '.');
    const char *name = scan_name(scanner);
    scan_finish(scanner);
    void *index = NULL;
    if (name && !g_hash_table_lookup_extended(frame->macro->sequence_symbols, name, NULL, &index))
        scan_fail(scanner, start, "the sequence symbol .%s is not defined", name);
    if (scanner->failed || !taken)
        return;
    frame->next = GPOINTER_TO_UINT(index);
    if (frame->branches_left-- <= 0) {
        scan_fail(scanner, NULL, "AIF and AGO have branched more often than ACTR allows; is this an endless loop?");
        frame->finished = true;
        expander->assembly->abandoned |= expander->depth == 0;
    }
}

static void aif(Expander *expander, Scanner *scanner)
{
    scan_expect(scanner, '(');
    bool condition = scan_arithmetic(expander, scanner);
    scan_expect(scanner, ')');
    branch_if(expander, scanner, condition);
}

static void ago(Expander *expander, Scanner *scanner)
{
    branch_if(expander, scanner, true);
}

static void actr(Expander *expander, Scanner *scanner)
{
    int32_t count = scan_arithmetic(expander, scanner);
    scan_finish(scanner);
    if (!scanner->failed)
        expander->frame->branches_left = MAX(count, 0);
}

static void mexit(Expander *expander, Scanner *scanner)
{
    if (expander->depth == 0)
        scan_fail(scanner, NULL, "%s is outside any macro definition", expander->assembly->step->operation_name);
    else
        expander->frame->finished = true;
}

static void mnote(Expander *expander, Scanner *scanner)
{
    int32_t severity = 0;
    if (*scanner->at != '\'') {
        severity = scan_accept(scanner, '*') ? 0 : *scanner->at == ',' ? 1 : scan_arithmetic(expander, scanner);
        scan_expect(scanner, ',');
    }
    const char *message = scan_characters(expander, scanner);
    scan_finish(scanner);
    if (scanner->failed)
        return;
    Assembly *assembly = expander->assembly;
    if (expander->depth) {
        Step step = *assembly->step;
        g_autofree char *operands = g_strdup_printf("%d,'%s'", severity, message);
        step.label = "";
        step.operands = keep_string(assembly, operands);
        add_step(assembly, &step);
    }
    if (severity >= FIRST_ERROR_SEVERITY)
        report_error(assembly, NULL, "%s", message);
    else if (severity > 0)
        report_warning(assembly, NULL, "%s", message);
}

bool run_conditional(Expander *expander)
{
    static const struct {
        const char *name;
        void (*run)(Expander *expander, Scanner *scanner);
    } statements[] = {
        {"AIF", aif},
        {"AGO", ago},
        {"ANOP", NULL},
        {"SETA", set},
        {"SETB", set},
        {"SETC", set},
        {"LCLA", declare_locals},
        {"LCLB", declare_locals},
        {"LCLC", declare_locals},
        {"GBLA", declare_globals},
        {"GBLB", declare_globals},
        {"GBLC", declare_globals},
        {"ACTR", actr},
        {"MEXIT", mexit},
        {"MEND", mexit},
        {"MNOTE", mnote},
    };
    Assembly *assembly = expander->assembly;
    for (unsigned i = 0; i < G_N_ELEMENTS(statements); i++) {
        if (strcmp(assembly->step->operation_name, statements[i].name) != 0)
            continue;
        if (expander->depth == 0)
            add_step(assembly, assembly->step);
        Scanner scanner = scan_operands(assembly);
        if (statements[i].run)
            statements[i].run(expander, &scanner);
        return true;
    }
    return false;
}
