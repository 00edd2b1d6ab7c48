/* Sections, the location counter, the text put in them, and the symbols that name places in them. */
#include "asm/assembly_private.h"
#include "base/files.h"

#include <string.h>

enum { MOST_EXTERNALS = 0x7FFF };
/* ORG lets a short source overlay the same storage without end. */
#define MOST_TEXT MEBIBYTES(32)

Section *section_at(const Assembly *assembly, int index)
{
    return assembly->sections->pdata[index];
}

static bool holds_text(const Section *section)
{
    return section->kind == EXTERNAL_SECTION || section->kind == EXTERNAL_PRIVATE;
}

uint16_t section_number(Assembly *assembly, Section *section)
{
    if (!section->number && assembly->external_count < MOST_EXTERNALS)
        section->number = ++assembly->external_count;
    if (!section->number)
        report_error(assembly, NULL, "there are more than %d external symbols", MOST_EXTERNALS);
    return section->number;
}

int section_named(Assembly *assembly, const char *name, ExternalKind kind, bool is_dsect)
{
    /* A V-type constant for a name that WXTRN has declared is the same external symbol. */
    char *key =
        g_strdup_printf("%c%s", is_dsect ? 'z' : 'a' + (kind == EXTERNAL_WEAK ? EXTERNAL_REFERENCE : kind), name);
    void *found = NULL;
    if (g_hash_table_lookup_extended(assembly->sections_by_name, key, NULL, &found)) {
        g_free(key);
    } else {
        found = GINT_TO_POINTER(assembly->sections->len);
        g_hash_table_insert(assembly->sections_by_name, key, found);
        Section section = {.name = name, .kind = kind, .is_dsect = is_dsect, .alignment = DOUBLEWORD};
        g_ptr_array_add(assembly->sections, g_memdup2(&section, sizeof section));
    }
    if (!is_dsect)
        section_number(assembly, section_at(assembly, GPOINTER_TO_INT(found)));
    return GPOINTER_TO_INT(found);
}

void section_enter(Assembly *assembly, int index)
{
    assembly->section = index;
    if (assembly->first_section == NO_SECTION && holds_text(section_at(assembly, index)))
        assembly->first_section = index;
}

Section *current_section(Assembly *assembly)
{
    if (assembly->section == NO_SECTION)
        section_enter(assembly, section_named(assembly, "", EXTERNAL_PRIVATE, false));
    return section_at(assembly, assembly->section);
}

Value current_location(Assembly *assembly)
{
    uint32_t location = current_section(assembly)->location;
    return value_in_section(assembly->section, location);
}

bool generating(Assembly *assembly)
{
    return assembly->second_pass && !assembly->abandoned && holds_text(current_section(assembly));
}

void set_location(Assembly *assembly, uint64_t location)
{
    Section *section = current_section(assembly);
    if (section->origin + location > ADDRESS_LIMIT) {
        report_error(assembly, NULL, "the location counter passes X'FFFFFF'");
        return;
    }
    section->location = location;
    if (!assembly->second_pass)
        section->size = MAX(section->size, location);
}

void reserve(Assembly *assembly, uint64_t length)
{
    set_location(assembly, current_section(assembly)->location + length);
}

static void add_text(Assembly *assembly, const uint8_t *bytes, uint32_t length)
{
    Program *program = assembly->program;
    const Section *section = current_section(assembly);
    const Operation *operation = assembly->step->operation;
    TextRun run = {section->origin + section->location, length, program->text->len, section->number,
                   operation && operation->instruction};
    g_byte_array_append(program->text, bytes, length);
    TextRun *last = program->runs->len ? &g_array_index(program->runs, TextRun, program->runs->len - 1) : NULL;
    if (last && last->address + last->length == run.address && last->section == run.section &&
        last->instructions == run.instructions)
        last->length += length;
    else
        g_array_append_val(program->runs, run);
    if (program->text->len > MOST_TEXT) {
        report_error(assembly, NULL, "more than 32 MiB of text has been generated");
        assembly->abandoned = true;
    }
}

