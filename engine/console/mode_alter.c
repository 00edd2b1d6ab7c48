/* Mode A: alter/display. Each display shows a row of values, and takes new digits in the fields under them. */
#include "base/bytes.h"
#include "console/console_private.h"

#define NEXT_LINE "  NEXT ALTER/DISPLAY: A_______"
#define ADVICE \
    "Type new digits under the old ones and press ENTER. START resumes the program; CNCL gives it the screen."

enum { MOST_VALUES = 32, ABSENT = -1, HALFWORDS_IN_ROW = 8 };

typedef struct {
    Picture picture;
    int count;        /* of values; the field after theirs is NEXT ALTER/DISPLAY */
    int binary_count; /* the first so many are in binary, and the rest in hexadecimal */
    RegisterKind kind;
    /* A value is ABSENT if it has no place in the machine just now. */
    int32_t (*read)(const Console *console, int index);
    void (*write)(Console *console, int index, uint32_t value);
} Facility;

static const Picture repertoire;
static const Facility virtual_storage;

static const Facility *facility_of(const Console *console)
{
    return (const Facility *)console->manual.picture;
}

static Cpu *processor(const Console *console)
{
    return console->device.installation->cpu;
}

static uint32_t chosen_address(const Console *console)
{
    return load_be32(manual_notes(console)) & ADDRESS_MASK;
}

/* Some bits of a register. */
typedef struct {
    unsigned number, shift, width;
} Bits;

static Bits bits_of(const Console *console, int index)
{
    /* The fields of the PSW display, in BC and in EC mode, where there is no length code. */
    static const Bits psw[2][7] = {
        {{0, 56, 8}, {0, 52, 4}, {0, 48, 4}, {0, 30, 2}, {0, 28, 2}, {0, 24, 4}, {0, 0, 24}},
        {{0, 56, 8}, {0, 52, 4}, {0, 48, 4}, {0, 0, 0}, {0, 44, 2}, {0, 40, 4}, {0, 0, 24}},
    };
    unsigned halfword = (unsigned)index;
    switch (facility_of(console)->kind) {
    case REGISTER_PSW:
        return psw[(cpu_register(processor(console), REGISTER_PSW, 0) & PSW_EC) != 0][index];
    case REGISTER_FLOATING:
        return (Bits){halfword / 4 * 2, 48 - halfword % 4 * 16, 16};
    default:
        return (Bits){halfword / 2, 16 - halfword % 2 * 16, 16};
    }
}

static int32_t read_register(const Console *console, int index)
{
    Bits bits = bits_of(console, index);
    uint64_t contents = cpu_register(processor(console), facility_of(console)->kind, bits.number);
    return (int32_t)(contents >> bits.shift & ((1U << bits.width) - 1));
}

/* The condition code and the program mask have other places in the other mode. */
static uint64_t move_psw_fields(uint64_t psw)
{
    enum { BC_SHIFT = 24, EC_SHIFT = 40, CODE_AND_MASK = 0x3F };
    const uint64_t bits_16_to_39 = UINT64_C(0xFFFFFF) << 24;
    bool to_ec = psw & PSW_EC;
    return (psw & ~bits_16_to_39) | (psw >> (to_ec ? BC_SHIFT : EC_SHIFT) & CODE_AND_MASK)
                                        << (to_ec ? EC_SHIFT : BC_SHIFT);
}

static void write_register(Console *console, int index, uint32_t value)
{
    RegisterKind kind = facility_of(console)->kind;
    Bits bits = bits_of(console, index);
    uint64_t mask = ((UINT64_C(1) << bits.width) - 1) << bits.shift;
    uint64_t old = cpu_register(processor(console), kind, bits.number);
    uint64_t contents = (old & ~mask) | ((uint64_t)value << bits.shift & mask);
    if (kind == REGISTER_PSW && (old ^ contents) & PSW_EC)
        contents = move_psw_fields(contents);
    cpu_set_register(processor(console), kind, bits.number, contents);
}

static int32_t read_key(const Console *console, int index)
{
    uint8_t key = console->device.installation->storage.keys[chosen_address(console) >> BLOCK_SHIFT];
    return index == 0 ? key >> 4 : key >> 1 & 7;
}

