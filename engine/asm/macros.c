/* Macro definitions and macro instructions, and the walk through the source that turns statements into steps. */
#include "asm/macro_private.h"

#include <string.h>

enum {
    DEEPEST_CALL = 100,
    DEFAULT_BRANCH_LIMIT = 4096,
    /* Work is counted in characters handled, and bounds both time and memory whatever ACTR is set to. */
    STATEMENT_WORK = 32,
    MOST_WORK = 100000000,
};

static void run_frame(Expander *expander, Frame *frame);

static bool is_operation(const Statement *statement, const char *name)
{
    return !statement->is_comment && strcmp(statement->operation, name) == 0;
}

static const Statement *statement_at(const GPtrArray *statements, unsigned index)
{
    return statements->pdata[index];
}

/* The index of the MEND for a MACRO, or the number of statements if there is none. */
static unsigned matching_end(const GPtrArray *statements, unsigned index)
{
    for (unsigned depth = 0; index < statements->len; index++) {
        depth += is_operation(statement_at(statements, index), "MACRO");
        if (is_operation(statement_at(statements, index), "MEND") && --depth == 0)
            break;
    }
    return index;
}

static Step step_for(const Expander *expander, const Statement *model)
{
    const Statement *prototype = expander->frame ? expander->frame->macro->prototype : NULL;
    return (Step){model,
                  prototype ? expander->call : NULL,
                  prototype ? prototype->operation : NULL,
                  model->label,
                  model->operation,
                  model->operands};
}

/* Makes a statement the one that diagnostics are about. */
static void look_at(Expander *expander, const Statement *statement)
{
    Assembly *assembly = expander->assembly;
    expander->current = step_for(expander, statement);
    assembly->step = &expander->current;
}

static void note_label(Expander *expander, Macro *macro, unsigned index)
{
    Assembly *assembly = expander->assembly;
    const Statement *statement = statement_at(macro->body, index);
    const char *label = statement->label;
    if (statement->is_comment || !*label)
        return;
    bool is_sequence_symbol = *label == '.';
    const char *name = keep_name(assembly, label + is_sequence_symbol, strlen(label + is_sequence_symbol));
    if (is_sequence_symbol && !g_hash_table_insert(macro->sequence_symbols, (char *)name, GUINT_TO_POINTER(index))) {
        look_at(expander, statement);
        report_error(assembly, label, "the sequence symbol %s is already defined", label);
    } else if (!is_sequence_symbol && !macro->prototype && !g_hash_table_contains(expander->lookahead, name)) {
        g_hash_table_insert(expander->lookahead, (char *)name, (void *)statement);
    }
}

static void macro_free(void *data)
{
    Macro *macro = data;
    g_ptr_array_unref(macro->body);
    g_hash_table_unref(macro->sequence_symbols);
    g_free(macro);
}

static Macro *macro_new(Expander *expander, const Statement *prototype, const GPtrArray *statements, unsigned first,
                        unsigned end)
{
    Macro *macro = g_new(Macro, 1);
    *macro = (Macro){prototype, g_ptr_array_sized_new(end - first), g_hash_table_new(g_str_hash, g_str_equal)};
    g_ptr_array_add(expander->macros, macro);
    for (unsigned i = first; i < end; i++)
        g_ptr_array_add(macro->body, statements->pdata[i]);
    for (unsigned i = 0; i < macro->body->len; i++) {
        note_label(expander, macro, i);
        if (is_operation(statement_at(macro->body, i), "MACRO"))
            i = matching_end(macro->body, i);
    }
    expander->work += (uint64_t)macro->body->len * STATEMENT_WORK;
    return macro;
}

static bool is_parameter(const char *text, bool may_have_default)
{
    size_t length = *text == '&' ? symbol_span(text + 1) : 0;
    return length && (!text[1 + length] || (may_have_default && text[1 + length] == '='));
}