void emit(Assembly *assembly, const uint8_t *bytes, uint32_t length)
{
    const Section *section = current_section(assembly);
    if (length && generating(assembly) && section->location + length <= section->size)
        add_text(assembly, bytes, length);
    reserve(assembly, length);
}

void align(Assembly *assembly, unsigned boundary, bool with_zeros)
{
    static const uint8_t zeros[DOUBLEWORD] = {0};
    unsigned gap = -current_section(assembly)->location % boundary;
    if (with_zeros)
        emit(assembly, zeros, gap);
    else
        reserve(assembly, gap);
}

void mark_location(Assembly *assembly)
{
    assembly->star = current_location(assembly);
    assembly->step->has_location = true;
    assembly->step->location = value_address(assembly, assembly->star);
    assembly->step->text_start = assembly->program->text->len;
}

void place_sections(Assembly *assembly)
{
    Program *program = assembly->program;
    program->start = assembly->first_section == NO_SECTION ? 0 : section_at(assembly, assembly->first_section)->origin;
    program->entry = program->end = program->start;
    for (unsigned i = 0; i < assembly->sections->len; i++) {
        Section *section = section_at(assembly, (int)i);
        section->location = 0;
        if (!holds_text(section))
            continue;
        section->origin = (program->end + DOUBLEWORD - 1) & -DOUBLEWORD;
        section->size = MIN(section->size, ADDRESS_LIMIT - section->origin);
        program->end = section->origin + section->size;
    }
}

static int compare_externals(const void *a, const void *b)
{
    const ExternalSymbol *first = a;
    const ExternalSymbol *second = b;
    if (first->number != second->number)
        return first->number - second->number;
    return (first->kind == EXTERNAL_ENTRY) - (second->kind == EXTERNAL_ENTRY);
}

void collect_externals(Assembly *assembly)
{
    Program *program = assembly->program;
    for (unsigned i = 0; i < assembly->sections->len; i++) {
        const Section *section = section_at(assembly, (int)i);
        ExternalSymbol external = {g_string_chunk_insert(program->strings, section->name),
                                   section->kind,
                                   section->number,
                                   section->origin,
                                   section->size,
                                   section->alignment};
        if (section->number)
            g_array_append_val(program->externals, external);
    }
    g_array_sort(program->externals, compare_externals);
}

Symbol *find_symbol(const Assembly *assembly, const char *name)
{
    return g_hash_table_lookup(assembly->symbols, name);
}

void symbol_free(void *symbol)
{
    g_array_unref(((Symbol *)symbol)->references);
    g_free(symbol);
}

void define_symbol(Assembly *assembly, const char *name, const char *at, Value value, Attributes attributes)
{
    Symbol *symbol = find_symbol(assembly, name);
    if (symbol && symbol->step != assembly->step_index) {
        const Step *step = assembly->steps->pdata[symbol->step];
        const Statement *statement = step->call ? step->call : step->model;
        report_error(assembly, at, "%s is already defined, at %s:%u", name, statement->file, statement->line);
    }
    if (symbol || assembly->second_pass)
        return;
    symbol = g_new(Symbol, 1);
    *symbol =
        (Symbol){name, value, attributes, assembly->step_index, false, g_array_new(false, false, sizeof(unsigned))};
    g_hash_table_insert(assembly->symbols, (char *)name, symbol);
    g_ptr_array_add(assembly->symbol_order, symbol);
}

const char *label_name(Assembly *assembly)
{
    Scanner scanner = {assembly, assembly->step->label};
    if (!*scanner.at)
        return NULL;
    if (scanner.at[symbol_span(scanner.at)])
        scan_fail(&scanner, scanner.at + symbol_span(scanner.at),
                  "\"%.64s\" is not a symbol, which is a letter followed by letters and digits", scanner.at);
    return scan_name(&scanner);
}

void define_label(Assembly *assembly, Attributes attributes)
{
    const char *name = label_name(assembly);
    if (name)
        define_symbol(assembly, name, assembly->step->label, assembly->star, attributes);
}
