#include "host/workstation.h"
#include "support/peers.h"

static void faults_name_their_line_and_cause(void **state)
{
    static const char *const cases[][2] = {
        {"\n'storage': '17M'", "machine.json:2: storage: \"17M\" is not a size"},
        {"\n\n'stroage': '64K'", "machine.json:3: stroage: unknown key; the keys here are: "},
        {"'strict': 'yes'", "strict: expected true or false"},
        {"'clock': 'noon'", "clock: \"noon\" is not a time"},
        {"'console': {\n'mode': 'teletype'}", "machine.json:2: mode: \"teletype\" is not one of"},
        {"'devices': [{'address': '00C', 'type': '2501'},\n{'address': '00E',\n'type': '1404'}]",
         "machine.json:3: type: \"1404\" is not one of"},
        {"'devices': [{'address': '01F', 'type': '2501'}]", "01F is taken already"},
        {"'devices': [{'address': '600', 'type': '2501'}]", "from 0 to 5FF"},
        {"'devices': [{'type': '2501'}]", "needs an \"address\""},
        {"'devices': [\n{'address': '180', 'type': '2400', 'file': 'gone.aws', 'mode': 'keep'}]",
         "machine.json:2: file: "},
        {"'strict': true, 'devices': [{'address': '260', 'type': '3340'}]", "disks are on channel 1"},
        {"'strict': true, 'storage': '1M'", "under \"strict\" it is 64K"},
        {"\n'name': 'a' 'speed': 'max'", "machine.json:2:"},
        {"\n'name': 'a',\n", "machine.json:2: JSON has no comma before a closing bracket"},
        {"'name': 'a'}\n{'name': 'b'", "machine.json:2: there is more after the last closing bracket"},
        {"\n'console': {'diskette': 'my\\own.diskette'}", "machine.json:2: in JSON a backslash must be doubled"},
        {"\n'console': {'diskette': 'C:\\users'}", "machine.json:2: in JSON a backslash must be doubled"},
        {"\n'console': {'diskette': 'my\\new.diskette'}", "machine.json:2: diskette: in JSON a backslash must be"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(rig_refusal(*state, cases[i][0]), cases[i][1]);
}

static void a_faulty_file_makes_no_other(void **state)
{
    Rig *rig = *state;
    rig_refusal(rig, "'devices': [{'address': '180', 'type': '2400', 'file': 'new.aws'}], 'colour': 'blue'");
    assert_false(g_file_test(rig_path(rig, "new.aws"), G_FILE_TEST_EXISTS));
}

static void case_and_quotes_do_not_matter(void **state)
{
    Rig *rig = *state;
    rig_build(rig,
              "'storage': '64K', 'devices': [{'address': '18A', 'type': '2540R'}, {'address': '180', 'type': '2400'}]");
    g_autofree char *plain = machine_digest(rig->machine);
    rig_build(rig,
              "'Storage': '64k', 'DEVICES': [{'address': 180, 'type': 2400}, {'address': '18a', 'type': '2540r'}]");
    g_autofree char *loose = machine_digest(rig->machine);
    assert_string_equal(loose, plain);
}

static void units_come_and_go(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "");
    g_autofree char *before = machine_digest(rig->machine);
    assert_contains(rig_input_refusal(rig, WORDS("attach", "{\"address\": \"181\", \"type\": \"3420\", \"reel\": 1}")),
                    "reel");
    rig_input(rig, "attach", "{\"address\": \"181\", \"type\": \"3420\"}");
    rig_save_and_restore(rig);
    assert_int_not_equal(rig_io(rig, IO_TEST, 0x181), 3);
    assert_contains(rig_input_refusal(rig, WORDS("detach", "01F")), "cannot be removed");
    rig_input(rig, "detach", "181");
    rig_save_and_restore(rig);
    g_autofree char *after = machine_digest(rig->machine);
    assert_string_equal(after, before);
}

static void the_first_version_still_opens(void **state)
{
    g_autoptr(Workstation) workstation = workstation_open(rig_source(*state, "tests/samples/machine-1.json"), NULL);
    assert_non_null(workstation);
    Installation *installation = machine_installation(workstation_machine(workstation));
    assert_int_equal(installation->storage.size, 96 * 1024);
    assert_int_equal(device_list(installation)->len, 14);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(faults_name_their_line_and_cause), RIG_TEST(a_faulty_file_makes_no_other),
        RIG_TEST(case_and_quotes_do_not_matter),    RIG_TEST(units_come_and_go),
        RIG_TEST(the_first_version_still_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
