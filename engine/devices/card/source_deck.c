/* Assembler source put in a hopper becomes the deck that it assembles to. */
#include "asm/assembler.h"
#include "asm/object_deck.h"
#include "base/text.h"
#include "devices/card/card_unit_private.h"

static bool has_source_extension(const char *path)
{
    static const char *const extensions[] = {".asm", ".alc", ".bal", ".mlc", ".s", NULL};
    const char *dot = strrchr(path, '.');
    g_autofree char *extension = g_ascii_strdown(dot ? dot : "", -1);
    return g_strv_contains(extensions, extension);
}

/* Source that follows job control is on its way to an assembler in the machine. */
static bool follows_job_control(const CardUnit *unit, const Hopper *hopper)
{
    if (hopper_empty(hopper))
        return false;
    const Deck *last = hopper_deck(hopper, hopper->decks->len - 1);
    Card card;
    deck_card(last, deck_count(last) - 1, &card);
    g_autoptr(GString) text = g_string_new(NULL);
    card_append_text(&card, CARD_COLUMNS, &unit->page, '.', text);
    return g_str_has_prefix(text->str, "//");
}

bool card_unit_takes_as_source(const CardUnit *unit, int feed, const char *path)
{
    if (unit->figures->columns != CARD_COLUMNS || !has_source_extension(path) ||
        follows_job_control(unit, &unit->feeds[feed].hopper))
        return false;
    g_autofree char *text = text_read(path, DECK_MOST_BYTES, NULL);
    return text && !g_str_has_prefix(text, "//");
}

bool card_unit_load_source(CardUnit *unit, int feed, const char *path, const CodePage *page, GError **error)
{
    g_autoptr(Program) program = assemble_file(path, &(AssemblerOptions){.code_page = page}, error);
    if (!program)
        return false;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GBytes) cards = program_check(program, &cause) ? self_loading_deck(program, &cause) : NULL;
    if (!cards)
        return fail(error, "%s\nTo have the source read as cards, mount it with format=text", cause->message);

    g_auto(Deck) deck = {0};
    g_autofree char *name = g_path_get_basename(path);
    deck_init(&deck, name, cards, CARD_COLUMNS, page);
    if (!card_unit_load_deck(unit, feed, &deck, error))
        return false;
    Installation *installation = unit->record.device.installation;
    symbols_add(installation->symbols, program);
    g_autofree char *warnings = program_report(program);
    if (*warnings)
        installation_notify(installation, "%s", warnings);
    return true;
}
