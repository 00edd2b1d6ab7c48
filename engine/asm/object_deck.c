#include "asm/object_deck.h"

#include "asm/assembler.h"
#include "base/bytes.h"
#include "media/tape_image.h"

/* Offsets in a card. */
enum { CARD_TYPE = 1, CARD_ADDRESS = 5, CARD_COUNT = 10, CARD_NUMBER = 14, CARD_DATA = 16, CARD_SEQUENCE = 72 };

enum {
    OBJECT_MARK = 0x02,
    MOST_DATA = CARD_SEQUENCE - CARD_DATA,
    NAME_LENGTH = 8,
    ESD_ITEM = 16,
    RLD_ITEM = 8,
    LOW_LOADER = 0x200,
    LOADER_ROOM = 0x400,
    LARGEST_ADDRESS = 0xFFFFFF,
};

typedef struct {
    GByteArray *cards;
    CodePage page;
} Deck;

static void put_text(const Deck *deck, uint8_t *to, const char *text)
{
    for (; *text; text++)
        *to++ = code_page_encode(&deck->page, (uint8_t)*text);
}

static void put_address(uint8_t *to, uint32_t address)
{
    to[0] = address >> 16;
    store_be16(to + 1, address);
}

/* The card is good until the next is added. */
static uint8_t *add_card(Deck *deck, const char *type)
{
    size_t offset = deck->cards->len;
    g_byte_array_set_size(deck->cards, offset + OBJECT_CARD_LENGTH);
    uint8_t *card = memset(deck->cards->data + offset, EBCDIC_BLANK, OBJECT_CARD_LENGTH);
    card[0] = OBJECT_MARK;
    put_text(deck, card + CARD_TYPE, type);
    char sequence[16];
    g_snprintf(sequence, sizeof sequence, "%08zu", offset / OBJECT_CARD_LENGTH + 1);
    put_text(deck, card + CARD_SEQUENCE, sequence);
    return card;
}

/* Room for an item on the last card, which is of that type already unless `fresh`; or else on a new one. */
static uint8_t *add_item(Deck *deck, const char *type, unsigned length, bool fresh, uint8_t **card)
{
    *card = fresh ? NULL : deck->cards->data + deck->cards->len - OBJECT_CARD_LENGTH;
    unsigned used = *card ? load_be16(*card + CARD_COUNT) : 0;
    if (!*card || used + length > MOST_DATA) {
        *card = add_card(deck, type);
        used = 0;
    }
    store_be16(*card + CARD_COUNT, used + length);
    return *card + CARD_DATA + used;
}

static bool add_externals(Deck *deck, const Program *program, bool names_matter, GError **error)
{
    for (unsigned i = 0; i < program->externals->len; i++) {
        const ExternalSymbol *external = &g_array_index(program->externals, ExternalSymbol, i);
        if (names_matter && strlen(external->name) > NAME_LENGTH)
            return fail(error, "%s: the external name %s is longer than the %d characters that an object deck holds",
                        program->name, external->name, NAME_LENGTH);
        uint8_t *card = NULL;
        uint8_t *item = add_item(deck, "ESD", ESD_ITEM, i == 0, &card);
        g_autofree char *name = g_strndup(external->name, NAME_LENGTH);
        put_text(deck, item, name);
        item[8] = external->kind;
        put_address(item + 9, external->address);
        if (external->kind == EXTERNAL_DUMMY)
            item[12] = external->alignment - 1;
        if (external->kind != EXTERNAL_REFERENCE && external->kind != EXTERNAL_WEAK)
            put_address(item + 13, external->kind == EXTERNAL_ENTRY ? external->number : external->length);
        bool numbered = card[CARD_NUMBER] != EBCDIC_BLANK || card[CARD_NUMBER + 1] != EBCDIC_BLANK;
        if (external->kind != EXTERNAL_ENTRY && !numbered)
            store_be16(card + CARD_NUMBER, external->number);
    }
    return true;
}

static void add_text(Deck *deck, const Program *program)
{
    const TextRun *last = NULL;
    for (unsigned i = 0; i < program->runs->len; i++) {
        const TextRun *run = &g_array_index(program->runs, TextRun, i);
        bool fresh = !last || last->section != run->section || last->address + last->length != run->address;
        for (uint32_t j = 0; j < run->length; j++) {
            uint8_t *card = NULL;
            uint8_t *item = add_item(deck, "TXT", 1, fresh && j == 0, &card);
            *item = program->text->data[run->offset + j];
            if (item == card + CARD_DATA) {
                put_address(card + CARD_ADDRESS, run->address + j);
                store_be16(card + CARD_NUMBER, run->section);
            }
        }
        last = run;
    }
}

static void add_relocations(Deck *deck, const Program *program)
{
    for (unsigned i = 0; i < program->relocations->len; i++) {
        const Relocation *relocation = &g_array_index(program->relocations, Relocation, i);
        uint8_t *card = NULL;
        uint8_t *item = add_item(deck, "RLD", RLD_ITEM, i == 0, &card);
        store_be16(item, relocation->target);
        store_be16(item + 2, relocation->section);
        item[4] = relocation->kind << 4 | (relocation->length - 1) << 2 | relocation->subtract << 1;
        put_address(item + 5, relocation->address);
    }
}

static bool add_module(GByteArray *cards, const Program *program, bool names_matter, GError **error)
{
    Deck deck = {cards};
    if (!code_page_init(&deck.page, "037", error) || !add_externals(&deck, program, names_matter, error))
        return false;
    add_text(&deck, program);
    add_relocations(&deck, program);
    uint8_t *card = add_card(&deck, "END");
    if (program->entry_section) {
        put_address(card + CARD_ADDRESS, program->entry);
        store_be16(card + CARD_NUMBER, program->entry_section);
    }
    return true;
}

