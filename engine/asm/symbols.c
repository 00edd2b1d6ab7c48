#include "asm/symbols.h"

#include <string.h>

enum {
    MOST_PROGRAMS = 8,
    LONGEST_SIGNATURE = 128,
    LOAD_ALIGNMENT = 8,
};

typedef struct {
    char *name;
    uint32_t address;
} Label;

typedef struct {
    char *name;
    GArray *labels; /* by address */
    uint32_t start, end;
    GBytes *signature; /* its longest stretch of instructions, which no loader alters */
    uint32_t signature_address;
    bool found;
    uint32_t offset; /* from where it was assembled to where it is */
} Names;

struct Symbols {
    GPtrArray *programs; /* of Names, the latest first */
};

static void names_free(void *data)
{
    Names *names = data;
    for (unsigned i = 0; i < names->labels->len; i++)
        g_free(g_array_index(names->labels, Label, i).name);
    g_array_unref(names->labels);
    g_bytes_unref(names->signature);
    g_free(names->name);
    g_free(names);
}

Symbols *symbols_new(void)
{
    Symbols *symbols = g_new(Symbols, 1);
    symbols->programs = g_ptr_array_new_with_free_func(names_free);
    return symbols;
}

void symbols_free(Symbols *symbols)
{
    if (symbols)
        g_ptr_array_unref(symbols->programs);
    g_free(symbols);
}

static int compare_labels(const void *a, const void *b)
{
    return (int)((const Label *)a)->address - (int)((const Label *)b)->address;
}

static void take_signature(Names *names, const Program *program)
{
    TextRun best = {0};
    for (unsigned i = 0; i < program->runs->len; i++) {
        TextRun run = g_array_index(program->runs, TextRun, i);
        if (run.instructions != best.instructions ? run.instructions : run.length > best.length)
            best = run;
    }
    names->signature = g_bytes_new(best.length ? program->text->data + best.offset : NULL,
                                   MIN(best.length, (uint32_t)LONGEST_SIGNATURE));
    names->signature_address = best.address;
}

void symbols_add(Symbols *symbols, const Program *program)
{
    Names *names = g_new0(Names, 1);
    *names = (Names){.name = g_strdup(program->name), .start = program->start, .end = program->end};
    names->labels = g_array_new(false, false, sizeof(Label));
    for (unsigned i = 0; i < program->symbols->len; i++) {
        const ProgramSymbol *symbol = &g_array_index(program->symbols, ProgramSymbol, i);
        if (symbol->is_address)
            g_array_append_vals(names->labels, &(Label){g_strdup(symbol->name), symbol->value}, 1);
    }
    g_array_sort(names->labels, compare_labels);
    take_signature(names, program);

    for (unsigned i = symbols->programs->len; i-- > 0;) {
        const Names *old = symbols->programs->pdata[i];
        if (i >= MOST_PROGRAMS - 1 || strcmp(old->name, names->name) == 0)
            g_ptr_array_remove_index(symbols->programs, i);
    }
    g_ptr_array_insert(symbols->programs, 0, names);
}

static bool locate(Names *names, const uint8_t *storage, uint32_t size)
{
    size_t length = 0;
    const uint8_t *signature = g_bytes_get_data(names->signature, &length);
    if (length == 0 || length > size)
        return false;
    uint32_t last = size - length;
    names->offset = 0;
    if (names->signature_address <= last && memcmp(storage + names->signature_address, signature, length) == 0)
        return true;
    /* From the top down, since a loader's buffers, which may hold a copy, usually lie below what it loads. */
    for (int64_t at = last - ((last - names->signature_address) % LOAD_ALIGNMENT); at >= 0 && at <= last;
         at -= LOAD_ALIGNMENT) {
        if (storage[at] == signature[0] && memcmp(storage + at, signature, length) == 0) {
            names->offset = at - names->signature_address;
            return true;
        }
    }
    return false;
}

void symbols_locate(Symbols *symbols, const uint8_t *storage, uint32_t size)
{
    for (unsigned i = 0; i < symbols->programs->len; i++) {
        Names *names = symbols->programs->pdata[i];
        names->found = locate(names, storage, size);
    }
}

/* The last label at or before the address, and how far before. */
static const Label *nearest(const Symbols *symbols, uint32_t address, uint32_t *distance)
{
    for (unsigned i = 0; i < symbols->programs->len; i++) {
        const Names *names = symbols->programs->pdata[i];
        uint32_t assembled = address - names->offset;
        if (!names->found || assembled < names->start || assembled >= names->end)
            continue;
        for (unsigned j = names->labels->len; j-- > 0;) {
            const Label *label = &g_array_index(names->labels, Label, j);
            if (label->address <= assembled) {
                *distance = assembled - label->address;
                return label;
            }
        }
    }
    return NULL;
}

const char *symbols_label(const Symbols *symbols, uint32_t address)
{
    uint32_t distance = 0;
    const Label *label = nearest(symbols, address, &distance);
    return label && distance == 0 ? label->name : NULL;
}

char *symbols_describe(const Symbols *symbols, uint32_t address)
{
    uint32_t distance = 0;
    const Label *label = nearest(symbols, address, &distance);
    if (!label)
        return NULL;
    return distance ? g_strdup_printf("%s+%u", label->name, distance) : g_strdup(label->name);
}

bool symbols_find(const Symbols *symbols, const char *name, uint32_t *address)
{
    for (unsigned i = 0; i < symbols->programs->len; i++) {
        const Names *names = symbols->programs->pdata[i];
        for (unsigned j = 0; names->found && j < names->labels->len; j++) {
            const Label *label = &g_array_index(names->labels, Label, j);
            if (g_ascii_strcasecmp(label->name, name) == 0) {
                *address = label->address + names->offset;
                return true;
            }
        }
    }
    return false;
}
