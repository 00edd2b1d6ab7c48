/* Guest code, channel programs, and what comes from terminals and lines. An input is a byte that chooses the machine,
 * and then steps: each a kind, the unit that it is for, a length, and so many bytes. Ports are fed through machine
 * inputs, so no socket is opened. */
#include "fuzz/fuzz.h"

#include "base/bytes.h"
#include "base/state.h"
#include "base/text.h"
#include "machine/inspection.h"

typedef enum {
    STEP_STORE,   /* in the 256 bytes that have the unit's number */
    STEP_CCWS,    /* START I/O; five bytes each: command, flags, offset in the data or number of a CCW, count */
    STEP_IO,      /* other I/O instructions */
    STEP_CODE,    /* instructions, which are then run over and over */
    STEP_RECEIVE, /* on a port, which is opened first */
    STEP_PORT,    /* it is closed, or its time runs out */
    STEP_KEYS,    /* on a terminal: characters, and below X'20' the keys that have names */
    STEP_UNIT,    /* the unit's own keys */
    STEP_KINDS,
} StepKind;

enum { STEP_HEADING = 3, MOST_STEPS = 100, SHORT_CCW = 5, EFFORT = 500 };
enum { HANDLER = 0x200, CCWS = 0x400, CODE = 0x800, DATA = 0x1000 };

#define HEADING "{'format': 'model115-machine', 'version': 1, 'storage': '64K', 'compile': 'always', 'devices': ["

char *machine_text(const char *devices)
{
    return g_strdelimit(g_strconcat(HEADING, devices, "]}", NULL), "'", '"');
}

char *every_unit_text(bool emulate_2311)
{
    g_autofree char *devices = g_strdup_printf(
        "{'address': '001', 'type': '2501', 'file': 'deck.txt'}, {'address': '002', 'type': '2540R', 'file': "
        "'deck.txt'},"
        "{'address': '003', 'type': '2540P'}, {'address': '004', 'type': '2560', 'file': 'deck.txt'},"
        "{'address': '005', 'type': '5425', 'file': 'deck.txt'}, {'address': '006', 'type': '1403'},"
        "{'address': '007', 'type': '3203'}, {'address': '008', 'type': '5203'},"
        "{'address': '020', 'type': 'start-stop', 'stations': [{'type': '1050'}]},"
        "{'address': '030', 'type': 'bsc', 'stations': [{'type': '3271'}]},"
        "{'address': '0C0', 'type': '3277'}, {'address': '0C1', 'type': '3284'}, {'address': '0C2', 'type': '3286'},"
        "{'address': '0D0', 'type': '2260'}, {'address': '0D1', 'type': '1053'},"
        "{'address': '160', 'type': '3340', 'file': '3340.cckd'}, {'address': '190', 'type': '%s/3340'},"
        "{'address': '280', 'type': '2400', 'file': 'tape.aws', 'tracks': '7'},"
        "{'address': '290', 'type': '3410', 'file': 'tape.aws'}, {'address': '2A0', 'type': '3420', 'file': "
        "'tape.aws'},"
        "{'address': '310', 'type': '2311', 'file': '2311.cckd'}, {'address': '320', 'type': '2314', 'file': "
        "'2314.cckd'},"
        "{'address': '330', 'type': '3330', 'file': '3330.cckd'}, {'address': '350', 'type': '3350', 'file': "
        "'3350.cckd'}",
        emulate_2311 ? "2311" : "2314");
    return machine_text(devices);
}

/* Takes the text. */
static Machine *build(Fuzz *fuzz, char *text, bool without_media)
{
    g_autoptr(GError) error = NULL;
    Machine *machine =
        machine_new(&(MachineSource){text, "machine", fuzz->folder, .without_media = without_media}, &error);
    g_free(text);
    require(machine, &error);
    return machine;
}

Machine *every_unit_machine(Fuzz *fuzz, bool emulate_2311, bool without_media)
{
    make_media(fuzz);
    return build(fuzz, every_unit_text(emulate_2311), without_media);
}

