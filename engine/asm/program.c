#include "asm/program.h"

#include <string.h>

Program *program_new(const char *name)
{
    Program *program = g_new0(Program, 1);
    program->strings = g_string_chunk_new(4096);
    program->name = g_string_chunk_insert(program->strings, name);
    program->diagnostics = g_array_new(false, false, sizeof(Diagnostic));
    program->text = g_byte_array_new();
    program->runs = g_array_new(false, false, sizeof(TextRun));
    program->symbols = g_array_new(false, false, sizeof(ProgramSymbol));
    program->externals = g_array_new(false, false, sizeof(ExternalSymbol));
    program->relocations = g_array_new(false, false, sizeof(Relocation));
    program->punched = g_byte_array_new();
    return program;
}

void program_free(Program *program)
{
    if (!program)
        return;
    g_array_unref(program->diagnostics);
    g_byte_array_unref(program->text);
    g_array_unref(program->runs);
    g_array_unref(program->symbols);
    g_array_unref(program->externals);
    g_array_unref(program->relocations);
    g_byte_array_unref(program->punched);
    g_free(program->listing);
    g_string_chunk_free(program->strings);
    g_free(program);
}

char *program_report(const Program *program)
{
    GString *report = g_string_new(NULL);
    for (unsigned i = 0; i < program->diagnostics->len; i++) {
        const Diagnostic *each = &g_array_index(program->diagnostics, Diagnostic, i);
        g_string_append_printf(report, "%s%s:%u:%u: %s: %s", i ? "\n" : "", each->file, each->line, each->column,
                               each->is_error ? "error" : "warning", each->message);
    }
    return g_string_free(report, false);
}

bool program_check(const Program *program, GError **error)
{
    for (unsigned i = 0; i < program->diagnostics->len; i++) {
        if (g_array_index(program->diagnostics, Diagnostic, i).is_error) {
            g_autofree char *report = program_report(program);
            return fail(error, "%s", report);
        }
    }
    return true;
}

const ProgramSymbol *program_symbol(const Program *program, const char *name)
{
    for (unsigned i = 0; i < program->symbols->len; i++) {
        const ProgramSymbol *symbol = &g_array_index(program->symbols, ProgramSymbol, i);
        if (strcmp(symbol->name, name) == 0)
            return symbol;
    }
    return NULL;
}

GBytes *program_image(const Program *program)
{
    size_t size = program->end - program->start;
    uint8_t *image = g_malloc0(size + 1);
    for (unsigned i = 0; i < program->runs->len; i++) {
        const TextRun *run = &g_array_index(program->runs, TextRun, i);
        memcpy(image + (run->address - program->start), program->text->data + run->offset, run->length);
    }
    return g_bytes_new_take(image, size);
}
