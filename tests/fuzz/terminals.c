/* Displays and lines: what the program writes to them, and what comes from keys and from the far end. */
#include "fuzz/steps.h"

#define ORDERS "S* C3 114040 1D60 C1C2 1D40 13 3C40D5C1 1DE8 05 1240C5 15 19"
/* Terminal type IBM-3278-2, end of record and binary. */
#define NEGOTIATION "R0 FFFB18 FFFA1800 49424D2D333237382D32 FFF0 FFFB19 FFFD19 FFFB00 FFFD00"

void seed_display(Fuzz *fuzz)
{
    for (uint8_t unit = 1; unit <= 4; unit++)
        seed_steps(fuzz, 0, unit,
                   WORDS(ORDERS, "C* 0560000018 0120000018", "K* 41 03 0A 42 0B 00", "C* 0660400100 0220400800",
                         "C* 0F20000001"));
    seed_steps(fuzz, 0, 1,
               WORDS(NEGOTIATION, ORDERS, "C* 0520000018", "R0 7D40C6 1140C4 C1FFFFC2 FFEF", "C* 0620400100",
                     "R0 6D FFEF", "P0 00"));
    char on_second_port[] = NEGOTIATION;
    on_second_port[1] = '1';
    seed_steps(fuzz, 0, 3,
               WORDS(on_second_port, "S* C1C2 15 4A C3", "C* 0720000001 0120000005", "K2 41 0C 15 17 18 16 19",
                     "R1 7D40C6 1140C4 C1C2 FFEF", "C* 0220400100", "R1 6D FFEF"));
    /* Start print, without and with a line length. */
    seed_steps(fuzz, 0, 2, WORDS("S* C8 C1C2 15 C3 0C 19 F8 C4C5", "C* 0520000007", "I* 02", "C* 0120070003", "I* 02"));
}

bool run_display(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    char *text = machine_text("{'address': '0C0', 'type': '3277', 'listen': 1}, {'address': '0C1', 'type': '3284'},"
                              "{'address': '0D0', 'type': '2260', 'listen': 2}, {'address': '0D1', 'type': '1053'}");
    return run_steps(build_machine(fuzz, text, false), bytes, length);
}

/* A line, and what the program and the far end say on it. */
static const struct {
    const char *members, *written, *received;
} lines[] = {
    {"'bsc', 'listen': 1", "S* 02C1C203", "R0 32 2D 1002C1101003 01C102C21F C326 1070 37"},
    {"'bsc', 'listen': 1, 'framing': 'line-image'", "S* 1002C1C2", "R0 5532322DFF 323202C1C2034E5AFF"},
    {"'bsc', 'stations': [{'type': '3271', 'printers': 1}]", "S* 3740407F7F2D 0227F5C31D40C11303", "R0 37"},
    {"'bsc', 'stations': [{'type': '3275', 'listen': 1}]", "S* 37606040402D 0227F1C3114040C103", NEGOTIATION},
    {"'bsc', 'stations': [{'type': '2780'}]", "S* 2D2D2D2D2D2D 0227D4C11FC203", "R0 37"},
    {"'start-stop', 'listen': 1", "S* 16625B1F", "R0 16 62 5B 3D 1F"},
    {"'start-stop', 'stations': [{'type': '2741', 'listen': 1}]", "S* 16625B1F", "R0 FFFD01 6162 08 0D0A FFF3"},
    {"'start-stop', 'stations': [{'type': 'tty33', 'listen': 1}]", "S* 8343B151", "R0 FFFB03 6162 0D00 03"},
    {"'start-stop', 'stations': [{'type': '1050'}, {'type': '2740'}]", "S* 1F1F1F640B 16625B3D", "R0 1F"},
    {"'start-stop', 'stations': [{'type': '2848', 'printers': 1}]", "S* 04404020 02414203", "R0 04"},
    {"'bsc', 'stations': [{'type': '1130'}]", "S* 2D2D2D2D2D2D 1002000100021003", "R0 37"},
    {"'start-stop', 'stations': [{'type': '1030'}]", "S* 1F1F1F376401 16625B3D", "R0 1F"},
    {"'start-stop', 'stations': [{'type': '1060'}]", "S* 1F1F1F640B01 16625B3D", "R0 1F"},
    {"'start-stop', 'stations': [{'type': 'twx', 'listen': 1}]", "S* A14383B15189", "R0 FFFD03 61 05 13 04"},
    {"'start-stop', 'stations': [{'type': '83B3'}]", "S* 1B051F18131F 18130208", "R0 1F"},
    {"'start-stop', 'stations': [{'type': '115A'}]", "S* 1B051F171304 18130208", "R0 1F"},
    {"'start-stop', 'stations': [{'type': 'world-trade', 'listen': 1}]", "S* 1F18131B1202", "R0 61 31 0D0A 05"},
};

void seed_line(Fuzz *fuzz)
{
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        seed_steps(fuzz, i, 1,
                   WORDS(lines[i].received, "C* 2720000001", lines[i].written, "C* 0160000006 0220400100",
                         lines[i].received, "K1 41 00 0F", "I* 02", "C* 0160060010 0220400100", "P0 00",
                         "C* 0960000006 0800000000 0220400100", "C* 2F20000001"));
}

bool run_line(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autofree char *line =
        g_strdup_printf("{'address': '030', 'type': %s}", lines[length ? *bytes % G_N_ELEMENTS(lines) : 0].members);
    return run_steps(build_machine(fuzz, machine_text(line), false), bytes, length);
}