static void store(Machine *machine, uint32_t address, const void *bytes, size_t length)
{
    Storage *storage = &machine_installation(machine)->storage;
    if (length && storage_holds(storage, address, length))
        storage_write(storage, address, bytes, length);
}

static void store_doubleword(Machine *machine, uint32_t address, uint64_t value)
{
    uint8_t bytes[8];
    store_be64(bytes, value);
    store(machine, address, bytes, sizeof bytes);
}

static void run_a_little(Machine *machine)
{
    machine_run(machine, &(RunLimits){.time = machine_time(machine) + SECONDS(1), .effort = EFFORT});
}

static void start_ccws(Machine *machine, Device *device, const uint8_t *bytes, size_t length)
{
    enum { TRANSFER_IN_CHANNEL = 0x08 };
    for (size_t i = 0; i < length / SHORT_CCW; i++) {
        const uint8_t *ccw = bytes + i * SHORT_CCW;
        uint64_t address = (ccw[0] & 0x0F) == TRANSFER_IN_CHANNEL ? CCWS + 8 * ccw[2] : DATA + ccw[2];
        store_doubleword(machine, CCWS + 8 * i,
                         (uint64_t)ccw[0] << 56 | address << 32 | (uint64_t)ccw[1] << 24 | load_be16(ccw + 3));
    }
    store_doubleword(machine, LOW_CAW, (uint64_t)CCWS << 32);
    if (device_can_interrupt(device))
        channels_take_interruption(device);
    channels_perform(machine_installation(machine)->channels, IO_START, device->address);
}

/* The code is a loop. Every interruption goes straight back, so that it carries on after an instruction that fails. */
static void start_code(Machine *machine, uint8_t masks, const uint8_t *bytes, size_t length)
{
    enum { BRANCH = 0x47F0 };
    const uint64_t load_psw = UINT64_C(0x82) << 56;
    Cpu *cpu = machine_installation(machine)->cpu;
    for (uint64_t old = LOW_EXTERNAL_OLD; old <= LOW_IO_OLD; old += 8) {
        store_doubleword(machine, old + LOW_OLD_TO_NEW, HANDLER + old);
        store_doubleword(machine, HANDLER + old, load_psw | old << 32);
    }
    for (unsigned i = 0; i < 16; i++)
        cpu_set_register(cpu, REGISTER_GENERAL, i, i * (DATA - 8));
    store(machine, CODE, bytes, length);
    store_doubleword(machine, CODE + length / 2 * 2, (uint64_t)(BRANCH << 16 | CODE) << 32);
    cpu_set_register(cpu, REGISTER_PSW, 0, (uint64_t)masks << 56 | CODE);
    cpu_start(cpu);
}

static void use_port(Machine *machine, StepKind kind, unsigned unit, const uint8_t *bytes, size_t length)
{
    g_autoptr(GPtrArray) ports = machine_ports(machine);
    for (unsigned i = ports->len; i-- > 0;)
        if (kind == STEP_RECEIVE && !((Port *)ports->pdata[i])->number)
            g_ptr_array_remove_index(ports, i);
    if (!ports->len)
        return;
    const Port *port = ports->pdata[unit % ports->len];
    g_autofree char *hex = text_from_bytes(bytes, length);
    machine_input(machine,
                  WORDS("port", port->name,
                        kind == STEP_RECEIVE ? "open"
                        : length             ? "close"
                                             : "timeout"),
                  NULL);
    if (kind == STEP_RECEIVE)
        machine_input(machine, WORDS("port", port->name, "data", hex), NULL);
}

