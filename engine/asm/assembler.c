#include "asm/assembly_private.h"

#include <string.h>

enum { MOST_STEPS = 500000, MOST_DIAGNOSTICS = 10000 };

static bool points_into(const char *at, const char *field)
{
    return (uintptr_t)at - (uintptr_t)field <= strlen(field);
}

static Place place_in_step(const Step *step, const char *at)
{
    const Statement *model = step->model;
    if (at && *step->label && points_into(at, step->label))
        return (Place){model->line, model->label_column + (step->label == model->label ? at - step->label : 0)};
    if (at && model->pieces->len && points_into(at, step->operands))
        return statement_place(model, step->operands == model->operands ? at - step->operands : 0);
    return (Place){model->line, MAX(model->operation_column, 1)};
}

static void add_diagnostic(Assembly *assembly, const char *file, Place place, bool is_error, const char *message)
{
    Program *program = assembly->program;
    if (assembly->muted || program->diagnostics->len > MOST_DIAGNOSTICS)
        return;
    if (program->diagnostics->len == MOST_DIAGNOSTICS) {
        message = "there are more than 10,000 diagnostics; the assembly stops here";
        is_error = assembly->abandoned = true;
    }
    g_autofree char *converted = g_utf8_validate(message, -1, NULL) ? NULL : from_latin1(message);
    Diagnostic diagnostic = {
        .file = g_string_chunk_insert_const(program->strings, file),
        .line = place.line,
        .column = place.column,
        .is_error = is_error,
        .message = g_string_chunk_insert(program->strings, converted ? converted : message),
        .statement = assembly->step_index,
    };
    g_array_append_val(program->diagnostics, diagnostic);
}

/* A fault in a generated statement is put at the macro instruction, which is what the user can mend. */
G_GNUC_PRINTF(4, 0)
static void report(Assembly *assembly, const char *at, bool is_error, const char *format, va_list arguments)
{
    if (assembly->muted)
        return;
    const Step *step = assembly->step;
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    Place place = place_in_step(step, at);
    if (!step->call) {
        add_diagnostic(assembly, step->model->file, place, is_error, message);
        return;
    }
    g_autofree char *whole = g_strdup_printf("%s (in macro %s, %s:%u:%u)", message, step->macro, step->model->file,
                                             place.line, place.column);
    add_diagnostic(assembly, step->call->file, (Place){step->call->line, step->call->operation_column}, is_error,
                   whole);
}

void report_error(Assembly *assembly, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(assembly, at, true, format, arguments);
    va_end(arguments);
}

void report_warning(Assembly *assembly, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(assembly, at, false, format, arguments);
    va_end(arguments);
}

void report_fault(Assembly *assembly, const Statement *statement)
{
    if (statement->fault)
        add_diagnostic(assembly, statement->file, statement->fault_place, true, statement->fault);
}

const char *keep_string(Assembly *assembly, const char *text)
{
    return g_string_chunk_insert_const(assembly->reader.strings, text);
}

const char *keep_name(Assembly *assembly, const char *text, size_t length)
{
    g_autofree char *name = g_ascii_strup(text, (gssize)length);
    return keep_string(assembly, name);
}

void *keep_block(Assembly *assembly, const void *block, size_t size)
{
    void *copy = g_memdup2(block, size);
    g_ptr_array_add(assembly->owned, copy);
    return copy;
}

static void run_step(Assembly *assembly, unsigned index)
{
    Step *step = assembly->steps->pdata[index];
    assembly->step = step;
    assembly->step_index = index;
    if (assembly->section != NO_SECTION)
        assembly->star = current_location(assembly);
    step->print = assembly->print;
    step->text_start = assembly->program->text->len;
    if (step->literal)
        assemble_literal(assembly);
    else if (step->operation && step->operation->instruction)
        assemble_instruction(assembly);
    else if (step->operation)
        step->operation->directive(assembly);
    step->text_end = assembly->program->text->len;
}

static void note_end(const Assembly *assembly, Step *step)
{
    step->end_section = assembly->section;
    step->end_location = assembly->section == NO_SECTION ? 0 : section_at(assembly, assembly->section)->location;
}

void add_step(Assembly *assembly, const Step *step)
{
    Step *kept = keep_block(assembly, step, sizeof *step);
    unsigned index = assembly->steps->len;
    if (index)
        note_end(assembly, assembly->steps->pdata[index - 1]);
    g_ptr_array_add(assembly->steps, kept);
    bool was_muted = assembly->muted;
    assembly->muted = true;
    run_step(assembly, index);
    assembly->muted = was_muted;
    if (index >= MOST_STEPS && !assembly->abandoned && !assembly->muted) {
        report_error(assembly, NULL, "more than 500,000 statements have been generated");
        assembly->abandoned = true;
    }
}

static void second_pass(Assembly *assembly)
{
    assembly->second_pass = true;
    assembly->section = NO_SECTION;
    assembly->pool = 0;
    assembly->usings = (Usings){0};
    assembly->print = (PrintOptions){0};
    g_array_set_size(assembly->pushed_usings, 0);
    g_array_set_size(assembly->pushed_prints, 0);
    for (unsigned i = 0; i < assembly->steps->len && !assembly->abandoned; i++) {
        run_step(assembly, i);
        /* A faulty statement may take other room than it did, which must not move those after it. */
        const Step *step = assembly->step;
        assembly->section = step->end_section;
        if (step->end_section != NO_SECTION)
            current_section(assembly)->location = step->end_location;
    }
}