static bool check_prototype(Expander *expander, const Statement *prototype)
{
    look_at(expander, prototype);
    Scanner scanner = scan_operands(expander->assembly);
    if (!*prototype->operation || prototype->operation[symbol_span(prototype->operation)])
        scan_fail(&scanner, NULL, "the statement after MACRO must give the macro's name as its operation");
    if (*prototype->label && !is_parameter(prototype->label, false))
        scan_fail(&scanner, prototype->label, "the name field of a prototype is blank or a parameter such as &NAME");
    g_autoptr(GPtrArray) parameters = split_operands(prototype->operands);
    if (!parameters)
        scan_fail(&scanner, scanner.at, "the quotes or parentheses do not balance");
    for (unsigned i = 0; parameters && i < parameters->len; i++) {
        const char *parameter = parameters->pdata[i];
        if (*parameter && !is_parameter(parameter, true))
            scan_fail(&scanner, scanner.at, "\"%.64s\" is not a parameter, which is &NAME or &NAME=default", parameter);
        scanner.at += strlen(parameter) + 1;
    }
    return !scanner.failed;
}

/* Takes the definition whose MACRO is at `start`, and gives the index after its MEND. */
static unsigned define_macro(Expander *expander, const GPtrArray *statements, unsigned start, bool listed)
{
    Assembly *assembly = expander->assembly;
    unsigned end = matching_end(statements, start);
    for (unsigned i = start; i <= end && i < statements->len; i++) {
        look_at(expander, statement_at(statements, i));
        if (listed)
            add_step(assembly, assembly->step);
        if (i > start)
            report_fault(assembly, statement_at(statements, i));
    }
    unsigned first = start + 1;
    while (first < end && statement_at(statements, first)->is_comment)
        first++;
    if (end == statements->len || first == end) {
        look_at(expander, statement_at(statements, start));
        report_error(assembly, NULL, "the macro definition has no %s", first == end ? "prototype" : "MEND");
    } else if (check_prototype(expander, statement_at(statements, first))) {
        const Statement *prototype = statement_at(statements, first);
        Operation operation = {.macro = macro_new(expander, prototype, statements, first + 1, end + 1)};
        g_hash_table_insert(assembly->operations, (char *)prototype->operation,
                            keep_block(assembly, &operation, sizeof operation));
    }
    return end + 1;
}

static void load_library_macro(Expander *expander, const char *name)
{
    Assembly *assembly = expander->assembly;
    g_autoptr(GError) error = NULL;
    g_autofree char *file = NULL;
    g_autofree char *text = library_read(&assembly->reader, name, MEMBER_MACRO, &file, &error);
    if (error)
        report_error(assembly, NULL, "%s", error->message);
    if (!text)
        return;
    g_autoptr(GPtrArray) statements = g_ptr_array_new();
    read_statements(&assembly->reader, text, file, statements);
    for (unsigned i = 0; i < statements->len;)
        i = is_operation(statement_at(statements, i), "MACRO") ? define_macro(expander, statements, i, false) : i + 1;
}

static const Operation *find_operation(Expander *expander, const char *name)
{
    GHashTable *operations = expander->assembly->operations;
    if (!g_hash_table_contains(operations, name) && g_hash_table_add(expander->missing, (char *)name))
        load_library_macro(expander, name);
    return g_hash_table_lookup(operations, name);
}

static Frame frame_new(const Expander *expander, const Macro *macro)
{
    const AssemblerOptions *options = expander->assembly->options;
    Frame frame = {.macro = macro, .variables = variable_table_new(), .branches_left = DEFAULT_BRANCH_LIMIT};
    if (expander->frame) {
        static const char *const shared[] = {"SYSPARM", "SYSDATE", "SYSTIME"};
        for (unsigned i = 0; i < G_N_ELEMENTS(shared); i++)
            variable_share(frame.variables, shared[i], g_hash_table_lookup(expander->frame->variables, shared[i]));
        return frame;
    }
    g_autofree char *sysparm = to_latin1(options->sysparm ? options->sysparm : "");
    g_autofree char *date = options->now ? g_date_time_format(options->now, "%m/%d/%y") : NULL;
    g_autofree char *time = options->now ? g_date_time_format(options->now, "%H.%M") : NULL;
    parameter_declare(frame.variables, "SYSPARM", sysparm);
    parameter_declare(frame.variables, "SYSDATE", date ? date : "01/01/75");
    parameter_declare(frame.variables, "SYSTIME", time ? time : "00.00");
    return frame;
}

