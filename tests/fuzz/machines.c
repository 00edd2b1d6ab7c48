/* Machines for the targets, and the steps that are taken on them. */
#include "fuzz/steps.h"

#include "base/bytes.h"
#include "base/state.h"
#include "base/text.h"
#include "machine/inspection.h"

enum { MOST_STEPS = 100, SHORT_CCW = 5, EFFORT = 500 };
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

Machine *build_machine(Fuzz *fuzz, char *text, bool without_media)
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
    return build_machine(fuzz, every_unit_text(emulate_2311), without_media);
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
    static const char *const keys[] = {"ENTER",    "CLEAR", "RESET",    "TAB",        "BACKTAB", "HOME",
                                       "UP",       "DOWN",  "LEFT",     "RIGHT",      "INSERT",  "DELETE",
                                       "NEWLINE",  "PA1",   "PF1",      "RETURN",     "CANCEL",  "BACKSPACE",
                                       "REQUEST",  "ATTN",  "START",    "RUBOUT",     "ERASE",   "ERASEEOL",
                                       "ERASEEOS", "PRINT", "ERASEEOF", "ERASEINPUT", "DUP",     "FIELDMARK"};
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

bool take_steps(Machine *machine, void (*run)(Machine *machine), const uint8_t *bytes, size_t length)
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

bool run_steps(Machine *machine, const uint8_t *bytes, size_t length)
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

void seed_steps(Fuzz *fuzz, uint8_t machine, uint8_t unit, const char *const *steps)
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
