/* The assembler's language and diagnostics. Its text is compared with IBM's in test_ibm_assembler.c. */
#include "asm/assembler.h"
#include "asm/disassembler.h"
#include "asm/symbols.h"
#include "base/text.h"
#include "support/rig.h"

static Program *assemble_well(const char *source)
{
    Program *program = assemble(source, "t.asm", &(AssemblerOptions){.listing = true, .sysparm = "AB"});
    g_autoptr(GError) error = NULL;
    if (!program_check(program, &error))
        fail_msg("%s", error->message);
    return program;
}

static void assert_text(const char *source, const char *expected)
{
    g_autoptr(Program) program = assemble_well(source);
    g_autoptr(GBytes) image = program_image(program);
    g_autofree char *hex = text_from_bytes(g_bytes_get_data(image, NULL), g_bytes_get_size(image));
    assert_string_equal(hex, expected);
}

static void assert_reported(const char *source, const char *expected)
{
    g_autoptr(Program) program = assemble(source, "t.asm", &(AssemblerOptions){.listing = true});
    g_autofree char *report = program_report(program);
    if (program_check(program, NULL) || !strstr(report, expected))
        fail_msg("for:\n%.300s\nwanted \"%s\" in:\n%.1000s", source, expected, report);
}

static void free_columns_are_taken(void **state)
{
    assert_text("top\tstart x'800'\n using top,12\n\n  * a remark\nloop\tbct r3,LOOP\tremark\n regs\n end", "4630C000");
    g_autofree char *wide = g_strdup_printf(" DC %*sC'A B C D E F G H'\n DC X'01'", 58, "");
    assert_text(wide, "C140C240C340C440C540C640C740C801");
    g_autofree char *long_remark =
        g_strdup_printf(" LR 1,2 %s\n LR 3,4", "a remark that runs on and on, through column seventy-two, is text");
    assert_text(long_remark, "18121834");
    assert_text(" DC C'\u00AC\u00A2|'", "5F4A4F");
}

static void fixed_columns_are_taken(void **state)
{
    g_autofree char *cards =
        g_strdup_printf("%-71sX%s\n%-72s%s\n%-72s%s\n", "         DC    X'01',   REMARK", "SEQ00010",
                        "               X'02'    MORE", "SEQ00020", "         END", "SEQ00030");
    assert_text(cards, "0102");
    g_autofree char *moved = g_strdup_printf(" ICTL 5,50,10\nxxxx%-46s*\n         X'02'", "A DC X'01',");
    assert_text(moved, "0102");
}

static void symbols_may_be_used_before_their_definitions(void **state)
{
    assert_text("A EQU B+1\nB EQU C*2\n DC AL1(A,B,C)\nC EQU D-E\nE DC X'FF'\nD EQU *", "030201FF");
    assert_reported(" DS (N)C\nN EQU 2", "1:6: error: N must be defined before");
    assert_reported("A EQU B\nB EQU A", "1:7: error: B is not defined");
}

static void later_additions_to_the_macro_language_work(void **state)
{
    assert_text("&N SETA 2\n&T(&N) SETC 'XYZ'(2,*)\n DC C'&T(2)&SYSPARM'", "E8E9C1C2");
    assert_text(" MACRO\n OUTER\n MACRO\n INNER &A\n DC X'&A(2,1)'\n MEND\n MEND\n OUTER\n INNER (1,(2,3))", "02");
    assert_text("MOVE OPSYN LR\n MOVE 1,2", "1812");
}