static void write_key(Console *console, int index, uint32_t value)
{
    uint32_t access = index == 0 ? value : (uint32_t)read_key(console, 0);
    uint32_t flags = index == 1 ? value : (uint32_t)read_key(console, 1);
    if (storage_holds(&console->device.installation->storage, chosen_address(console), 1))
        cpu_set_storage_key(processor(console), chosen_address(console), (uint8_t)(access << 4 | flags << 1));
}

static uint32_t halfword_address(const Console *console, int index)
{
    return ((chosen_address(console) & ~0xFU) + 2 * (uint32_t)index) & ADDRESS_MASK;
}

static bool locate(const Console *console, uint32_t address, uint32_t *real)
{
    *real = address;
    if (facility_of(console) == &virtual_storage && cpu_look_up(processor(console), address, real) != 0)
        return false;
    return storage_holds(&console->device.installation->storage, *real & ~1U, 2);
}

static int32_t read_storage(const Console *console, int index)
{
    uint32_t real = 0;
    if (!locate(console, halfword_address(console, index), &real))
        return ABSENT;
    return load_be16(console->device.installation->storage.bytes + real);
}

static void write_storage(Console *console, int index, uint32_t value)
{
    uint32_t real = 0;
    uint8_t bytes[2];
    store_be16(bytes, (uint16_t)value);
    if (locate(console, halfword_address(console, index), &real))
        storage_write(&console->device.installation->storage, real, bytes, sizeof bytes);
}

static int digit_bits(const Facility *facility, int index)
{
    return index < facility->binary_count ? 1 : 4;
}

static void paint_values(const Console *console, Screen *screen)
{
    const Facility *facility = facility_of(console);
    for (int index = 0; index < facility->count; index++) {
        int32_t value = facility->read(console, index);
        int start = surface_field_start(&console->manual.surface, index), bits = digit_bits(facility, index);
        int length = MIN(surface_field_length(&console->manual.surface, start), 24 / bits);
        for (int i = 0; i < length && value != ABSENT; i++)
            screen_print(screen, start / CONSOLE_COLUMNS - 1, start % CONSOLE_COLUMNS + i, "%X",
                         (unsigned)value >> bits * (length - 1 - i) & ((1U << bits) - 1));
    }
}

static void paint_key(const Console *console, Screen *screen)
{
    paint_values(console, screen);
    screen_print(screen, 3, 11, "%06X", chosen_address(console));
}

static void paint_storage(const Console *console, Screen *screen)
{
    uint32_t real = 0;
    paint_values(console, screen);
    if (locate(console, chosen_address(console), &real))
        screen_print(screen, 1, 2, "%06X", real);
    for (int row = 0; row < MOST_VALUES / HALFWORDS_IN_ROW; row++)
        screen_print(screen, 2 + 2 * row, 2, "%05X", halfword_address(console, row * HALFWORDS_IN_ROW) >> 4);
}

/* Lays the digits that were keyed over the present value, or gives ABSENT if there are none. */
static bool read_alteration(Console *console, int index, int32_t *value)
{
    const Facility *facility = facility_of(console);
    g_autofree char *text = manual_field(console, index);
    int bits = digit_bits(facility, index);
    int length = surface_field_length(&console->manual.surface, surface_field_start(&console->manual.surface, index));
    *value = *text ? facility->read(console, index) : ABSENT;
    if (*text && *value == ABSENT)
        return manual_refuse(console, index, 0, INVALID_ADDRESS);
    for (int i = 0; text[i]; i++) {
        if (text[i] == ' ')
            continue;
        int digit = g_ascii_xdigit_value(text[i]), shift = bits * (length - 1 - i);
        if (digit < 0 || digit >= 1 << bits || shift >= 24)
            return manual_refuse(console, index, i, INVALID_CHARACTER);
        *value = (*value & ~(((1 << bits) - 1) << shift)) | digit << shift;
    }
    return true;
}

