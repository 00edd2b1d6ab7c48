#include "support/rig_asm.h"

#include "asm/object_deck.h"
#include "base/text.h"

static Program *assemble_or_fail(const char *source)
{
    g_autoptr(GError) error = NULL;
    Program *program = assemble(source, "source", NULL);
    if (!program_check(program, &error) || !program_link(program, &error))
        fail_msg("%s", error->message);
    return program;
}

Program *rig_assemble(Rig *rig, const char *source)
{
    Program *program = assemble_or_fail(source);
    for (unsigned i = 0; i < program->runs->len; i++) {
        const TextRun *run = &g_array_index(program->runs, TextRun, i);
        g_autofree char *hex = text_from_bytes(program->text->data + run->offset, run->length);
        rig_store(rig, run->address, hex);
    }
    return program;
}

const char *rig_assemble_deck(Rig *rig, const char *name, const char *source)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Program) program = assemble_or_fail(source);
    g_autoptr(GBytes) deck = self_loading_deck(program, &error);
    if (!deck)
        fail_msg("%s", error->message);
    return rig_write(rig, name, g_bytes_get_data(deck, NULL), g_bytes_get_size(deck));
}

uint32_t address_of(const Program *program, const char *name)
{
    const ProgramSymbol *symbol = program_symbol(program, name);
    if (!symbol)
        fail_msg("the program has no symbol %s", name);
    return symbol ? symbol->value : 0;
}
