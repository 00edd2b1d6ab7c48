/* SCAN. A 3270 that it serves must show and send what a 2260 does, given the same stream and the same keys. */
#include "support/rig_starter.h"

#define DISPLAYS "{'address': '040', 'type': '3277'}, {'address': '041', 'type': '2260', 'model': %d}"

enum { ROWS_2260 = 12 };

typedef struct {
    const char *type, *stream;
} Output;

/* Streams are written in a machine's code page. */
static void need_code_page(Rig *rig)
{
    rig_build(rig, "'devices': []");
}

/* The local 2260 has its own commands to erase (7), to write (1), and to write at a line (5). */
static void append_output(Rig *rig, GString *source, const Output *output, int index)
{
    bool erases = g_str_equal(output->type, "ERASE");
    g_string_append_printf(source, " B SEND%d\nOUT%d DC X'%s'\nCCW%d DS 0D\n%s CCW %d,OUT%d,X'20',L'OUT%d\n", index,
                           index, rig_stream(rig, output->stream), index, erases ? " CCW 7,0,X'60',1\n" : "",
                           g_str_equal(output->type, "LINE") ? 5 : 1, index, index);
    g_string_append_printf(source,
                           "SEND%d DOIO X'041',CCW%d\n SCANREQ DACA,%s,OUT%d,L'OUT%d,SINK,L'SINK\n LR R2,R0\n"
                           " WRITE DECB,%s,,SINK,(R2),MF=E\n WAIT ECB=DECB\n",
                           index, index, output->type, index, index, erases ? "TS" : "TI");
}

/* Writes to both displays, reads a message from each, and writes the last output. */
static Program *run_on_both(Rig *rig, int width, const char *options, const Output *outputs, int count)
{
    need_code_page(rig);
    g_autoptr(GString) source = g_string_new("TEST PROGRAM\n COPY BTAM\n COPY SCAN\n OPEN (LINE)\n");
    for (int i = 0; i < count - 1; i++)
        append_output(rig, source, &outputs[i], i);
    g_string_append(source, " WTO 'WRITTEN'\n READ DECB,TI,,SINK,L'SINK,MF=E\n WAIT ECB=DECB\n LA R2,L'SINK\n"
                            " SH R2,DECB+DECCOUNT-IECTDECB\n SCANREQ DACA,READ,SINK,(R2),SCANNED,L'SCANNED\n"
                            " LR R3,R15\n DOIO X'041',READMI\n WTO 'CODE ',(R3,X,2)\n");
    append_output(rig, source, &outputs[count - 1], count);
    g_string_append_printf(source,
                           " WTO 'FINISHED'\n EXIT\n READ DECB,TI,LINE,MF=L\nREADMI CCW 2,DIRECT,X'20',L'DIRECT\n"
                           " SCANREQ DACA,MF=L,DSSCR=(12,%d)%s\nSCANNED DC XL200'00'\nDIRECT DC XL200'00'\n"
                           "LINE DCB DEVICE=3270,LINES=(040)\nSINK DS XL1500\n END TEST\n",
                           width, options);
    g_autofree char *devices = g_strdup_printf(DISPLAYS, width == 80 ? 3 : 2);
    Program *program = rig_run_program(rig, devices, source->str);
    rig_expect(rig, "console", "WRITTEN");
    return program;
}

/* A 3270 shows an attribute as a blank, and a field mark as a semicolon. */
static void assert_same_screens(Rig *rig)
{
    Screen old = rig_screen_at(rig, "041"), new = rig_screen_at(rig, "040");
    for (int row = 0; row < ROWS_2260; row++) {
        g_autoptr(GString) wanted = g_string_new(rig_row(rig, "041", row));
        g_string_replace(wanted, "▶", " ", 0);
        g_string_replace(wanted, "◢", ";", 0);
        assert_string_equal(rig_row(rig, "040", row), g_strchomp(wanted->str));
    }
    assert_int_equal(new.cursor / new.columns, old.cursor / old.columns);
    assert_int_equal(new.cursor % new.columns, old.cursor % old.columns);
}

static void type_on_both(Rig *rig, const char *text)
{
    rig_input(rig, "type", "040", text);
    rig_input(rig, "type", "041", text);
}

static void assert_same_message(Rig *rig, const Program *program, const char *stream)
{
    const char *wanted = rig_stream(rig, stream);
    rig_input(rig, "key", "041", "ENTER");
    rig_input(rig, "key", "040", "ENTER");
    rig_expect(rig, "console", "CODE 00\nFINISHED");
    assert_string_equal(rig_fetch(rig, address_of(program, "SCANNED"), strlen(wanted) / 2), wanted);
    assert_string_equal(rig_fetch(rig, address_of(program, "DIRECT"), strlen(wanted) / 2), wanted);
    assert_same_screens(rig);
}