GBytes *object_deck(const Program *program, GError **error)
{
    g_autoptr(GByteArray) cards = g_byte_array_new();
    g_byte_array_append(cards, program->punched->data, program->punched->len);
    return add_module(cards, program, true, error) ? g_byte_array_free_to_bytes(g_steal_pointer(&cards)) : NULL;
}

static const ExternalSymbol *find_external(const Program *program, uint16_t number, const char *defined_name)
{
    for (unsigned i = 0; i < program->externals->len; i++) {
        const ExternalSymbol *external = &g_array_index(program->externals, ExternalSymbol, i);
        bool defines = external->kind == EXTERNAL_SECTION || external->kind == EXTERNAL_ENTRY;
        if (defined_name ? defines && strcmp(external->name, defined_name) == 0
                         : external->number == number && external->kind != EXTERNAL_ENTRY)
            return external;
    }
    return NULL;
}

static void add_to_constant(Program *program, const Relocation *relocation, uint32_t amount)
{
    for (unsigned i = program->runs->len; i-- > 0;) {
        const TextRun *run = &g_array_index(program->runs, TextRun, i);
        if (relocation->address < run->address || relocation->address + relocation->length > run->address + run->length)
            continue;
        uint8_t *constant = program->text->data + run->offset + (relocation->address - run->address);
        uint64_t carry = relocation->subtract ? -amount : amount;
        for (unsigned j = relocation->length; j-- > 0; carry >>= 8) {
            carry += constant[j];
            constant[j] = carry;
        }
        return;
    }
}

bool program_link(Program *program, GError **error)
{
    for (unsigned i = 0; i < program->relocations->len; i++) {
        Relocation *relocation = &g_array_index(program->relocations, Relocation, i);
        const ExternalSymbol *target = find_external(program, relocation->target, NULL);
        if (target && (target->kind == EXTERNAL_SECTION || target->kind == EXTERNAL_PRIVATE))
            continue;
        const ExternalSymbol *definition = target ? find_external(program, 0, target->name) : NULL;
        if (!definition && target && target->kind == EXTERNAL_WEAK)
            continue;
        if (!definition)
            return fail(error, "%s: the constant at %06X refers to %s, which only a linkage editor could supply",
                        program->name, relocation->address, target ? target->name : "the dummy sections' length");
        add_to_constant(program, relocation, definition->address);
        relocation->kind = RELOCATE_A;
        relocation->target = definition->number;
    }
    return true;
}

/* A program that has constants at location 0, and names no other entry point, starts with that PSW. */
static bool starts_with_psw(const Program *program)
{
    bool constant = false;
    for (unsigned i = 0; i < program->runs->len; i++) {
        const TextRun *run = &g_array_index(program->runs, TextRun, i);
        if (run->address == 0)
            constant = !run->instructions;
    }
    return constant && program->entry == 0;
}

/* The loader goes below the program if there is room, and otherwise after it. */
static GBytes *loader_for(const Program *program, GError **error)
{
    uint32_t origin =
        program->start >= LOW_LOADER + LOADER_ROOM ? LOW_LOADER : (MAX(program->end, LOW_LOADER) + 7) & ~7U;
    if (origin + LOADER_ROOM > LARGEST_ADDRESS)
        return fail_null(error, "%s: the program leaves no room for its loader", program->name);
    g_autofree char *text = g_strdup_printf("ORIGIN EQU %u\nENTRY EQU %u\nOWNPSW EQU %d\n%s", origin, program->entry,
                                            starts_with_psw(program), built_in_source("loader.asm"));
    g_autoptr(Program) loader = assemble(text, "loader.asm", NULL);
    return program_check(loader, error) ? program_image(loader) : NULL;
}

GBytes *self_loading_deck(const Program *program, GError **error)
{
    if (program->runs->len == 0)
        return fail_null(error, "%s: there is nothing to load: it has no instructions or constants", program->name);
    g_autoptr(GByteArray) text = g_byte_array_append(g_byte_array_new(), program->text->data, program->text->len);
    g_autoptr(GArray) relocations = g_array_copy(program->relocations);
    Program linked = *program;
    linked.text = text;
    linked.relocations = relocations;
    g_autoptr(GBytes) loader = program_link(&linked, error) ? loader_for(program, error) : NULL;
    if (!loader)
        return NULL;
    g_autoptr(GByteArray) cards = g_bytes_unref_to_array(g_steal_pointer(&loader));
    return add_module(cards, &linked, false, error) ? g_byte_array_free_to_bytes(g_steal_pointer(&cards)) : NULL;
}

bool self_loading_tape_write(const Program *program, const char *path, GError **error)
{
    g_autoptr(GBytes) deck = self_loading_deck(program, error);
    if (!deck)
        return false;
    g_autoptr(TapeImage) tape = tape_image_new();
    const uint8_t *cards = g_bytes_get_data(deck, NULL);
    for (size_t at = 0; at < g_bytes_get_size(deck); at += OBJECT_CARD_LENGTH) {
        if (!tape_image_append(tape, cards + at, OBJECT_CARD_LENGTH, error))
            return false;
    }
    for (unsigned marks = 0; marks < 2; marks++) {
        if (!tape_image_append(tape, NULL, 0, error))
            return false;
    }
    return tape_image_export(tape, path, NULL, NULL, error);
}
