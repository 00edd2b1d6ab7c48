/* Looking into a machine: address spaces, search, the PSW's fields and the trace. */
#include "machine/inspection.h"
#include "support/rig_console.h"

/* Virtual page 0 is at 3000, page 1 is invalid, and page 2 is at 5000. */
static Space build(Rig *rig, bool virtual)
{
    rig_build(rig, "'storage': '192K', 'console': {'mode': '1052'}");
    rig_input(rig, "set", "c0", "00800000");
    rig_input(rig, "set", "c1", "00002000");
    rig_store(rig, 0x2000, "20002100");
    for (uint32_t segment = 1; segment < 16; segment++)
        rig_store(rig, 0x2000 + 4 * segment, "00000001");
    rig_store(rig, 0x2100, "0030 0008 0050");
    return (Space){machine_installation(rig->machine), virtual};
}

static int64_t find(Space space, uint32_t from, const char *text)
{
    g_autoptr(GBytes) pattern = search_pattern(&space.installation->code_page, text, NULL);
    uint32_t found = 0;
    return space_search(space, from, pattern, &found) ? (int64_t)found : -1;
}

static void search_crosses_blocks_and_goes_round(void **state)
{
    Rig *rig = *state;
    Space space = build(rig, false);
    rig_store_text(rig, 0xFFFE, "NEEDLE");
    rig_store_text(rig, 0x2FFFA, "NEEDLE");
    assert_int_equal(find(space, 0, "NEEDLE"), 0xFFFE);
    assert_int_equal(find(space, 0xFFFF, "x'd5c5c5'"), 0x2FFFA);
    assert_int_equal(find(space, 0x2FFFB, "NEEDLE"), 0xFFFE);
    assert_int_equal(find(space, 0, "THREAD"), -1);
    assert_null(search_pattern(&space.installation->code_page, "X'ABC'", NULL));
    assert_null(search_pattern(&space.installation->code_page, "€", NULL));
}

static void virtual_storage_has_holes_and_looking_leaves_no_trace(void **state)
{
    Rig *rig = *state;
    Space space = build(rig, true);
    rig_store_text(rig, 0x5010, "NEEDLE");
    rig_store(rig, 0x3FFC, "5830C0A2");
    g_autofree char *before = machine_digest(rig->machine);
    uint8_t bytes[8];
    unsigned length = 0;
    assert_int_equal(space_read(space, 0xFFC, bytes, sizeof bytes), 4);
    assert_int_equal(find(space, 0, "NEEDLE"), 0x2010);
    g_autofree char *load = space_instruction_text(space, 0xFFC, &length);
    assert_string_equal(load, "000FFC 5830C0A2     L     3,162(,12)");
    assert_int_equal(length, 4);
    g_autofree char *hole = space_instruction_text(space, 0x1000, &length);
    assert_string_equal(hole, "001000 (not in storage)");
    g_autofree char *after = machine_digest(rig->machine);
    assert_string_equal(after, before);
}

static uint64_t field_value(uint64_t psw, const char *name)
{
    const PswField *field = psw_fields(psw);
    while (!g_str_equal(field->name, name))
        field++;
    assert_int_equal(psw_with_field(psw_with_field(psw, field, 0), field, psw_field_value(psw, field)), psw);
    return psw_field_value(psw, field);
}

static void psw_fields_in_both_modes(void **state)
{
    assert_int_equal(field_value(0xFF1500AB6C00200C, "Code"), 0xAB);
    assert_int_equal(field_value(0xFF1500AB6C00200C, "ILC"), 1);
    assert_int_equal(field_value(0xFF1500AB6C00200C, "Mask"), 0xC);
    assert_int_equal(field_value(0x040A350000001000, "CC"), 3);
    g_autofree char *bc = psw_summary(0xFF1500AB6C00200C);
    g_autofree char *ec = psw_summary(0x040A350000001000);
    assert_string_equal(bc, "BC · key 1 · problem state · cc 2");
    assert_string_equal(ec, "EC · translation · key 0 · supervisor state · wait · cc 3");
}

/* SIO 01F, then a wait for its interruption, whose handler meets an invalid operation. */
static void the_trace_is_decoded_and_in_order(void **state)
{
    Rig *rig = *state;
    Space space = build(rig, false);
    rig_store(rig, LOW_CAW, "00000400");
    rig_store(rig, RIG_CCWS, "09001000 20000005");
    rig_store(rig, RIG_CODE, "9C00001F 82000808 80020000 00000000");
    rig_store(rig, LOW_IO_OLD + LOW_OLD_TO_NEW, "00000000 00000900");
    rig_store(rig, LOW_PROGRAM_OLD + LOW_OLD_TO_NEW, "00020000 00000000");
    rig_input(rig, "set", "psw", "800");
    rig_keys(rig, "START");
    rig_run_for(rig, SECONDS(1));
    g_autofree char *text = trace_text(space.installation, TRACE_INTERRUPTIONS | TRACE_CHANNELS, 100);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    assert_int_equal(g_strv_length(lines), 6);
    assert_contains(lines[0], "01F CCW 000400  0900100020000005  write 001000, count 5, SLI");
    assert_contains(lines[1], "01F SIO cc 0, started");
    assert_contains(lines[2], "000004080C000000  count 0, channel end, device end");
    assert_contains(lines[3], "I/O interruption from 01F  old 8002001F");
    assert_contains(lines[4], "program interruption 0001, operation");
    g_autofree char *last = trace_text(space.installation, TRACE_CHANNELS, 1);
    assert_true(g_str_has_prefix(last, lines[2]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(search_crosses_blocks_and_goes_round),
        RIG_TEST(virtual_storage_has_holes_and_looking_leaves_no_trace),
        RIG_TEST(psw_fields_in_both_modes),
        RIG_TEST(the_trace_is_decoded_and_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