static void enter_values(Console *console)
{
    const Facility *facility = facility_of(console);
    int32_t values[MOST_VALUES];
    for (int index = 0; index < facility->count; index++)
        if (!read_alteration(console, index, &values[index]))
            return;
    for (int index = 0; index < facility->count; index++)
        if (values[index] != ABSENT)
            facility->write(console, index, (uint32_t)values[index]);
    g_autofree char *next = manual_field(console, facility->count);
    manual_show(console, *next ? &repertoire : &facility->picture);
    if (*next)
        manual_key_in(console, next);
}

static void go_to_next_line(Console *console)
{
    manual_put_cursor(console, facility_of(console)->count, 0);
}

#define DISPLAY(label, painter, ...)                                                                        \
    {                                                                                                       \
        .name = (label), .lines = {__VA_ARGS__, [10] = NEXT_LINE}, .advice = ADVICE, .enter = enter_values, \
        .shown = go_to_next_line, .paint = (painter), .parent = &repertoire,                                \
    }

/* clang-format off */
#define SIXTEEN_REGISTERS "",                                   \
    " 0             1             2             3",             \
    "   ____ ____     ____ ____     ____ ____     ____ ____",   \
    " 4             5             6             7",             \
    "   ____ ____     ____ ____     ____ ____     ____ ____",   \
    " 8             9             A             B",             \
    "   ____ ____     ____ ____     ____ ____     ____ ____",   \
    " C             D             E             F",             \
    "   ____ ____     ____ ____     ____ ____     ____ ____"

#define FOUR_ROWS_OF_STORAGE                                    \
    "          0    2    4    6    8    A    C    E",           \
    "", "          ____ ____ ____ ____ ____ ____ ____ ____",    \
    "", "          ____ ____ ____ ____ ____ ____ ____ ____",    \
    "", "          ____ ____ ____ ____ ____ ____ ____ ____",    \
    "", "          ____ ____ ____ ____ ____ ____ ____ ____"

static const Facility general_registers = {
    DISPLAY("general-registers", paint_values, "    *ALTER/DISPLAY GENERAL REGISTERS (HEXADECIMAL)*", SIXTEEN_REGISTERS),
    32, 0, REGISTER_GENERAL, read_register, write_register,
};

static const Facility control_registers = {
    DISPLAY("control-registers", paint_values, "           *ALTER/DISPLAY CONTROL REGISTERS*", SIXTEEN_REGISTERS),
    32, 0, REGISTER_CONTROL, read_register, write_register,
};

static const Facility floating_registers = {
    DISPLAY("floating-point-registers", paint_values,
            "     *ALTER/DISPLAY FLOATING POINT REGISTERS (HEX)*", "",
            "  0", "    ____ ____ ____ ____",
            "  2", "    ____ ____ ____ ____",
            "  4", "    ____ ____ ____ ____",
            "  6", "    ____ ____ ____ ____"),
    16, 0, REGISTER_FLOATING, read_register, write_register,
};

static const Facility current_psw = {
    DISPLAY("current-psw", paint_values,
            "              *ALTER/DISPLAY CURRENT PSW*", "",
            "  SYST MASK  KEY   EMWP  ILC  CC  PROGR. MASK", "",
            "  ________   ____  ____  __   __  ____",
            "  INSTRUCTION ADDRESS:",
            "                       ______", "",
            "  ADDRESS IN HEX, OTHER DATA IN BINARY"),
    7, 6, REGISTER_PSW, read_register, write_register,
};

static const Facility protection_key = {
    DISPLAY("protection-key", paint_key,
            "             *ALTER/DISPLAY PROTECTION KEY*", "",
            "           HEX           BIN         BIN",
            "  ADDRESS:          KEY:        FRC:",
            "                         ____        ___"),
    2, 2, .read = read_key, .write = write_key,
};

static const Facility real_storage = {
    DISPLAY("real-storage", paint_storage, "    *ALTER/DISPLAY MAIN STORAGE REAL (HEXADECIMAL)*", FOUR_ROWS_OF_STORAGE),
    32, .read = read_storage, .write = write_storage,
};

static const Facility virtual_storage = {
    DISPLAY("virtual-storage", paint_storage, "       *ALTER/DISPLAY MAIN STORAGE VIRTUAL (HEX)*", FOUR_ROWS_OF_STORAGE),
    32, .read = read_storage, .write = write_storage,
};
/* clang-format on */