static void bind(Expander *expander, Frame *frame, const char *parameter, const char *value)
{
    parameter_declare(frame->variables, keep_name(expander->assembly, parameter + 1, symbol_span(parameter + 1)),
                      value);
}

/* Gives a keyword parameter its value, and says whether the operand was for one. */
static bool bind_keyword(Expander *expander, Frame *frame, const GPtrArray *parameters, const char *operand)
{
    size_t length = symbol_span(operand);
    if (length == 0 || operand[length] != '=')
        return false;
    for (unsigned i = 0; i < parameters->len; i++) {
        const char *parameter = parameters->pdata[i];
        if (*parameter && g_ascii_strncasecmp(parameter + 1, operand, length + 1) == 0) {
            bind(expander, frame, parameter, operand + length + 1);
            return true;
        }
    }
    report_warning(expander->assembly, NULL, "%s has no keyword %.*s, so that operand is taken as positional",
                   frame->macro->prototype->operation, (int)length, operand);
    return false;
}

static void bind_operands(Expander *expander, Frame *frame, const GPtrArray *operands)
{
    const Statement *prototype = frame->macro->prototype;
    g_autoptr(GPtrArray) parameters = split_operands(prototype->operands);
    expander->work += (uint64_t)(parameters->len + 1) * (operands->len + STATEMENT_WORK);
    for (unsigned i = 0; i < parameters->len; i++) {
        const char *equals = strchr(parameters->pdata[i], '=');
        if (equals)
            bind(expander, frame, parameters->pdata[i], equals + 1);
    }
    for (unsigned i = 0; i < operands->len; i++) {
        if (!bind_keyword(expander, frame, parameters, operands->pdata[i]))
            g_ptr_array_add(frame->syslist, operands->pdata[i]);
    }
    if (*prototype->label)
        bind(expander, frame, prototype->label, frame->syslist->pdata[0]);
    for (unsigned i = 0, position = 1; i < parameters->len; i++) {
        const char *parameter = parameters->pdata[i];
        if (*parameter && !strchr(parameter, '='))
            bind(expander, frame, parameter, position < frame->syslist->len ? frame->syslist->pdata[position] : "");
        position += !strchr(parameter, '=');
    }
}

static void call_macro(Expander *expander, const Macro *macro, const Step *step)
{
    Assembly *assembly = expander->assembly;
    g_autoptr(GPtrArray) operands = split_operands(strcmp(step->operands, ",") == 0 ? "" : step->operands);
    if (!operands) {
        report_error(assembly, step->operands, "the quotes or parentheses do not balance");
        return;
    }
    if (expander->depth == DEEPEST_CALL) {
        report_error(assembly, NULL, "macro calls are nested more than %d deep; does the macro call itself?",
                     DEEPEST_CALL);
        assembly->abandoned = true;
        return;
    }
    Frame frame = frame_new(expander, macro);
    g_autoptr(GPtrArray) syslist = frame.syslist = g_ptr_array_new();
    g_ptr_array_add(syslist, (char *)step->label);
    bind_operands(expander, &frame, operands);
    g_autofree char *index = g_strdup_printf("%04u", ++expander->call_count);
    parameter_declare(frame.variables, "SYSNDX", index);
    parameter_declare(frame.variables, "SYSECT",
                      assembly->section == NO_SECTION ? "" : current_section(assembly)->name);

    if (expander->depth++ == 0)
        expander->call = step->model;
    run_frame(expander, &frame);
    expander->depth--;
}

static void define_synonym(Expander *expander, const Step *step)
{
    Assembly *assembly = expander->assembly;
    add_step(assembly, step);
    const char *name = label_name(assembly);
    const char *original = keep_name(assembly, step->operands, strlen(step->operands));
    const Operation *operation = g_hash_table_lookup(assembly->operations, original);
    if (!name)
        report_error(assembly, NULL, "OPSYN needs a name");
    else if (operation)
        g_hash_table_insert(assembly->operations, (char *)name, (void *)operation);
    else if (*original && *original != ',')
        report_error(assembly, step->operands, "%.64s is not an operation code", original);
    else
        g_hash_table_remove(assembly->operations, name);
}

