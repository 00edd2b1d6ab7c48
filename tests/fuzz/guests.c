/* Guest code and channel programs. */
#include "fuzz/steps.h"

#include "asm/instructions.h"

enum { WITH_2314, WITH_2311, PROCESSOR_ALONE, GUEST_MACHINES = 4 };

/* Register 1 is 8 short of the data, which is where storage operands lie. */
#define NUMBERS "S* 0000000C 0000123C 0000000C 0000045D 41100000 00000000"

static char *instruction_step(const Instruction *instruction)
{
    bool two_bytes = instruction->code > UINT8_MAX;
    uint8_t first = two_bytes ? instruction->code >> 8 : instruction->code;
    uint8_t second = two_bytes ? instruction->code : 0x40;
    return g_strdup_printf("X0 %02X%02X%.*s", first, second, 2 * (int)instruction_length(first) - 4, "10081010");
}

static void seed_instructions(Fuzz *fuzz)
{
    enum { TO_A_SEED = 8 };
    for (int first = 0; first < INSTRUCTION_COUNT; first += TO_A_SEED) {
        g_autoptr(GPtrArray) steps = g_ptr_array_new_null_terminated(0, g_free, true);
        for (int i = first; i < MIN(first + TO_A_SEED, INSTRUCTION_COUNT); i++) {
            g_ptr_array_add(steps, g_strdup(NUMBERS));
            g_ptr_array_add(steps, instruction_step(&instructions[i]));
        }
        seed_steps(fuzz, PROCESSOR_ALONE, 0, (const char *const *)steps->pdata);
    }
}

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

/* A step for each command, in hexadecimal. It ends a chain that begins with `before`, and has these operands. */
static void seed_commands(Fuzz *fuzz, uint8_t unit, const char *data, const char *before, const char *commands,
                          const char *operands)
{
    g_auto(GStrv) codes = g_strsplit(commands, " ", -1);
    g_autoptr(GPtrArray) steps = g_ptr_array_new_null_terminated(0, g_free, true);
    g_ptr_array_add(steps, g_strdup(data));
    for (char **code = codes; *code; code++) {
        g_ptr_array_add(steps, g_strconcat("C* ", before, *code, operands, NULL));
        g_ptr_array_add(steps, g_strdup("I* 02"));
    }
    seed_steps(fuzz, unit % 2 ? WITH_2311 : WITH_2314, unit, (const char *const *)steps->pdata);
}

/* The data is a seek address, a record's identifier, a count field, and a file mask that allows everything. */
static void seed_disk_commands(Fuzz *fuzz, uint8_t unit)
{
    static const char data[] = "S* 000000000001 0000000100 0000000101020010 C0";
    static const char seek[] = "1F40130001 0740000006";
    static const char search[] = "1F40130001 0740000006 3140060005 0800020000";
    seed_commands(fuzz, unit, data, search, "1D 05 01 0D 11", "200B001A");
    seed_commands(fuzz, unit, data, seek, "19 39 31 51 71 29 69 2D 6D 0F 1B 23 13", "20020005");
    seed_commands(fuzz, unit, data, seek, "1A 16 12 9E 06 0E 5E 02 22 A4 B4 04", "20400100");
}

static void seed_channel_programs(Fuzz *fuzz)
{
    /* By their places in the order of addresses. */
    enum {
        READER = 1,
        PUNCH,
        MFCM,
        MFCU,
        PRINTER,
        BUFFERED_PRINTER,
        CONSOLE = 8,
        DISK = 16,
        EMULATED,
        SEVEN_TRACK,
        TAPE
    };
    enum { DISK_2314 = 22, DISK_3330 };
    for (int unit = READER; unit <= MFCU; unit++)
        seed_commands(fuzz, unit, "S* C1C2C3", "", "02 22 01 41 05 45 07 23 63 C2 04", "20000050");
    for (const uint8_t *unit = (const uint8_t[]){PRINTER, BUFFERED_PRINTER, CONSOLE, 0}; *unit; unit++)
        seed_commands(fuzz, *unit, "S* 01000002000C", "", "09 8B 1B E1 63 FB 73 0B 0A 04", "20000010");
    for (const uint8_t *unit = (const uint8_t[]){DISK, DISK_2314, DISK_3330, 0}; *unit; unit++)
        seed_disk_commands(fuzz, *unit);
    seed_commands(fuzz, EMULATED, "S* 000000000001", "0740000006", "1A 1E 04", "20400100");
    for (int unit = SEVEN_TRACK; unit <= TAPE; unit++)
        seed_commands(fuzz, unit, "S* C1C2C3", "", "02 0C 37 27 3F 93 AB 01 1F 17 2F 1B 97 07 04 0F", "20F00050");
    seed_steps(fuzz, WITH_2314, READER, WORDS("U* 000102", "C* 0260000050 0220000050", "U* 0100"));
    /* The last channel program is started again by the processor. */
    seed_steps(fuzz, WITH_2314, TAPE,
               WORDS("C* 0260000050 0800000000", "X0 9D000290 9C000290 9F000200 9E010290 B2030200 9C010290 9D010290"));
}

void seed_guest(Fuzz *fuzz)
{
    seed_instructions(fuzz);
    seed_loops(fuzz);
    seed_channel_programs(fuzz);
}

/* Compiled code must stop at the same instructions as the interpreter. */
static void run_in_slices(Machine *machine)
{
    enum { SLICES = 12 };
    for (int i = 0; i < SLICES; i++)
        machine_run(machine, &(RunLimits){.time = machine_time(machine) + MILLISECONDS(1)});
}

/* The sanitizers cannot see into compiled code, so the interpreter is its judge. */
static bool compare_with_interpreter(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(Machine) compiled = build_machine(fuzz, machine_text(""), false);
    g_autoptr(Machine) interpreted = build_machine(fuzz, machine_text(""), false);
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
