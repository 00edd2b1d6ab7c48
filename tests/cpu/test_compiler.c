/* Random programs must end in the same state compiled as interpreted, and however the run is cut up or saved. */
#include "asm/instructions.h"
#include "base/bytes.h"
#include "bench.h"

enum { PROGRAMS = 150, LOOP = 0x0F00, LONGEST = 0x300, CODE_BASE = 12, DATA_BASE = 13, INSTRUCTIONS = 30000 };

static const Instruction *pick(GRand *random)
{
    for (;;) {
        const Instruction *instruction = &instructions[g_rand_int_range(random, 0, INSTRUCTION_COUNT)];
        bool seldom = instruction->traits & FLOAT || instruction->format == FORMAT_SS_TWO;
        if (instruction->code <= 0xFF && !(instruction->traits & PRIVILEGED) &&
            (!seldom || g_rand_int_range(random, 0, 4) == 0))
            return instruction;
    }
}

/* Mostly data that straddles a block's edge; now and then the code itself, or anywhere at all. */
static uint16_t random_address(GRand *random)
{
    int kind = g_rand_int_range(random, 0, 40);
    if (kind < 2)
        return kind ? g_rand_int_range(random, 0, 0x10000) : CODE_BASE << 12 | g_rand_int_range(random, 0, LONGEST);
    return DATA_BASE << 12 | g_rand_int_range(random, 0x780, 0x820);
}

static size_t write_instruction(GRand *random, uint8_t *text, size_t offset)
{
    const Instruction *instruction = pick(random);
    unsigned length = instruction_length(instruction->code);
    bool floating = instruction->traits & FLOAT;
    unsigned r1 = floating ? 2 * g_rand_int_range(random, 0, 4) : g_rand_int_range(random, 0, CODE_BASE - 1);
    unsigned r2 = floating ? 2 * g_rand_int_range(random, 0, 4) : g_rand_int_range(random, 0, CODE_BASE - 1);
    if (instruction->format == FORMAT_RX || instruction->format == FORMAT_RX_MASK)
        r2 = g_rand_int_range(random, 0, 12) ? 0 : r2;
    if (instruction->format == FORMAT_RX_MASK)
        r1 = g_rand_int_range(random, 0, 16);
    text[0] = instruction->code;
    text[1] = instruction->format == FORMAT_SS ? (unsigned)g_rand_int_range(random, 0, 70) : r1 << 4 | r2;
    store_be16(text + 2, random_address(random));
    store_be16(text + 4, random_address(random));
    if (instruction->mnemonic[0] == 'B' && length == 4)
        store_be16(text + 2, CODE_BASE << 12 | (offset + 2 * g_rand_int_range(random, 2, 12)));
    if (instruction->format == FORMAT_SHIFT && g_rand_boolean(random))
        store_be16(text + 2, g_rand_int_range(random, 0, 64));
    return length;
}

/* The loop crosses into a second block. After an interruption it goes on if it was in the loop, and else starts again.
 */
static void build(Rig *rig, const char *compile, uint32_t seed)
{
    g_autofree char *members =
        g_strdup_printf("'storage': '64K', 'compile': '%s', 'model': '%s'", compile, seed % 2 ? "3115-2" : "3115-0");
    /* One program in three runs under translation, with its pages in order and the buffer purged at each turn. */
    int mode = seed % 3 ? 0 : 0x04080000;
    g_autofree char *statements = g_strdup_printf(
        " LCTL 0,1,=A(X'400000',SEGMENT)\n MVC 96(16),NEW\n LPSW NEW\n"
        "AGAIN PTLB\n LM 12,13,=A(X'F00',X'2000')\n BR 12\n"
        "CHECK CLI 143,X'10'\n BNL AGAIN\n CLC 45(3),=AL3(X'F00')\n BL AGAIN\n CLC 45(3),=AL3(X'1200')\n BH AGAIN\n"
        " PTLB\n LM 12,13,=A(X'F00',X'2000')\n LPSW 40\n"
        " DS 0D\nNEW DC A(%d,AGAIN,%d,CHECK)\nPAGES DC AL2(0,8,16,24,32,40,48,56)\n"
        " ORG TEST+256\nSEGMENT DC X'30',AL3(PAGES),15F'1'",
        mode, mode);
    begin(rig, members, statements);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    uint8_t text[LONGEST + 16] = {0};
    size_t length = 0;
    for (size_t most = g_rand_int_range(random, 8, LONGEST); length < most;)
        length += write_instruction(random, text + length, length);
    Storage *storage = &machine_installation(rig->machine)->storage;
    storage_write(storage, LOOP, text, length);
    rig_store(rig, LOOP + length, "07FC 07FC 07FC 07FC 07FC 07FC 07FC 07FC 07FC 07FC 07FC 07FC");
    for (uint32_t address = 0x2700; address < 0x2900; address += 4)
        storage_write(storage, address, &(uint32_t){g_rand_int(random) >> g_rand_int_range(random, 0, 32)}, 4);
    for (unsigned i = 0; i < 16; i++)
        cpu_set_register(processor(rig), REGISTER_GENERAL, i, g_rand_int(random) >> g_rand_int_range(random, 0, 32));
}

static void run_in_pieces(Rig *rig, uint32_t seed, bool restoring)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    RunLimits limits = {.instructions = INSTRUCTIONS, .stop_when_quiet = true};
    do {
        limits.time = machine_time(rig->machine) + g_rand_int_range(random, 1, (int)MILLISECONDS(20));
        if (restoring && g_rand_int_range(random, 0, 100) == 0)
            rig_save_and_restore(rig);
    } while (machine_run(rig->machine, &limits) == RUN_TIME);
}

static void compiled_code_agrees_with_the_interpreter(void **state)
{
    Rig *rig = *state;
    unsigned compiled = 0;
    for (uint32_t seed = 1; seed <= PROGRAMS; seed++) {
        build(rig, "never", seed);
        machine_run(rig->machine,
                    &(RunLimits){.time = TIME_NEVER, .instructions = INSTRUCTIONS, .stop_when_quiet = true});
        g_autofree char *interpreted = machine_digest(rig->machine);

        build(rig, "always", seed);
        run_in_pieces(rig, seed, seed % 10 == 0);
        compiled += cpu_compiled_size(processor(rig)) > 0;
        g_autofree char *found = machine_digest(rig->machine);
        if (!g_str_equal(found, interpreted))
            fail_msg("program %u ends differently", seed);
    }
#ifdef __x86_64__
    assert_in_range(compiled, PROGRAMS * 3 / 4, PROGRAMS);
#endif
}

/* An interruption could otherwise come between an instruction's translation and its execution, but only if compiled. */
static void the_shortest_slice_runs_one_instruction(void **state)
{
    Rig *rig = *state;
    begin(rig, "'compile': 'always'",
          " LCTL 0,1,=A(X'400000',SEGMENT)\n LPSW ON\nLOOP PTLB\n LA 1,1(1)\n B LOOP\n"
          " DS 0D\nON DC A(X'4080000',LOOP)\nPAGES DC AL2(0,8)\n ORG TEST+256\nSEGMENT DC A(PAGES)");
    run_count(rig, 10000);
    for (int64_t count = 10001; count < 10010; count++) {
        rig_run_for(rig, 1);
        assert_int_equal(cpu_instructions(processor(rig)), count);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(compiled_code_agrees_with_the_interpreter),
                                       RIG_TEST(the_shortest_slice_runs_one_instruction)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