static void press_keys(Machine *machine, unsigned unit, const uint8_t *bytes, size_t length)
{
    static const char *const keys[] = {"ENTER", "CLEAR",  "RESET",  "TAB",       "BACKTAB", "HOME",    "UP",
                                       "DOWN",  "LEFT",   "RIGHT",  "INSERT",    "DELETE",  "NEWLINE", "PA1",
                                       "PF1",   "RETURN", "CANCEL", "BACKSPACE", "REQUEST", "ATTN"};
    g_autoptr(GPtrArray) terminals = machine_terminals(machine);
    const Terminal *terminal = terminals->pdata[unit % terminals->len];
    for (size_t i = 0; i < length; i++) {
        char character[8] = "";
        g_unichar_to_utf8(bytes[i], character);
        machine_input(machine,
                      bytes[i] < ' ' ? WORDS("key", terminal->name, keys[bytes[i] % G_N_ELEMENTS(keys)])
                                     : WORDS("type", terminal->name, character),
                      NULL);
    }
}

static void press_unit_keys(Machine *machine, const Device *device, const uint8_t *bytes, size_t length)
{
    unsigned count = device->class->keys ? g_strv_length((char **)device->class->keys) : 0;
    g_autofree char *address = g_strdup_printf("%03X", device->address);
    for (size_t i = 0; count && i < length; i++)
        machine_input(machine, WORDS("unit", address, device->class->keys[bytes[i] % count]), NULL);
}

static void take_step(Machine *machine, StepKind kind, uint8_t unit, const uint8_t *bytes, size_t length)
{
    Installation *installation = machine_installation(machine);
    GPtrArray *devices = device_list(installation);
    Device *device = devices->pdata[unit % devices->len];
    switch (kind) {
    case STEP_STORE:
        store(machine, unit << 8, bytes, length);
        break;
    case STEP_CCWS:
        start_ccws(machine, device, bytes, length);
        break;
    case STEP_IO:
        for (size_t i = 0; i < length; i++)
            channels_perform(installation->channels, bytes[i] % (IO_STORE_CHANNEL_ID + 1), device->address);
        break;
    case STEP_CODE:
        start_code(machine, unit, bytes, length);
        break;
    case STEP_KEYS:
        press_keys(machine, unit, bytes, length);
        break;
    case STEP_UNIT:
        press_unit_keys(machine, device, bytes, length);
        break;
    default:
        use_port(machine, kind, unit, bytes, length);
    }
}

static void look_at(Machine *machine)
{
    GPtrArray *devices = device_list(machine_installation(machine));
    for (unsigned i = 0; i < devices->len; i++) {
        const Device *device = devices->pdata[i];
        device->class->view(device, &(DeviceView){.progress = -1});
    }
    g_autoptr(GPtrArray) terminals = machine_terminals(machine);
    g_autofree Screen *screen = g_new0(Screen, 1);
    for (unsigned i = 0; i < terminals->len; i++) {
        const Terminal *terminal = terminals->pdata[i];
        terminal->class->view(terminal, screen);
    }
    g_free(machine_advice(machine));
    g_free(trace_text(machine_installation(machine), TRACE_INTERRUPTIONS | TRACE_CHANNELS, 20));
}

/* Whatever state the machine has come to, it must be able to load. */
static void check_state(Machine *machine)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) state = machine_save(machine);
    require(machine_load(machine, state, &error), &error);
}

/* Gives whether the input was whole steps. */
static bool take_steps(Machine *machine, void (*run)(Machine *machine), const uint8_t *bytes, size_t length)
{
    size_t at = 1;
    for (unsigned steps = 0; at + STEP_HEADING <= length && steps < MOST_STEPS; steps++) {
        const uint8_t *step = bytes + at;
        take_step(machine, step[0] % STEP_KINDS, step[1], step + STEP_HEADING,
                  MIN(step[2], length - at - STEP_HEADING));
        run(machine);
        at += STEP_HEADING + step[2];
    }
    return at == length;
}

/* Takes the machine. */
static bool run_steps(Machine *machine, const uint8_t *bytes, size_t length)
{
    bool whole = take_steps(machine, run_a_little, bytes, length);
    look_at(machine);
    check_state(machine);
    machine_free(machine);
    return whole;
}