static bool substitute_fields(Expander *expander, Step *step)
{
    const char *label = *step->label == '.' ? "" : substitute(expander, step->label);
    const char *operation = substitute(expander, step->operation_name);
    const char *operands = substitute(expander, step->operands);
    if (!label || !operation || !operands)
        return false;
    step->label = label;
    step->operation_name = keep_name(expander->assembly, operation, strlen(operation));
    step->operands = operands;
    return true;
}

static void report_unknown(Expander *expander, const Step *step)
{
    Assembly *assembly = expander->assembly;
    g_autofree char *label = g_ascii_strup(step->label, -1);
    if (g_hash_table_contains(assembly->operations, label))
        report_error(assembly, step->label, "%s is in the name field; an operation needs a blank before it", label);
    else if (*step->operation_name)
        report_error(assembly, NULL, "%.64s is not an instruction, a directive or a known macro", step->operation_name);
    else
        report_error(assembly, NULL, "the statement has no operation");
}

static void generate(Expander *expander, Step step)
{
    Assembly *assembly = expander->assembly;
    if (!substitute_fields(expander, &step)) {
        add_step(assembly, &step);
        return;
    }
    if (strcmp(step.operation_name, "OPSYN") == 0) {
        define_synonym(expander, &step);
        return;
    }
    const Operation *operation = find_operation(expander, step.operation_name);
    step.operation = operation && !operation->macro ? operation : NULL;
    expander->current = step;
    assembly->step = &expander->current;
    if (!operation || !operation->macro || expander->depth == 0)
        add_step(assembly, &step);
    if (!operation)
        report_unknown(expander, &step);
    else if (operation->macro)
        call_macro(expander, operation->macro, &step);
}

static void run_statement(Expander *expander, const Statement *statement)
{
    Assembly *assembly = expander->assembly;
    Frame *frame = expander->frame;
    g_string_chunk_clear(expander->scratch);
    look_at(expander, statement);
    expander->work += STATEMENT_WORK + strlen(statement->written);
    if (expander->work > MOST_WORK) {
        report_error(assembly, NULL, "macro expansion has gone on too long; is this an endless loop?");
        assembly->abandoned = true;
    } else if (statement->is_comment) {
        if (expander->depth == 0 || *statement->written == '*')
            add_step(assembly, assembly->step);
    } else if (is_operation(statement, "MACRO")) {
        frame->next = define_macro(expander, frame->macro->body, frame->next - 1, expander->depth == 0);
    } else if (!run_conditional(expander)) {
        generate(expander, expander->current);
    }
    if (expander->depth == 0)
        report_fault(assembly, statement);
}

static void run_frame(Expander *expander, Frame *frame)
{
    const Assembly *assembly = expander->assembly;
    Frame *outer = expander->frame;
    expander->frame = frame;
    while (frame->next < frame->macro->body->len && !frame->finished && !assembly->ended && !assembly->abandoned)
        run_statement(expander, statement_at(frame->macro->body, frame->next++));
    expander->frame = outer;
    g_hash_table_unref(frame->variables);
}

void expand_source(Assembly *assembly, GPtrArray *statements)
{
    g_autoptr(GHashTable) globals = variable_table_new();
    g_autoptr(GPtrArray) macros = g_ptr_array_new_with_free_func(macro_free);
    g_autoptr(GHashTable) missing = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) lookahead = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GStringChunk) scratch = g_string_chunk_new(1024);
    Expander expander = {
        assembly, .globals = globals, .macros = macros, .missing = missing, .lookahead = lookahead, .scratch = scratch,
    };
    Frame frame = frame_new(&expander, macro_new(&expander, NULL, statements, 0, statements->len));
    run_frame(&expander, &frame);
    if (!assembly->ended && !assembly->abandoned) {
        const Statement *last = statement_at(statements, statements->len - 1);
        add_step(assembly, &(Step){last, NULL, NULL, "", "END", "", &end_operation});
        report_warning(assembly, NULL, "the source has no END statement");
    }
    assembly->step = NULL;
}
