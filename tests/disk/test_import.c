/* Hercules configurations. */
#include "bench.h"
#include "machine/hercules.h"
#include "programs.h"

#include <glib/gstdio.h>

typedef struct {
    const char *machine; /* on one line, with ' for " */
    const char *notes;   /* or the error */
} Converted;

/* Whatever is converted must also open. */
static Converted convert_file(Rig *rig, const char *name)
{
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_null_terminated(1, g_free, true);
    char *environment[] = {(char *)"FROM_HOST=00E", NULL};
    g_autofree char *text =
        hercules_convert(&(HerculesSource){rig_path(rig, name), rig->folder, environment}, notes, &refusal);
    if (!text)
        return (Converted){"", g_string_chunk_insert(rig->strings, refusal->message)};
    g_clear_pointer(&rig->machine, machine_free);
    assert_ok(rig->machine = machine_new(&(MachineSource){text, name, rig->folder}, &error));
    g_autoptr(JsonNode) root = json_from_string(text, NULL);
    g_autofree char *line = g_strdelimit(json_to_string(root, false), "\"", '\'');
    g_autofree char *all = g_strjoinv("\n", (char **)notes->pdata);
    return (Converted){g_string_chunk_insert(rig->strings, line), g_string_chunk_insert(rig->strings, all)};
}

static Converted convert(Rig *rig, const char *statements)
{
    g_autofree char *text = g_strconcat("ARCHMODE S/370\n", statements, NULL);
    rig_write_text(rig, "my.cnf", text);
    return convert_file(rig, "my.cnf");
}

static void system_parameters_carry_over(void **state)
{
    Converted result = convert(*state, "  mainsize 384k # small\n* remark\nCODEPAGE 819/1047\nNUMCPU 1\n"
                                       "SYSEPOCH 1960 +2\n0C0 3270\nCNSLPORT 0.0.0.0:3277\n0009 3215-C /\n");
    assert_string_equal(result.machine,
                        "{'format':'model115-machine','version':1,'name':'my','storage':'384K','code_page':'1047',"
                        "'console':{'address':'009','mode':'1052'},'year_offset':-58,"
                        "'devices':[{'address':'0C0','type':'3277','listen':'0.0.0.0:3277'}]}");
    assert_string_equal(result.notes, "");
}

static void the_year_offset_moves_the_clock(void **state)
{
    Rig *rig = *state;
    uint64_t clocks[2];
    for (int i = 0; i < 2; i++) {
        convert(rig, i ? "YROFFSET -28\n" : "");
        clocks[i] = cpu_register(machine_installation(rig->machine)->cpu, REGISTER_CLOCK, 0) >> 12;
    }
    assert_int_equal((clocks[0] - clocks[1]) / G_TIME_SPAN_DAY, 28 * 365 + 7);
}

static void addresses_come_in_ranges_and_lists(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "vol.282", "");
    Converted result = convert(rig, "0280-0281,0:5 3420 *\n");
    assert_contains(result.notes, "my.cnf:2: \"0280-0281,0:5\" is not a device address");
    result = convert(rig, "0:280-281,28a.2 3410 *\n282 3420 vol.$(CUU)\n05FF.2 3420\n1:283 3420\n280 3340\n");
    assert_contains(result.machine, "{'address':'281','type':'3410'},{'address':'28A','type':'3410'},{'address':'28B',"
                                    "'type':'3410'},{'address':'282','type':'3420','file':'vol.282','mode':'keep'},"
                                    "{'address':'5FF','type':'3420'}]");
    assert_contains(result.notes, "my.cnf:4: 05FF.2 3420: addresses end at 5FF");
    assert_contains(result.notes, "my.cnf:5: 1:283 3420: there is only one set");
    assert_contains(result.notes, "my.cnf:6: 280 3340: an earlier statement");
}

