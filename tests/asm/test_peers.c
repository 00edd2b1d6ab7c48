/* Our assembler against IBM's under OS/VS1, and the starter system on Hercules. */
#include "asm/object_deck.h"
#include "asm/starter_bench.h"
#include "base/bytes.h"
#include "base/text.h"
#include "support/peers.h"

enum { NOT_LOADED = -1, MOST_ADDRESS = 0x4000, DATA_COLUMN = 16, ESD_ITEM = 16 };

/* What a linkage editor would make of a deck, however its cards are divided. */
typedef struct {
    int16_t text[MOST_ADDRESS];
    char names[64][20];
    GPtrArray *facts; /* external symbols, relocations and the entry point, by name */
} Module;

static uint32_t address_at(const uint8_t *bytes)
{
    return bytes[0] << 16 | load_be16(bytes + 1);
}

static void read_externals(Module *module, const uint8_t *card)
{
    unsigned number = load_be16(card + 14);
    for (const uint8_t *item = card + DATA_COLUMN; item < card + DATA_COLUMN + load_be16(card + 10); item += ESD_ITEM) {
        g_autofree char *name = text_from_bytes(item, 9);
        ExternalKind kind = item[8];
        bool reference = kind == EXTERNAL_REFERENCE || kind == EXTERNAL_WEAK;
        if (kind != EXTERNAL_ENTRY)
            g_strlcpy(module->names[number++], name, sizeof module->names[0]);
        g_ptr_array_add(module->facts,
                        g_strdup_printf("ESD %s %06X %06X %02X", name, reference ? 0 : address_at(item + 9),
                                        reference ? 0 : address_at(item + 13), kind == EXTERNAL_DUMMY ? item[12] : 0));
    }
}

static void read_relocations(Module *module, const uint8_t *card)
{
    const uint8_t *numbers = NULL;
    for (const uint8_t *at = card + DATA_COLUMN; at < card + DATA_COLUMN + load_be16(card + 10); at += 4) {
        if (!numbers) {
            numbers = at;
            at += 4;
        }
        g_ptr_array_add(module->facts,
                        g_strdup_printf("RLD %06X %02X %s in %s", address_at(at + 1), at[0] & 0xFE,
                                        module->names[load_be16(numbers)], module->names[load_be16(numbers + 2)]));
        numbers = at[0] & 1 ? numbers : NULL;
    }
}