static void a_3270_behaves_as_the_2260_beside_it(void **state)
{
    static const Output outputs[] = {
        {"ERASE", "<TITLE> 15 15 <A LINE THAT IS LONGER THAN FORTY CHARACTERS, SO THAT IT WRAPS>"},
        {"LINE", "FB <THE LAST LINE> 15 <TOP>"},
        {"LINE", "F6 <NAME> 4A"},
        {"WRITE", "15 <THANK YOU>"},
    };
    Rig *rig = *state;
    for (int width = 40; width <= 80; width += 40) {
        for (const char *const *options = WORDS("", ",RVOID=YES", ",PROT=YES"); *options; options++) {
            g_autoptr(Program) program = run_on_both(rig, width, *options, outputs, G_N_ELEMENTS(outputs));
            assert_same_screens(rig);
            type_on_both(rig, "ADA L");
            assert_same_message(rig, program, "<ADA L> 00");
        }
    }
}

static void a_message_may_hold_a_new_line(void **state)
{
    static const Output outputs[] = {{"ERASE", "<ASK> 4A"}, {"WRITE", "<!>"}};
    Rig *rig = *state;
    g_autoptr(Program) program = run_on_both(rig, 40, "", outputs, G_N_ELEMENTS(outputs));
    type_on_both(rig, "ONE");
    rig_input(rig, "key", "041", "NEWLINE");
    rig_input(rig, "key", "040", "FIELDMARK");
    rig_input(rig, "key", "040", "DOWN");
    for (int i = 0; i < 8; i++)
        rig_input(rig, "key", "040", "LEFT");
    type_on_both(rig, "TWO");
    assert_same_message(rig, program, "<ONE> 15 <TWO> 00");
}

/* For a screen of two lines of four, whose second line starts at the 3270's address 80, or C150. */
static void streams_and_return_codes_are_the_manuals(void **state)
{
    static const struct {
        const char *type, *source;
        int room;
        const char *sink, *code;
    } cases[] = {
        {"LINE", "F1 <A> 4A 03", 40, "02 27F1C2 11C150 C1 11C1D1 1DC1 13 03", "00"},
        {"LINE", "F2 <A>", 40, "C2", "10"},
        {"WRITE", "<ABC>", 5, "C2 114040 C1", "08"},
        {"READ", "02 40C1 7D 40C3 1140C1 <ABC> 03", 40, "02 A1 <AB> 03", "00"},
        {"SHORT", "7D 40C3 <X> 4A <YZ>", 40, "<Y>", "00"},
        {"READ", "7D 40C3 <XYZ>", 40, "", "0C"},
        {"READ", "7D 40C4 1140C1 <ABC>", 40, "", "14"},
        {"READ", "6C", 40, "6C", "04"},
        {"READ", "02 40C1 6D 03", 40, "02 A1 6D 03", "04"},
        {"READ", "01 <%R> 02 40C1 C240 03", 40, "", "10"},
        {"BUFFER", "7D 4040 <A> 1DC1 00 1E <OUTSIDE>", 40, "<A> 4A 40 15", "00"},
    };
    Rig *rig = *state;
    need_code_page(rig);
    g_autoptr(GString) source = g_string_new("TEST PROGRAM\n COPY SCAN\n");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_string_append_printf(source,
                               " B GO%zu\nIN%zu DC X'%s'\n SCANREQ DACA%zu,MF=L,DSSCR=(2,4),DSAD=X'A1'\n"
                               "GO%zu SCANREQ DACA%zu,%s,IN%zu,L'IN%zu,SINK,%d\n BAL R9,TELL\n",
                               i, i, rig_stream(rig, cases[i].source), i, i, i, cases[i].type, i, i, cases[i].room);
    g_string_append(source, " EXIT\nTELL LR R2,R15\n LR R3,R0\n AR R3,R3\n FORMAT TEXT,(SINK,H,40)\n"
                            " WTO '<',(TEXT,C,(R3)),'>',(R2,X,2)\n BR R9\nSINK DS XL40\nTEXT DS CL132\n END TEST\n");
    program_free(rig_run_program(rig, "{'address': '040', 'type': '3277'}", source->str));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *told = g_strdup_printf("<%s>%s\n", rig_stream(rig, cases[i].sink), cases[i].code);
        rig_expect(rig, "console", told);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_3270_behaves_as_the_2260_beside_it),
        RIG_TEST(a_message_may_hold_a_new_line),
        RIG_TEST(streams_and_return_codes_are_the_manuals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