static void symbols_and_includes_are_followed(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "more units.cnf",
                   "$(FROM_HOST) 1403 \"${NAME:=my list}.txt\"\n${EMPTY=}\n00F 1403 $$(A)$(NONE)\n");
    Converted result = convert(rig, "DEFSYM WHAT \"more units\"\nIGNORE INCLUDE_ERRORS\nINCLUDE gone.cnf\n"
                                    "include \"$(WHAT).cnf\"\n");
    assert_contains(result.machine, "{'address':'00E','type':'1403','file':'my list.txt'}");
    assert_contains(result.machine, "'file':'$(A)'");
    assert_contains(result.notes, "my.cnf:4: INCLUDE gone.cnf: there is no such file");
    assert_contains(result.notes, "more units.cnf:3: 00F 1403 $$(A)$(NONE): the symbol NONE");
    assert_contains(convert(rig, "INCLUDE gone.cnf\n").notes, "my.cnf:2: ");
    assert_contains(convert(rig, "INCLUDE my.cnf\n").notes, "nested more than 8 deep");
}

static void growth_is_bounded(void **state)
{
    Rig *rig = *state;
    g_autoptr(GString) text = g_string_new("DEFSYM A xxxxxxxx\n");
    for (int i = 0; i < 40; i++)
        g_string_append(text, "DEFSYM A $(A)$(A)\n");
    assert_contains(convert(rig, text->str).notes, "longer than the limit");
    for (int depth = 0; depth < 8; depth++) {
        g_string_truncate(text, 0);
        for (int i = 0; i < 10; i++)
            g_string_append_printf(text, depth < 7 ? "INCLUDE %d.cnf\n" : "PANRATE %d\n", depth + 1);
        rig_write_text(rig, (char[]){(char)('0' + depth), '.', 'c', 'n', 'f', 0}, text->str);
    }
    assert_contains(convert_file(rig, "0.cnf").notes, "limit of 20000 statements");
    g_autofree char *comment = g_strnfill(MEBIBYTES(3), '#');
    rig_write_text(rig, "big.cnf", comment);
    assert_contains(convert(rig, "INCLUDE big.cnf\nINCLUDE big.cnf\n").notes, "past the limit of 4 MB in all");
    g_string_assign(text, "00C 3505");
    for (int i = 0; i < 99; i++)
        g_string_append(text, " deck");
    assert_contains(convert(rig, text->str).notes, "limit of 100 words");
}

static void the_console_always_has_an_address(void **state)
{
    Converted result =
        convert(*state, "0.256 3420\n100.256 3420\n200.256 3420\n300.256 3420\n400.256 3420\n500.256 3420\n");
    assert_contains(result.machine, "'console':{'address':'5FF'");
    assert_contains(result.notes, "my.cnf:7: 500.256 3420: the console needs an address");
}

static void later_architectures_are_refused_by_name(void **state)
{
    assert_contains(convert(*state, "ARCHLVL z/Arch\n").notes, "my.cnf:2: the configuration is for z/Arch");
    assert_contains(convert(*state, "ARCHMODE ESA/390\n").notes, "is for ESA/390");
}

static void nothing_is_dropped_in_silence_or_run(void **state)
{
    static const char *const statements[] = {
        "PANRATE FAST",
        "sh touch ran",
        "FROBNICATE 1",
        "NUMCPU 2",
        "MAINSIZE 64",
        "0190 3390 x",
        "0400 CTCI a b",
        "000E 1403 \"|touch ran\"",
        "0160 3340 gone.ckd",
        "0280 3420 /dev/null",
        "0281 3420 * odd",
        "000D 3525 p crlf",
        "0030 2703 rto=1",
        "00C0 3270 GROUP1",
        "0161 3340 my.cnf",
        "CODEPAGE 819/999",
        "0002 3211 * index=3",
        "000F 1403 no/folder/x",
        "CNSLPORT 3270 3271",
        "CODEPAGE 437/037",
        "0030 2703 lnctl=sdlc",
        "0020 2703 lnctl=ibm1 term=rxvt4apl",
        "000C 3505 my.cnf my.cnf",
        "00C7 3287",
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(statements); i++) {
        g_autofree char *place = g_strdup_printf("my.cnf:2: %s: ", statements[i]);
        assert_contains(convert(rig, statements[i]).notes, place);
    }
    assert_contains(convert(rig, "01F 1052\n009 3215\n").notes, "my.cnf:3: 009 3215: only the first");
    assert_false(g_file_test(rig_path(rig, "ran"), G_FILE_TEST_EXISTS));
}