static void start_everywhere(Machine *machine, uint8_t command)
{
    GPtrArray *devices = device_list(machine_installation(machine));
    for (unsigned i = 0; i < devices->len; i++)
        start_ccws(machine, devices->pdata[i], (const uint8_t[]){command, CCW_SUPPRESS_LENGTH, 0, 0, 80}, SHORT_CCW);
}

void exercise(Machine *machine)
{
    look_at(machine);
    for (const char *command = "\x02\x01\x04"; *command; command++) {
        run_a_little(machine);
        start_everywhere(machine, *command);
    }
    run_a_little(machine);
    look_at(machine);
    g_variant_unref(machine_save(machine));
}

Machine *busy_machine(Fuzz *fuzz)
{
    static const uint8_t loop[] = {0x1A, 0x12};
    Machine *machine = every_unit_machine(fuzz, false, false);
    for (const char *command = "\x27\x01"; *command; command++) {
        start_everywhere(machine, *command);
        run_a_little(machine);
    }
    start_everywhere(machine, 0x02);
    start_code(machine, 0, loop, sizeof loop);
    run_a_little(machine);
    return machine;
}

/* Each step is a letter for its kind, a digit for its unit or * for the one given, and hexadecimal. */
static void seed_steps(Fuzz *fuzz, uint8_t machine, uint8_t unit, const char *const *steps)
{
    static const char letters[] = "SCIXRPKU";
    g_autoptr(GByteArray) seed = g_byte_array_append(g_byte_array_new(), &machine, 1);
    for (; *steps; steps++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GString) hex = g_string_new(*steps + 2);
        g_string_replace(hex, " ", "", 0);
        g_autoptr(GBytes) bytes = text_to_bytes(hex->str, &error);
        require(bytes, &error);
        StepKind kind = strchr(letters, **steps) - letters;
        uint8_t number = kind == STEP_STORE ? DATA >> 8 : (*steps)[1] == '*' ? unit : (*steps)[1] - '0';
        g_byte_array_append(seed, (const uint8_t[]){kind, number, g_bytes_get_size(bytes)}, STEP_HEADING);
        g_byte_array_append(seed, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    }
    seed_bytes(fuzz, seed->data, seed->len);
}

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
}

bool run_display(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    char *text = machine_text("{'address': '0C0', 'type': '3277', 'listen': 1}, {'address': '0C1', 'type': '3284'},"
                              "{'address': '0D0', 'type': '2260'}, {'address': '0D1', 'type': '1053'}");
    return run_steps(build(fuzz, text, false), bytes, length);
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
    return run_steps(build(fuzz, machine_text(line), false), bytes, length);
}

enum { WITH_2314, WITH_2311, PROCESSOR_ALONE, GUEST_MACHINES = 4 };

/* Instructions of every operation code in turn, with operands at random. */
static void seed_code(Fuzz *fuzz, uint8_t machine)
{
    enum { TO_A_STEP = 32, STEPS = 256 / TO_A_STEP };
    g_autoptr(GRand) random = g_rand_new_with_seed(115);
    g_autoptr(GByteArray) seed = g_byte_array_append(g_byte_array_new(), &machine, 1);
    for (unsigned step = 0; step < STEPS; step++) {
        uint8_t length = step < 2 ? 2 : step < 6 ? 4 : 6;
        g_byte_array_append(seed, (const uint8_t[]){STEP_CODE, 0, length * TO_A_STEP}, STEP_HEADING);
        for (unsigned i = 0; i < length * TO_A_STEP; i++) {
            uint8_t byte = i % length ? g_rand_int(random) : step * TO_A_STEP + i / length;
            g_byte_array_append(seed, &byte, 1);
        }
    }
    seed_bytes(fuzz, seed->data, seed->len);
}