static int compare_facts(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *read_module(Rig *rig, const char *name, Module *module)
{
    g_autoptr(GBytes) deck = file_read(rig_path(rig, name), MEBIBYTES(1), NULL);
    g_autoptr(GPtrArray) facts = module->facts = g_ptr_array_new_null_terminated(0, g_free, true);
    memset(module->text, NOT_LOADED, sizeof module->text);
    const uint8_t *card = g_bytes_get_data(deck, NULL);
    for (const uint8_t *end = card + g_bytes_get_size(deck); card < end; card += OBJECT_CARD_LENGTH) {
        if (memcmp(card, "\x02\xC5\xE2\xC4", 4) == 0)
            read_externals(module, card);
        else if (memcmp(card, "\x02\xD9\xD3\xC4", 4) == 0)
            read_relocations(module, card);
        else if (memcmp(card, "\x02\xC5\xD5\xC4", 4) == 0)
            g_ptr_array_add(facts, g_strdup_printf("END %06X", address_at(card + 5)));
        else if (memcmp(card, "\x02\xE3\xE7\xE3", 4) == 0)
            for (unsigned i = 0; i < load_be16(card + 10); i++)
                module->text[address_at(card + 5) + i] = card[DATA_COLUMN + i];
    }
    g_ptr_array_sort(facts, compare_facts);
    return g_strjoinv("\n", (char **)facts->pdata);
}

static void assemble_under_vs1(Rig *rig, const char *source_path)
{
    g_autofree char *source = text_read(source_path, MEBIBYTES(1), NULL);
    g_autofree char *job = g_strconcat("//ASM JOB 1,M115,CLASS=A,MSGCLASS=A\n"
                                       "//ASM EXEC PGM=IFOX00,PARM='DECK,NOOBJ'\n"
                                       "//SYSLIB DD DSN=SYS1.MACLIB,DISP=SHR\n"
                                       "//SYSUT1 DD UNIT=SYSDA,SPACE=(CYL,(3,1))\n"
                                       "//SYSUT2 DD UNIT=SYSDA,SPACE=(CYL,(2,1))\n"
                                       "//SYSUT3 DD UNIT=SYSDA,SPACE=(CYL,(2,1))\n"
                                       "//SYSPRINT DD SYSOUT=A\n//SYSPUNCH DD UNIT=00D\n//SYSIN DD *\n",
                                       source, "/*\n//\n", NULL);
    rig_write_text(rig, "asm.jcl", job);
    g_autofree char *machine = g_strdup_printf(
        "'clock': '1998-12-21T10:00:00', 'console': {'mode': '1052'}, 'devices': [{'address': '00C', 'type': '2540R'},"
        "{'address': '00D', 'type': '2540P', 'file': 'ibm.deck', 'format': 'ebcdic'},"
        "{'address': '00E', 'type': '1403', 'file': 'ibm.txt'}, {'address': '160', 'type': '3340', 'file': '%s'}]",
        rig_shared(rig, "software/osvs1/vs1res.cckd"));
    run_machine(rig, machine,
                "load 160\nexpect IEA760A\nreply\nexpect IEA101A\n"
                "reply \"r 00,'auto=starter,q=(,f),ram=,rsvc=,bldl=,rerp='\"\nexpect IEA135A\nreply\n"
                "expect IEF068A\nreply \"r 00,'FORMATV'\"\nexpect IEF005I\nreply 'sf ,00e'\nexpect IEF868I\n"
                "mount 00C asm.jcl\nreply 'sf ,00c'\nexpect 'IEF404I ASM' 240\nexpect IEF868I\n");
    assert_contains(rig_read_text(rig, "ibm.txt"), "NO STATEMENTS FLAGGED");
}

static void compare_with_ibm(Rig *rig, const char *name)
{
    g_autofree char *source = g_build_filename(g_getenv("MODEL115_SOURCE"), "tests", "asm", name, NULL);
    assemble_under_vs1(rig, source);
    CLI(rig, "asm", source, "--object", "ours.deck", "-I", ".");

    g_autofree Module *modules = g_new0(Module, 2);
    g_autofree char *ours = read_module(rig, "ours.deck", &modules[0]);
    g_autofree char *theirs = read_module(rig, "ibm.deck", &modules[1]);
    unsigned loaded = 0;
    for (unsigned i = 0; i < MOST_ADDRESS; i++) {
        if (modules[0].text[i] != modules[1].text[i])
            fail_msg("at %06X ours has %X and IBM's %X", i, modules[0].text[i], modules[1].text[i]);
        loaded += modules[1].text[i] != NOT_LOADED;
    }
    assert_true(loaded > 1000);
    assert_string_equal(ours, theirs);
}

static void every_instruction_and_constant_is_as_ibm_assembles_it(void **state)
{
    rig_shared(*state, "software/osvs1/vs1res.cckd");
    compare_with_ibm(*state, "everything.asm");
}

static void ibms_macros_expand_as_they_do_for_ibm(void **state)
{
    Rig *rig = *state;
    rig_need("dasdpdsu");
    rig_copy_shared(rig, "software/osvs1/vs1res.cckd", "vs1.cckd");
    assert_true(g_spawn_sync(rig->folder, (char **)WORDS("dasdpdsu", "vs1.cckd", "SYS1.MACLIB", "ascii"), NULL,
                             G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL,
                             NULL, NULL, NULL, NULL));
    compare_with_ibm(rig, "system_macros.asm");
}

/* Hercules writes a skip within a page as line feeds too, but has other ideas about blank lines at a page's end. */
static char *printed_lines(Rig *rig, const char *name)
{
    g_autoptr(GRegex) gaps = g_regex_new("[\r\n]*\f[\r\n]*", 0, 0, NULL);
    return g_regex_replace_literal(gaps, rig_read_text(rig, name), -1, 0, "\f", 0, NULL);
}

static void the_starter_system_prints_its_report_on_hercules(void **state)
{
    Rig *rig = *state;
    rig_need("hercules");
    run_starter(rig, "reply report\nexpect 'PAGES\\nREADY'");
    rig_hercules_until(rig,
                       "CODEPAGE 819/037\n001F 1052-C\n000E 1403 hercules.txt\n"
                       "000B 3505 " STARTER "samples/sales.txt ascii eof\n0160 3340 " STARTER "starter.cckd\n",
                       "hao tgt THE CNCL KEY\nhao cmd /report\nipl 160\n",
                       WORDS("LOADED FROM 160", "REPORT PRINTED: 80 SALES ON 5 PAGES", "READY"));

    g_autofree char *ours = printed_lines(rig, STARTER "printer.txt");
    g_autofree char *theirs = printed_lines(rig, "hercules.txt");
    assert_string_equal(ours, theirs);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_instruction_and_constant_is_as_ibm_assembles_it),
        RIG_TEST(ibms_macros_expand_as_they_do_for_ibm),
        RIG_TEST(the_starter_system_prints_its_report_on_hercules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