static void a_unit_that_cannot_be_used_does_not_stop_the_rest(void **state)
{
    static const char *const cases[][2] = {
        {"00C 3505 long.jcl", "long.jcl:1:81: the line is longer"},
        {"00C 3505 long.jcl ebcdic", "a deck is left out"},
        {"280 3420 long.jcl", "the drive is left empty"},
        {"280.2 3420 new.aws", "new.aws can be on one drive only"},
        {"00E 1403 * fcb=5:2", "the standard carriage tape is used: tape: the tape has no hole in channel 1"},
    };
    Rig *rig = *state;
    g_autofree char *long_line = g_strdup_printf("%0100d\n", 0);
    rig_write_text(rig, "long.jcl", long_line);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *statements = g_strconcat(cases[i][0], "\n0A0 2501\n", NULL);
        Converted result = convert(rig, statements);
        assert_contains(result.notes, cases[i][1]);
        assert_contains(result.machine, "{'address':'0A0','type':'2501'}");
    }
}

/* In the manner of the ready-made MVS and VM/370 systems. */
static void a_turnkey_configuration_opens(void **state)
{
    Rig *rig = *state;
    for (const char *const *folder = WORDS("conf", "dasd", "prt"); *folder; folder++)
        g_mkdir(rig_path(rig, *folder), 0700);
    make_disk(rig, "dasd/sort01.cckd", "2314", 0);
    rig_write_text(rig, "conf/inside.cnf", "0009 3215-C /\n0010 3270 CONS\n");
    rig_write_text(rig, "conf/mvs.cnf",
                   "CPUMODEL 3033\nMAINSIZE 16\nCNSLPORT ${CNSLPORT:=3270}\nHTTP PORT 8038\nARCHLVL S/370\n"
                   "0002 3211 prt/prt002.txt ${CRLF:=} lpp=20\n000C 3505 ${RDRPORT:=3505} sockdev ascii trunc eof\n"
                   "000F 1403 NUL\nINCLUDE conf/${CONSOLE:=inside}.cnf\n00C0 3270\n00C7 3287\n"
                   "0660 3705 lport=37051\n06A1 3350 dasd/cms.cckd\n0191 3390 dasd/mvscat.191\n"
                   "ATTACH 0131 2314 dasd/sort01.cckd\n");
    Converted result = convert_file(rig, "conf/mvs.cnf");
    assert_contains(result.machine, "'tape':'lpp=20 lpi=6 fcb=1:1,7:2,13:3,19:4','file':'prt/prt002.txt'}");
    assert_contains(result.machine, "{'address':'00F','type':'1403'},{'address':'010','type':'3277'},"
                                    "{'address':'0C0','type':'3277','listen':'3270'},{'address':'0C7','type':'3286'},"
                                    "{'address':'131','type':'2314','file':'dasd/sort01.cckd','mode':'keep'}]");
    assert_contains(result.notes, "0010 3270 CONS: there are no terminal groups or address masks, so it has a window");
}

static void an_address_mask_is_not_widened_to_the_network(void **state)
{
    assert_contains(convert(*state, "CNSLPORT 0.0.0.0:3270\n0C0 3270 * 127.0.0.1\n").machine, "'type':'3277'}");
    assert_contains(convert(*state, "0C0 3270 * 127.0.0.1\n").machine, "'listen':'3270'");
    assert_contains(convert(*state, "0C0 3270 ONLY\n").machine, "'listen':'3270'");
}