static void every_error_has_its_place(void **state)
{
    static const char *const cases[][2] = {
        {"", "t.asm:1:1: error: the source is empty"},
        {"\n         FROB  1", "t.asm:2:10: error: FROB is not an instruction"},
        {"LR 1,2", "1:1: error: LR is in the name field"},
        {"1A DC F'1'", "1:1: error: \"1A\" is not a symbol"},
        {"A DS F\nA DS F", "2:1: error: A is already defined, at t.asm:1"},
        {" LR 1,16", "1:7: error: the register is 16; it must be from 0 to 15"},
        {" LR 1", "1:6: error: an operand is missing"},
        {" LR 1,2,3", "1:8: error: there are too many operands"},
        {" MR 1,2", "1:5: error: a register pair starts with an even register"},
        {" LER 0,3", "1:8: error: a floating-point register is 0, 2, 4 or 6"},
        {" AXR 2,0", "1:6: error: an extended floating-point register is 0 or 4"},
        {" L 1,4096(2,3)", "1:6: error: the displacement is 4096"},
        {"A L 1,A", "1:7: error: A is not addressable: no USING covers it"},
        {" USING *,1\n L 1,*+4100", "2:6: error: *+4100 is not addressable: it is 5 bytes past"},
        {" USING *,1\n MVC A,A\nA DS CL300", "2:6: error: the implied length is 300"},
        {" MVC P,Q", "1:6: error: P is not defined\nt.asm:1:8: error: Q is not defined"},
        {" DC F'1X'", "1:8: error: a decimal digit should be here"},
        {" DC H'32768'", "1:7: error: the value does not fit in 16 bits"},
        {" DC X'1G'", "1:8: error: a hexadecimal digit should be here"},
        {" DC C'OPEN", "1:6: error: the string has no closing quote"},
        {" DC C'\u03A9'", "1:7: error: this character is not in code page 037"},
        {" DC W'1'", "1:5: error: a type should be here"},
        {" DC F", "1:6: error: the constant needs a value"},
        {" DC E'1E80'", "1:7: error: the value is outside the range of floating point"},
        {" DC AL1(256)", "1:9: error: the value is 256, which does not fit in 8 bits"},
        {" DC A(*+*+*+*+*)", "error: the expression has too many relocatable terms"},
        {" DC A(2**)", "1:8: error: a relocatable term cannot be multiplied"},
        {" DC A(=F'1')", "1:7: error: a literal can only be an operand"},
        {" DC A(2147483647+1)", "1:17: error: the result does not fit in a word"},
        {" DS F\n START 8", "2:2: error: START must come before"},
        {" ORG 8", "1:6: error: ORG takes an address in the current section"},
        {" CNOP 1,4", "1:7: error: CNOP takes an even byte"},
        {" POP USING", "1:6: error: there has been no PUSH"},
        {" COPY NOWHERE", "1:7: error: there is no member \"NOWHERE\""},
        {" DC C'&X'", "1:7: error: &X is not a declared variable symbol"},
        {" AGO .AWAY", "1:6: error: the sequence symbol .AWAY is not defined"},
        {" LCLA &A(2)\n&A(3) SETA 1", "2:1: error: the subscript is 3"},
        {" MACRO\n M\n", "1:2: error: the macro definition has no MEND"},
        {" MEND", "1:2: error: MEND is outside any macro definition"},
        {" MACRO\n M &R\n LR &R,0\n MEND\n M 20",
         "5:2: error: the register is 20; it must be from 0 to 15 (in macro M, t.asm:3:5)"},
        {" MACRO\n M\n MNOTE 8,'NO GOOD'\n MEND\n M", "5:2: error: NO GOOD"},
    };
    for (unsigned i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_reported(cases[i][0], cases[i][1]);

    g_autofree char *continued = g_strdup_printf("%-71sX\n               A(WHERE)", "         DC    F'1',");
    assert_reported(continued, "2:18: error: WHERE is not defined");
    g_autofree char *stray = g_strdup_printf("%-71sX\n         END", "         DC    F'1'");
    assert_reported(stray, "1:72: error: this column marks the statement as continued");
}

static void nesting_and_loops_are_bounded(void **state)
{
    assert_reported(".AGAIN AGO .AGAIN", "more often than ACTR allows");
    assert_reported(" MACRO\n M\n M\n M\n MEND\n M", "nested more than 100 deep");
    assert_reported(" MACRO\n M\n.L ACTR 9 with remarks to make each round count for more of the work that is "
                    "allowed\n AGO .L\n MEND\n M",
                    "gone on too long");
    assert_reported("&T SETC 'AB'\n.L ANOP\n&T SETC '&T&T'\n AGO .L", "more than 4064 characters");
    assert_reported(" DS 16777216X\n DS X", "2:2: error: the location counter passes");
    assert_reported(" DC 16777216XL256'0'", "the location counter passes");
    assert_reported("A CSECT\n.L DC 60000XL256'0'\n ORG A\n AGO .L", "ACTR");
    g_autofree char *opening = g_strnfill(5000, '(');
    g_autofree char *deep = g_strdup_printf(" LA 1,%s\n&A SETA %s", opening, opening);
    assert_reported(deep, "1:72: error: the expression is nested more than 64 deep");
    assert_reported(deep, "2:73: error: the expression is nested more than 64 deep");
}

static char *everything(void)
{
    g_autofree char *path = g_build_filename(g_getenv("MODEL115_SOURCE"), "tests", "asm", "everything.asm", NULL);
    char *text = text_read(path, 1 << 20, NULL);
    assert_non_null(text);
    return text;
}

static void damaged_source_gives_diagnostics_in_the_source(void **state)
{
    static const char noise[] = "'(),&=*. \nL0X-";
    g_autofree char *whole = everything();
    g_autoptr(GRand) random = g_rand_new_with_seed(115);
    for (unsigned round = 0; round < 40; round++) {
        g_autofree char *source = g_strdup(whole);
        int length = (int)strlen(source);
        for (unsigned i = 0; i < 10 + 10 * round; i++)
            source[g_rand_int_range(random, 0, length)] = noise[g_rand_int_range(random, 0, sizeof noise - 1)];
        g_autoptr(Program) program = assemble(source, "t.asm", &(AssemblerOptions){.listing = true});
        g_autoptr(GBytes) image = program_image(program);
        assert_int_equal(g_bytes_get_size(image), program->end - program->start);
        assert_true(g_utf8_validate(program->listing, -1, NULL));
        for (unsigned i = 0; i < program->diagnostics->len; i++)
            assert_in_range(g_array_index(program->diagnostics, Diagnostic, i).line, 1, length / 10);
    }
}

static void the_listing_shows_text_and_cross_reference(void **state)
{
    g_autoptr(Program) program =
        assemble_well(" TITLE 'IT''S'\nP START X'100'\n USING P,12\nGO L 1,=F'5'\n B GO\n PRINT NOGEN\n REGS\n END");
    static const char *const parts[] = {
        "IT'S   ",
        "000100 5810 C008               000108     4 GO L 1,=F'5'\n",
        "000108 00000005",
        "=F'5'\n",
        "GO           4 00000100     4      5\n",
        "ERRORS: 0",
    };
    for (unsigned i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_non_null(strstr(program->listing, parts[i]));
    assert_null(strstr(program->listing, "+R0"));
}

static void disassembly_assembles_to_the_same_text(void **state)
{
    g_autofree char *source = everything();
    g_autoptr(Program) program = assemble_well(source);
    const TextRun *run = &g_array_index(program->runs, TextRun, 0);
    assert_true(run->instructions && run->length > 600);
    for (uint32_t at = 0; at < run->length;) {
        const uint8_t *bytes = program->text->data + at;
        Disassembly line = disassemble(bytes, run->length - at);
        assert_true(line.valid);
        g_autofree char *statement = g_strdup_printf(" %s %s", line.mnemonic, line.operands);
        g_autofree char *hex = text_from_bytes(bytes, line.length);
        assert_text(statement, hex);
        at += line.length;
    }
    assert_string_equal(disassemble((const uint8_t[]){0x00, 0x12}, 2).operands, "X'0012'");
    assert_false(disassemble((const uint8_t[]){0xD2, 0, 0, 0}, 4).valid);
}

static void symbols_follow_a_program_to_where_it_is_loaded(void **state)
{
    g_autoptr(Program) program = assemble_well("P CSECT\n USING P,15\n L 1,WORD\nBACK BR 14\nWORD DC F'1'\nFIVE EQU 5");
    g_autoptr(Symbols) symbols = symbols_new();
    symbols_add(symbols, program);
    uint8_t storage[256] = {0};
    symbols_locate(symbols, storage, sizeof storage);
    assert_null(symbols_label(symbols, 4));

    memcpy(storage + 64, program->text->data, program->text->len);
    symbols_locate(symbols, storage, sizeof storage);
    assert_string_equal(symbols_label(symbols, 68), "BACK");
    g_autofree char *inside = symbols_describe(symbols, 74);
    assert_string_equal(inside, "WORD+2");
    assert_null(symbols_describe(symbols, 76));
    uint32_t address = 0;
    assert_true(symbols_find(symbols, "word", &address) && address == 72);
    assert_false(symbols_find(symbols, "five", &address));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(free_columns_are_taken),
        cmocka_unit_test(fixed_columns_are_taken),
        cmocka_unit_test(symbols_may_be_used_before_their_definitions),
        cmocka_unit_test(later_additions_to_the_macro_language_work),
        cmocka_unit_test(every_error_has_its_place),
        cmocka_unit_test(nesting_and_loops_are_bounded),
        cmocka_unit_test(damaged_source_gives_diagnostics_in_the_source),
        cmocka_unit_test(the_listing_shows_text_and_cross_reference),
        cmocka_unit_test(disassembly_assembles_to_the_same_text),
        cmocka_unit_test(symbols_follow_a_program_to_where_it_is_loaded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