/* Register 1 is 8 short of the data. */
static void seed_loops(Fuzz *fuzz)
{
    static const char *const loops[] = {
        "X0 58201008 5A20100C 1B34 1C42 8E400007 1D46 50201010 4330100B 42301FFF 4B30100A 5920100C 47400800 1233",
        "X0 D20710181008 D50710081018 D70310101010 DC0310181008 91801008 92C11019 95C11008 96011008 BF251008 BE2A1010",
        "X0 F27310181008 FA7710181018 F97710181018 4F201018 4E201020 F37710281020 90251030 98361008 0E24 0F24",
        "X0 68001008 6A001010 2C02 7D201008 60001018 2902 3402 86240808 87240810 4620080C 44201008 45E00824 05F0",
        "X0 41202001 4220080B 41300000 1A43 D2010812080A 0700 8A200001 1E23 1F32 1023 1132 1323 1423 1623 1723",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(loops); i++)
        seed_steps(fuzz, PROCESSOR_ALONE, 0, WORDS("S* 41F2F3C4 7FFFFFFF 80000000 0000012C", loops[i]));
    /* A segment table and a page table, control registers for them, and a PSW that translates. */
    seed_steps(fuzz, PROCESSOR_ALONE, 0,
               WORDS("S* 30001008 00000001 0000 0008 0010 0018 00400000 00001000 04080000 00000808",
                     "X0 B7011018 82001020 5A201FF8 50201FFA D21F1FF01008 B1301008 B20D0000 B2131008 47F00808"));
}

void seed_guest(Fuzz *fuzz)
{
    /* By their places in the order of addresses. */
    enum { READER = 1, MFCM = 3, MFCU = 4, PRINTER = 6, DISK = 16, TAPE = 18 };
    seed_code(fuzz, WITH_2311);
    seed_code(fuzz, PROCESSOR_ALONE);
    seed_loops(fuzz);
    for (const uint8_t *unit = (const uint8_t[]){READER, MFCM, MFCU, PRINTER, 0}; *unit; unit++)
        seed_steps(fuzz, 0, *unit,
                   WORDS("S* C1C2C3", "C* 0260000050 0520000050", "C* 0960000084 8B20000001", "U* 0001",
                         "C* 6320000010", "C* 4520000050", "C* 0420400006"));
    seed_steps(fuzz, 0, DISK,
               WORDS("S* 000000000001 0000000100 0000000101020010 C0",
                     "C* 1F40130001 0740000006 3140060005 0800020000 1D200B001A", "C* 1A60400005 1660400010 9E20400100",
                     "C* 2960400002 0620400100", "C* 0420400018"));
    seed_steps(fuzz, 0, TAPE,
               WORDS("C* 0260000050 0C20F00050", "C* 3F60000001 0160000020 1F60000001 2F20000001", "C* 0720000001",
                     "C* 9360000001 0220000050", "C* 0420400018"));
}

/* Code is compiled where a slice ends, so there must be several. */
static void run_in_slices(Machine *machine)
{
    enum { SLICES = 12 };
    for (int i = 0; i < SLICES; i++)
        machine_run(machine, &(RunLimits){.time = machine_time(machine) + MILLISECONDS(1)});
}

/* The sanitizers cannot see into compiled code, so the interpreter is its judge. */
static bool compare_with_interpreter(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(Machine) compiled = build(fuzz, machine_text(""), false);
    g_autoptr(Machine) interpreted = build(fuzz, machine_text(""), false);
    cpu_set_compiling(machine_installation(interpreted)->cpu, COMPILE_NEVER);
    take_steps(interpreted, run_in_slices, bytes, length);
    bool whole = take_steps(compiled, run_in_slices, bytes, length);
    g_autoptr(GVariant) expected = machine_save(interpreted);
    g_autoptr(GVariant) found = machine_save(compiled);
    require(g_variant_equal(expected, found), NULL);
    fuzz->compiled += cpu_compiled_size(machine_installation(compiled)->cpu) > 0;
    return whole;
}

bool run_guest(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    int choice = length ? *bytes % GUEST_MACHINES : 0;
    return choice >= PROCESSOR_ALONE ? compare_with_interpreter(fuzz, bytes, length)
                                     : run_steps(every_unit_machine(fuzz, choice == WITH_2311, false), bytes, length);
}
