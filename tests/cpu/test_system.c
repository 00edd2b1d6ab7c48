/* system.asm, against the codes that the architecture calls for and against Hercules. */
#include "base/bytes.h"
#include "base/files.h"
#include "base/text.h"
#include "support/peers.h"

enum { CARD_EVENT = 22, EVENT_REGISTER = 0x10 };
enum { CARD = 80, CASES = 30, CARD_LENGTH_CODE = 9, CARD_CODE = 10, CARD_EXPECTED = 12, CARD_RECORD = 72 };

static GBytes *read_cards(Rig *rig, const char *name)
{
    GBytes *cards = file_read(rig_path(rig, name), MEBIBYTES(1), NULL);
    assert_int_equal(g_bytes_get_size(cards), CASES * CARD);
    return cards;
}

static GBytes *run_here(Rig *rig)
{
    rig_cli(rig, 0, WORDS("asm", rig_source(rig, "tests/cpu/system.asm"), "--deck", "system.deck"));
    rig_build(
        rig,
        "'storage': '2M', 'devices': [{'address': '00C', 'type': '2540R', 'file': 'system.deck', 'format': 'ebcdic'},"
        "{'address': '00D', 'type': '2540P', 'file': 'ours.deck', 'format': 'ebcdic'}]");
    rig_input(rig, "load", "00C");
    rig_run_for(rig, SECONDS(60));
    assert_true(machine_halted(rig->machine));
    return read_cards(rig, "ours.deck");
}

static const uint8_t *card(GBytes *cards, size_t index)
{
    return (const uint8_t *)g_bytes_get_data(cards, NULL) + index * CARD;
}

static void each_case_gets_its_interruption(void **state)
{
    g_autoptr(GBytes) cards = run_here(*state);
    for (size_t i = 0; i < CASES; i++)
        if (load_be16(card(cards, i) + CARD_CODE) != load_be16(card(cards, i) + CARD_EXPECTED))
            fail_msg("case %zu has code %04X", i + 1, load_be16(card(cards, i) + CARD_CODE));
}

/* When an instruction cannot be fetched, which here is when the PSW is at X'5FFE', its length is unpredictable. */
static char *comparable(const uint8_t *record)
{
    uint8_t copy[CARD_RECORD];
    memcpy(copy, record, sizeof copy);
    if (load_be32(copy + 4) == 0x5FFE)
        copy[CARD_LENGTH_CODE] = 0;
    return text_from_bytes(copy, sizeof copy);
}

static void hercules_agrees(void **state)
{
    Rig *rig = *state;
    rig_need("hercules");
    g_autoptr(GBytes) ours = run_here(rig);
    rig_write_text(rig, "theirs.deck", "");
    rig_hercules(rig, "000C 3505 system.deck ebcdic eof\n000D 3525 theirs.deck ebcdic\n");
    g_autoptr(GBytes) theirs = read_cards(rig, "theirs.deck");
    unsigned differences = 0;
    for (size_t i = 0; i < CASES; i++) {
        g_autofree char *here = comparable(card(ours, i));
        g_autofree char *there = comparable(card(theirs, i));
        /* Hercules does not record the alteration of a register, which Figure 21 has. */
        if (card(ours, i)[CARD_EVENT] != EVENT_REGISTER && !g_str_equal(here, there) && ++differences)
            print_error("case %zu:\n  here     %s\n  Hercules %s\n", i + 1, here, there);
    }
    assert_int_equal(differences, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(each_case_gets_its_interruption), RIG_TEST(hercules_agrees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