static void add_instructions(Assembly *assembly)
{
    for (unsigned i = 0; i < INSTRUCTION_COUNT; i++) {
        Operation operation = {.instruction = &instructions[i]};
        g_hash_table_insert(assembly->operations, (char *)instructions[i].mnemonic,
                            keep_block(assembly, &operation, sizeof operation));
    }
    for (const ExtendedMnemonic *extended = extended_mnemonics; extended->mnemonic; extended++) {
        for (unsigned with_register = 0; with_register < 2; with_register++) {
            g_autofree char *name = g_strconcat(extended->mnemonic, with_register ? "R" : "", NULL);
            Operation operation = {NULL, &instructions[with_register ? INSTRUCTION_BCR : INSTRUCTION_BC], extended};
            g_hash_table_insert(assembly->operations, (char *)keep_string(assembly, name),
                                keep_block(assembly, &operation, sizeof operation));
        }
    }
}

static void assembly_init(Assembly *assembly, const char *name, const AssemblerOptions *options)
{
    *assembly = (Assembly){
        .program = program_new(name),
        .options = options,
        .reader = {g_string_chunk_new(1 << 16), g_ptr_array_new_with_free_func(statement_free), g_ptr_array_new()},
        .owned = g_ptr_array_new_with_free_func(g_free),
        .operations = g_hash_table_new(g_str_hash, g_str_equal),
        .steps = g_ptr_array_new(),
        .symbols = g_hash_table_new(g_str_hash, g_str_equal),
        .symbol_order = g_ptr_array_new_with_free_func(symbol_free),
        .waiting_equates = g_array_new(false, false, sizeof(unsigned)),
        .sections = g_ptr_array_new_with_free_func(g_free),
        .sections_by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .section = NO_SECTION,
        .first_section = NO_SECTION,
        .pools = g_ptr_array_new_with_free_func(pool_free),
        .pushed_usings = g_array_new(false, false, sizeof(Usings)),
        .pushed_prints = g_array_new(false, false, sizeof(PrintOptions)),
    };
    assembly->reader.source = assembly->program->name;
    for (const char *const *folder = options->folders; folder && *folder; folder++)
        g_ptr_array_add(assembly->reader.folders, (char *)*folder);
    add_instructions(assembly);
    add_directives(assembly);
}

static void assembly_clear(Assembly *assembly)
{
    g_string_chunk_free(assembly->reader.strings);
    g_ptr_array_unref(assembly->reader.statements);
    g_ptr_array_unref(assembly->reader.folders);
    g_ptr_array_unref(assembly->owned);
    g_hash_table_unref(assembly->operations);
    g_ptr_array_unref(assembly->steps);
    g_hash_table_unref(assembly->symbols);
    g_ptr_array_unref(assembly->symbol_order);
    g_array_unref(assembly->waiting_equates);
    g_ptr_array_unref(assembly->sections);
    g_hash_table_unref(assembly->sections_by_name);
    g_ptr_array_unref(assembly->pools);
    g_array_unref(assembly->pushed_usings);
    g_array_unref(assembly->pushed_prints);
}

static void collect_symbols(Assembly *assembly)
{
    Program *program = assembly->program;
    for (unsigned i = 0; i < assembly->symbol_order->len; i++) {
        const Symbol *symbol = assembly->symbol_order->pdata[i];
        int index = value_section(symbol->value);
        ExternalKind kind = index == NO_SECTION ? EXTERNAL_DUMMY : section_at(assembly, index)->kind;
        ProgramSymbol kept = {
            .name = g_string_chunk_insert(program->strings, symbol->name),
            .value = value_address(assembly, symbol->value),
            .length = symbol->attributes.length,
            .is_address = kind == EXTERNAL_SECTION || kind == EXTERNAL_PRIVATE,
        };
        g_array_append_val(program->symbols, kept);
    }
}

static int compare_diagnostics(const void *a, const void *b)
{
    return (int)((const Diagnostic *)a)->statement - (int)((const Diagnostic *)b)->statement;
}

static void run_passes(Assembly *assembly, const char *text)
{
    g_autoptr(GPtrArray) statements = g_ptr_array_new();
    read_statements(&assembly->reader, text, assembly->program->name, statements);
    expand_source(assembly, statements);
    if (assembly->steps->len)
        note_end(assembly, assembly->steps->pdata[assembly->steps->len - 1]);
    resolve_waiting_equates(assembly);
    place_sections(assembly);
    second_pass(assembly);
    collect_externals(assembly);
    collect_symbols(assembly);
}

Program *assemble(const char *text, const char *name, const AssemblerOptions *options)
{
    static const AssemblerOptions defaults = {0};
    Assembly assembly;
    assembly_init(&assembly, name, options ? options : &defaults);
    g_autoptr(GError) error = NULL;
    if (assembly.options->code_page)
        assembly.code_page = *assembly.options->code_page;
    else if (!code_page_init(&assembly.code_page, "037", &error))
        add_diagnostic(&assembly, name, (Place){1, 1}, true, error->message);

    if (text[strspn(text, " \t\n\f")] == '\0')
        add_diagnostic(&assembly, name, (Place){1, 1}, true, "the source is empty");
    else if (!error)
        run_passes(&assembly, text);
    Program *program = assembly.program;
    g_array_sort(program->diagnostics, compare_diagnostics);
    if (assembly.options->listing)
        program->listing = make_listing(&assembly);
    assembly_clear(&assembly);
    return program;
}

Program *assemble_file(const char *path, const AssemblerOptions *options, GError **error)
{
    g_autofree char *text = source_read(path, error);
    if (!text)
        return NULL;
    AssemblerOptions own = options ? *options : (AssemblerOptions){0};
    g_autofree char *beside = g_path_get_dirname(path);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, beside);
    if (own.folders)
        g_strv_builder_addv(builder, (const char **)own.folders);
    g_auto(GStrv) folders = g_strv_builder_end(builder);
    own.folders = (const char *const *)folders;
    return assemble(text, path, &own);
}