static void shadow_files_are_found_in_any_letter_case(void **state)
{
    Rig *rig = *state;
    g_mkdir(rig_path(rig, "Mes Ombres"), 0700);
    make_disk(rig, "E\u0301té.cckd", "2311", 0);
    g_autoptr(GByteArray) shadow =
        g_bytes_unref_to_array(file_read(rig_path(rig, "E\u0301té.cckd"), MEBIBYTES(1), NULL));
    shadow->data[strlen("CKD_")] = 'S';
    rig_write(rig, "Mes Ombres/Pack_1.cckd", shadow->data, shadow->len);
    Converted result = convert(rig, "190 2311 éTÉ.cckd sf=\"mes ombres\\PACK_*.CCKD\"\n");
    assert_contains(result.machine, "'shadow':'Mes Ombres/Pack_1.cckd'");
    assert_string_equal(result.notes, "");
    assert_contains(convert(rig, "190 2311 été.cckd sf=gone/pack_*.cckd\n").notes, "so the disk has no shadow files");
}

static void media_open_in_modes_that_spare_them(void **state)
{
    Rig *rig = *state;
    make_disk(rig, "pack.cckd", "2314", 0);
    rig_write_text(rig, "old.aws", "");
    Converted result = convert(rig, "130 2314 pack.cckd sf=sh_*.cckd\n131 2314 pack.cckd ro\n"
                                    "280 3420 old.aws\n281 3420 old.aws readonly=1\n282 3420 new.aws\n");
    assert_contains(result.machine, "'file':'pack.cckd','shadow':'sh_*.cckd','mode':'keep'},"
                                    "{'address':'131','type':'2314','file':'pack.cckd','mode':'read-only'}");
    assert_contains(result.machine, "'old.aws','mode':'keep'},{'address':'281','type':'3420','file':'old.aws','mode':"
                                    "'read-only'},{'address':'282','type':'3420','file':'new.aws','mode':'write'}");
    assert_string_equal(result.notes, "");
}

static void permissions_take_a_ring_out_unless_options_do(void **state)
{
    Rig *rig = *state;
    g_chmod(rig_write_text(rig, "old.aws", ""), 0444);
    assert_contains(convert(rig, "280 3420 old.aws\n").machine, "'mode':'read-only'");
    assert_contains(convert(rig, "280 3420 old.aws\n281 3420 old.aws RO\n").machine, "'mode':'keep'");
}

static void files_are_found_from_where_hercules_was_started(void **state)
{
    Rig *rig = *state;
    g_mkdir(rig_path(rig, "conf"), 0700);
    g_mkdir(rig_path(rig, "Dasd"), 0700);
    make_disk(rig, "Dasd/Pack.cckd", "2311", 0);
    rig_write_text(rig, "conf/units.cnf", "191 2311 C:\\Hercules\\dasd\\pack.cckd\r\n00E 1403 list.txt\r\n");
    rig_write_text(rig, "conf/dos.cnf", "ARCHLVL 370\r\n190 2311 dasd\\PACK.CCKD\r\nINCLUDE conf/units.cnf\r\n\x1A");
    Converted result = convert_file(rig, "conf/dos.cnf");
    assert_contains(result.machine,
                    "'file':'Dasd/Pack.cckd','mode':'keep'},{'address':'191','type':'2311','file':"
                    "'Dasd/Pack.cckd','mode':'keep'},{'address':'00E','type':'1403','file':'list.txt'}");
}

static const char *next_card(Rig *rig)
{
    assert_int_equal(rig_execute(rig, 0x00C, CCWS({0x02, RIG_DATA, 0, 80})).unit, STATUS_DONE);
    return rig_fetch_text(rig, RIG_DATA, 3);
}

static void reader_options_are_honoured(void **state)
{
    Rig *rig = *state;
    g_autofree char *long_line = g_strdup_printf("ONE%0100d\n", 0);
    rig_write_text(rig, "one.jcl", long_line);
    rig_write_text(rig, "two.jcl", "TWO\n");
    assert_string_equal(convert(rig, "00C 3505 one.jcl two.jcl ascii trunc multifile intrq\n").notes, "");
    assert_string_equal(next_card(rig), "ONE");
    assert_string_equal(next_card(rig), "TWO");
    assert_int_equal(rig_execute(rig, 0x00C, CCWS({0x02, RIG_DATA, 0, 80})).unit, STATUS_UNIT_CHECK);

    rig_write_text(rig, "short.deck", "\xC1\xC2\xC3");
    convert(rig, "00C 2501 short.deck ebcdic autopad\n");
    assert_string_equal(next_card(rig), "ABC");
}