/* A table's length is in sixteenths of its greatest, and the processor gives one code for "too long" and "invalid". */
static bool outside_table(const Console *console, uint32_t address, bool of_pages)
{
    enum { MEGABYTE_SEGMENTS = 0x00100000, ORIGIN = 0xFFFFC0 };
    const Storage *storage = &console->device.installation->storage;
    uint32_t designation = (uint32_t)cpu_register(processor(console), REGISTER_CONTROL, 1);
    unsigned segment_shift = cpu_register(processor(console), REGISTER_CONTROL, 0) & MEGABYTE_SEGMENTS ? 20 : 16;
    uint32_t segment = address >> segment_shift, entry = (designation & ORIGIN) + 4 * segment;
    if (!of_pages)
        return segment >> 4 > designation >> 24;
    return storage_holds(storage, entry, 4) && (address >> (segment_shift - 4) & 0xF) > storage->bytes[entry] >> 4U;
}

/* Why a virtual address cannot be shown, or NULL. */
static const char *translation_fault(const Console *console, uint32_t address)
{
    enum { SEGMENT_TRANSLATION = 0x10, PAGE_TRANSLATION, TRANSLATION_SPECIFICATION };
    uint32_t real = 0;
    int code = cpu_look_up(processor(console), address, &real);
    if (code == SEGMENT_TRANSLATION)
        return outside_table(console, address, false) ? "OUTSIDE SEGMENT TABLE" : "SEGMENT ENTRY INVALID";
    if (code == PAGE_TRANSLATION)
        return outside_table(console, address, true) ? "OUTSIDE PAGE TABLE" : "PAGE ENTRY INVALID";
    if (code == TRANSLATION_SPECIFICATION)
        return "SPECIFICATION EXCEPTION";
    return code == 0 && storage_holds(&console->device.installation->storage, real, 1) ? NULL : "ADDRESSING EXCEPTION";
}

static bool choose_address(Console *console, bool virtual)
{
    uint32_t address = 0;
    if (!manual_hex(console, 1, &address))
        return false;
    bool held = storage_holds(&console->device.installation->storage, address, 1);
    const char *fault = virtual ? translation_fault(console, address) : held ? NULL : INVALID_ADDRESS;
    store_be32(manual_notes(console), address);
    return !fault || manual_refuse(console, 1, 0, fault);
}

static void stop(Console *console)
{
    cpu_stop(processor(console));
}

static void enter_repertoire(Console *console)
{
    static const Facility *const facilities[] = {&general_registers,  &control_registers, &current_psw,
                                                 &floating_registers, &protection_key,    &real_storage,
                                                 &virtual_storage};
    int choice = 0;
    if (!manual_choice(console, 0, "GCPFKMV", &choice))
        return;
    const Facility *facility = facilities[choice];
    if (facility->read == read_register || choose_address(console, facility == &virtual_storage)) {
        stop(console);
        manual_show(console, &facility->picture);
    }
}

static const Picture repertoire = {
    .name = "alter-display",
    .lines =
        {
            "                    *ALTER/DISPLAY*",
            "",
            "  G GENERAL REGISTERS",
            "  C CONTROL REGISTERS",
            "  P CURRENT PSW",
            "  F FLOATING POINT REGS         STORAGE ADDRESS",
            "  K PROTECTION KEY              000000-FFFFFF",
            "  M MAIN STORAGE REAL           000000-FFFFFF",
            "  V MAIN STORAGE VIRTUAL        000000-FFFFFF",
            "",
            "  MODE SPECIFICATION: _         ADDRESS: ______",
        },
    .advice = "The program has been stopped. Type a letter, and for K, M or V six digits of address; then press ENTER.",
    .enter = enter_repertoire,
    .shown = stop,
    .menu = true,
};

const Mode alter_mode = {
    'A',
    "ALTER/DISPLAY",
    PICTURES(&repertoire, &general_registers.picture, &control_registers.picture, &current_psw.picture,
             &floating_registers.picture, &protection_key.picture, &real_storage.picture, &virtual_storage.picture),
    .fast = true,
};