static void a_socket_reader_takes_a_deck_from_each_caller(void **state)
{
    Rig *rig = *state;
    assert_contains(convert(rig, "00C 3505 3505 sockdev ascii eof\n").machine, "'listen':'3505','format':'text'");
    rig_build(rig, "'devices': [{'address': '00C', 'type': '2540R', 'listen': 3505}]");
    rig_input(rig, "port", "00C", "open");
    rig_input(rig, "port", "00C", "data", "4A4F");
    rig_save_and_restore(rig);
    rig_input(rig, "port", "00C", "data", "420A");
    rig_input(rig, "port", "00C", "close");
    assert_string_equal(next_card(rig), "JOB");
}

static void printers_and_lines_carry_over(void **state)
{
    Converted result =
        convert(*state, "00E 1403 p.txt lpp=20 fcb=1:1,18:12\n00D 3525 p.deck\n"
                        "030 2703 dial=no rhost=localhost rport=3781\n020 2703 lport=32003 dial=IN tty=1\n");
    assert_contains(result.machine, "'tape':'lpp=20 fcb=1:1,18:12','file':'p.txt'");
    assert_contains(result.machine, "'type':'2540P','format':'ebcdic'");
    assert_contains(result.machine, "'type':'bsc','connect':'localhost:3781'");
    assert_contains(result.machine, "'type':'start-stop','stations':[{'type':'tty33','listen':'32003'}]");
}

static void convert_writes_a_machine_file_that_runs(void **state)
{
    Rig *rig = *state;
    g_mkdir(rig_path(rig, "out"), 0700);
    make_disk(rig, "pack.cckd", "2311", 0);
    rig_write_text(rig, "my.cnf", "ARCHMODE S/370\nPANRATE FAST\n190 2311 pack.cckd\n");
    assert_contains(CLI(rig, "convert", "my.cnf", "out/my.json"), "my.cnf:2: PANRATE FAST: ");
    assert_contains(rig_read_text(rig, "out/my.json"), "\"../pack.cckd\"");
    CLI(rig, "run", "out/my.json", "-e", "export 190 copy.cckd");
    assert_contains(CLI(rig, "run", "my.cnf", "-e", "state"), "my.cnf:2: PANRATE FAST: ");
    assert_contains(CLI_REFUSAL(rig, "convert", "my.cnf", "out/my.json"), "--force");
    assert_contains(CLI_REFUSAL(rig, "convert", "out/my.json"), "not a Hercules configuration");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(system_parameters_carry_over),
        RIG_TEST(the_year_offset_moves_the_clock),
        RIG_TEST(addresses_come_in_ranges_and_lists),
        RIG_TEST(symbols_and_includes_are_followed),
        RIG_TEST(growth_is_bounded),
        RIG_TEST(the_console_always_has_an_address),
        RIG_TEST(later_architectures_are_refused_by_name),
        RIG_TEST(nothing_is_dropped_in_silence_or_run),
        RIG_TEST(a_unit_that_cannot_be_used_does_not_stop_the_rest),
        RIG_TEST(a_turnkey_configuration_opens),
        RIG_TEST(an_address_mask_is_not_widened_to_the_network),
        RIG_TEST(shadow_files_are_found_in_any_letter_case),
        RIG_TEST(media_open_in_modes_that_spare_them),
        RIG_TEST(permissions_take_a_ring_out_unless_options_do),
        RIG_TEST(files_are_found_from_where_hercules_was_started),
        RIG_TEST(reader_options_are_honoured),
        RIG_TEST(a_socket_reader_takes_a_deck_from_each_caller),
        RIG_TEST(printers_and_lines_carry_over),
        RIG_TEST(convert_writes_a_machine_file_that_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
