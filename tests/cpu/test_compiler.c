/* Random programs must end in the same state compiled as interpreted, and however the run is cut up or saved. */
#include "asm/instructions.h"
#include "base/bytes.h"
#include "base/errands.h"
#include "base/text.h"
#include "bench.h"

enum { PROGRAMS = 400, LOOP = 0x0F00, LONGEST = 0x300, PIECE = 20, INSTRUCTIONS = 20000 };
enum { MOVING_BASE = 11, CODE_BASE = 12, DATA_BASE = 13, ROVING_BASE = 14, LOW_BASE = 15 };

/* A plain program has only what the compiler takes, so that its code runs on unbroken and what it knows is carried far.
 */
typedef struct {
    GRand *random;
    bool plain;
} Author;

static bool is_plain(const Instruction *instruction)
{
    g_autofree char *word = g_strdup_printf(" %s ", instruction->mnemonic);
    return strstr(" L LA LR LH LTR LCR ST STH STC IC ICM CLM STCM STM AR SH CR CL ALR SLR N XR SRL SRA SLA TM CLI OI"
                  " MVI CLC NC XC MVC SLL MVZ BC BCT BAL BXLE ",
                  word);
}

static const Instruction *pick(Author author)
{
    for (;;) {
        const Instruction *instruction = &instructions[g_rand_int_range(author.random, 0, INSTRUCTION_COUNT)];
        bool seldom = instruction->traits & FLOAT || instruction->format == FORMAT_SS_TWO;
        if (instruction->code <= 0xFF && !(instruction->traits & PRIVILEGED) &&
            (author.plain ? is_plain(instruction) : !seldom || g_rand_int_range(author.random, 0, 4) == 0))
            return instruction;
    }
}

/* Mostly data that straddles a block's edge, from a fixed base or one that moves about there; now and then the interval
 * timer, the code itself, or anywhere at all. */
static uint16_t random_address(Author author)
{
    GRand *random = author.random;
    int kind = author.plain ? 2 : g_rand_int_range(random, 0, 40);
    if (kind < 2)
        return kind ? g_rand_int_range(random, 0, 0x10000) : CODE_BASE << 12 | g_rand_int_range(random, 0, LONGEST);
    if (g_rand_int_range(random, 0, 40) == 0)
        return g_rand_boolean(random) ? g_rand_int_range(random, 72, 84)
                                      : LOW_BASE << 12 | g_rand_int_range(random, 0, 12);
    return g_rand_boolean(random) ? DATA_BASE << 12 | g_rand_int_range(random, 0x780, 0x820)
                                  : ROVING_BASE << 12 | g_rand_int_range(random, 0xB0, 0x130);
}

static unsigned random_length_code(GRand *random)
{
    int beyond = g_rand_boolean(random) ? 9 : g_rand_boolean(random) ? 40 : 160;
    return g_rand_int_range(random, 0, beyond);
}

/* A plain program's pieces are of one length, so that its branches land on them, or on the fillers between. */
static uint16_t random_target(Author author, size_t offset)
{
    GRand *random = author.random;
    size_t target = author.plain ? (offset / PIECE + g_rand_int_range(random, 1, 4)) * PIECE
                                 : offset + 2 * g_rand_int_range(random, 2, 12);
    return (g_rand_boolean(random) ? CODE_BASE : MOVING_BASE) << 12 | target;
}

static size_t write_instruction(Author author, uint8_t *text, size_t offset)
{
    GRand *random = author.random;
    const Instruction *instruction = pick(author);
    unsigned length = instruction_length(instruction->code);
    bool floating = instruction->traits & FLOAT;
    unsigned r1 = floating ? 2 * g_rand_int_range(random, 0, 4) : g_rand_int_range(random, 0, CODE_BASE - 1);
    unsigned r2 = floating ? 2 * g_rand_int_range(random, 0, 4) : g_rand_int_range(random, 0, CODE_BASE - 1);
    if (instruction->format == FORMAT_RX || instruction->format == FORMAT_RX_MASK)
        r2 = author.plain || g_rand_int_range(random, 0, 12) ? 0 : r2;
    if (instruction->format == FORMAT_RX_MASK)
        r1 = g_rand_int_range(random, 0, 16);
    text[0] = instruction->code;
    if (instruction->format == FORMAT_RS_MASK)
        r2 = g_rand_int_range(random, 0, 16);
    text[1] = instruction->format == FORMAT_SS                             ? random_length_code(random)
              : instruction->format == FORMAT_SI && g_rand_boolean(random) ? 1U << r1
                                                                           : r1 << 4 | r2;
    store_be16(text + 2, random_address(author));
    store_be16(text + 4, random_address(author));
    if (length == 6 && g_rand_int_range(random, 0, 4) == 0)
        store_be16(text + 4, load_be16(text + 2) + g_rand_int_range(random, -3, 4));
    if (instruction->mnemonic[0] == 'B' && length == 4)
        store_be16(text + 2, random_target(author, offset));
    if (instruction->format == FORMAT_SHIFT && g_rand_boolean(random))
        store_be16(text + 2, g_rand_int_range(random, 0, 64));
    return length;
}

/* What the compiler treats specially, and chance seldom gives: a test and its branch, a base register that changes in
 * each of the ways that it can, and the ways of calling. */
static size_t write_idiom(Author author, uint8_t *text, size_t offset)
{
    GRand *random = author.random;
    static const char *const idioms[] = {
        "41B0C000",                 /* LA 11,0(,12) */
        "41B0C014",                 /* LA 11,PIECE(,12) */
        "18BC",                     /* LR 11,12 */
        "18BC06B006B0",             /* and BCTR 11,0 twice */
        "98ABDEFC",                 /* LM 10,11 of a word beside the loop's address */
        "58B0DF00",                 /* L 11 */
        "BFB1DF03",                 /* ICM 11,1 */
        "43B0DF03",                 /* IC 11 */
        "1BBB1EBC",                 /* SR 11,11; ALR 11,12 */
        "18AC8CA00020",             /* LR 10,12; SRDL 10,32 */
        "41E0E02554E0DF0441EED600", /* LA 14,37(,14); N 14 with X'1FF'; LA 14,X'600'(14,13) */
        "05B047F0B00418BC",         /* BALR 11,0; B 4(,11); LR 11,12 */
        "05A041A0A006051A",         /* BALR 10,0; LA 10,6(,10); BALR 1,10 */
        "05A04510A00847F0A00A07F1", /* BALR 10,0; BAL 1 to a BR 1; B past that */
    };
    if (g_rand_boolean(random)) {
        g_autoptr(GBytes) idiom = text_to_bytes(idioms[g_rand_int_range(random, 0, G_N_ELEMENTS(idioms))], NULL);
        memcpy(text, g_bytes_get_data(idiom, NULL), g_bytes_get_size(idiom));
        return g_bytes_get_size(idiom);
    }
    size_t length = write_instruction(author, text, offset);
    store_be16(text + length, 0x4700 | g_rand_int_range(random, 0, 16) << 4);
    store_be16(text + length + 2, random_target(author, offset + length));
    return length + 4;
}

static size_t fill(uint8_t *text, size_t length, size_t until, uint16_t instruction)
{
    for (; length < until; length += 2)
        store_be16(text + length, instruction);
    return length;
}

static size_t write_loop(Author author, uint8_t *text, bool purging)
{
    enum { NO_OPERATION = 0x0700, START_AGAIN = 0x07FC, PURGE_AND_START_AGAIN = 0x0A00 };
    size_t length = 0;
    for (size_t most = g_rand_int_range(author.random, 8, LONGEST); length < most;) {
        bool idiom = g_rand_int_range(author.random, 0, 5) < (author.plain ? 4 : 1);
        size_t start = fill(text, length, length + 2 * author.plain, NO_OPERATION);
        size_t end = start + (idiom ? write_idiom : write_instruction)(author, text + start, start);
        length = fill(text, end, author.plain ? length + PIECE : end, NO_OPERATION);
    }
    return fill(text, length, length + 5 * PIECE, purging ? PURGE_AND_START_AGAIN : START_AGAIN);
}

/* The loop crosses into a second block. After an interruption it goes on if it was in the loop, and else starts again.
 */
static void build(Rig *rig, const char *compile, uint32_t seed)
{
    g_autofree char *members =
        g_strdup_printf("'storage': '64K', 'compile': '%s', 'model': '%s'", compile, seed % 2 ? "3115-2" : "3115-0");
    /* One program in three runs under translation, with the pages of its data apart and the buffer purged at each turn.
     * The first has its key reset then too. */
    int mode = seed % 3 ? 0 : 0x04080000;
    g_autofree char *statements = g_strdup_printf(
        " LCTL 0,1,=A(X'400000',SEGMENT)\n MVC 96(16),NEW\n LA 15,72\n LPSW NEW\n"
        "AGAIN PTLB\n LM 11,13,=A(0,X'F00',X'2000')\n SSK 11,13\n LR 11,12\n BR 12\n"
        "CHECK CLI 143,X'10'\n BNL AGAIN\n CLC 45(3),=AL3(X'F00')\n BL AGAIN\n CLC 45(3),=AL3(X'1200')\n BH AGAIN\n"
        " PTLB\n LM 12,13,=A(X'F00',X'2000')\n LR 11,12\n LPSW 40\n"
        " DS 0D\nNEW DC A(%d,AGAIN,%d,CHECK)\nPAGES DC AL2(0,8,16,24,32,56,48,40)\n"
        " ORG TEST+256\nSEGMENT DC X'30',AL3(PAGES),15F'1'",
        mode, mode);
    begin(rig, members, statements);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Storage *storage = &machine_installation(rig->machine)->storage;
    uint8_t text[LONGEST + 8 * PIECE];
    storage_write(storage, LOOP, text, write_loop((Author){random, seed / 6 % 2}, text, seed / 12 % 2));
    for (uint32_t address = 0x2700; address < 0x3900; address += address == 0x28FC ? 0xF04 : 4)
        storage_write(storage, address, &(uint32_t){g_rand_int(random) >> g_rand_int_range(random, 0, 32)}, 4);
    rig_store(rig, 0x2F00, "00000F02 000001FF");
    rig_store(rig, 0x3F00, "00000F02 000001FF");
    for (unsigned i = 0; i < 16; i++)
        cpu_set_register(processor(rig), REGISTER_GENERAL, i, g_rand_int(random) >> g_rand_int_range(random, 0, 32));
    cpu_set_register(processor(rig), REGISTER_GENERAL, ROVING_BASE, g_rand_int(random) << 24 | (0x2600 + seed % 0x200));
}

/* Gives the sum of the instruction counts at which the pieces ended. */
static int64_t run_in_pieces(Rig *rig, uint32_t seed, bool restoring)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    RunLimits limits = {.instructions = INSTRUCTIONS, .stop_when_quiet = true};
    int64_t sum = 0;
    do {
        sum += cpu_instructions(processor(rig));
        limits.time = machine_time(rig->machine) + g_rand_int_range(random, 1, (int)MILLISECONDS(seed % 4 ? 4 : 20));
        if (g_rand_int_range(random, 0, 200) == 0 && restoring)
            rig_save_and_restore(rig);
        if (g_rand_int_range(random, 0, 3) == 0)
            errands_finish();
    } while (machine_run(rig->machine, &limits) == RUN_TIME);
    return sum;
}

/* A slice of one instruction puts off no tick of the interval timer. */
static void run_singly(Rig *rig)
{
    RunLimits limits = {.time = TIME_NEVER, .instructions = 1, .stop_when_quiet = true};
    while (machine_run(rig->machine, &limits) == RUN_COUNT && limits.instructions < INSTRUCTIONS)
        limits.instructions++;
}

static void compiled_code_agrees_with_the_interpreter(void **state)
{
    Rig *rig = *state;
    unsigned compiled = 0;
    for (uint32_t seed = 1; seed <= PROGRAMS; seed++) {
        build(rig, "never", seed);
        RunLimits whole = {.time = TIME_NEVER, .instructions = INSTRUCTIONS, .stop_when_quiet = true};
        int64_t cuts = -1;
        if (seed % 5 == 0)
            machine_run(rig->machine, &whole);
        else if (seed % 5 == 1)
            run_singly(rig);
        else
            cuts = run_in_pieces(rig, seed, false);
        g_autofree char *interpreted = machine_digest(rig->machine);

        errands_defer(seed % 7 < 2);
        build(rig, "always", seed);
        bool cut_alike = run_in_pieces(rig, seed, seed % 20 == 0) == cuts || cuts < 0;
        compiled += cpu_compiled_size(processor(rig)) > 0;
        g_autofree char *found = machine_digest(rig->machine);
        if (!cut_alike || !g_str_equal(found, interpreted))
            fail_msg("program %u ends differently", seed);
    }
    errands_defer(false);
#ifdef __x86_64__
    assert_in_range(compiled, PROGRAMS * 3 / 4, PROGRAMS);
#endif
}

/* For 2000 turns the instruction leaves register 11 as it was, and for 1000 more it adds 4 to it. Register 5 is 0 and
 * then 4; register 6 and WORD are the address and then 4 more. */
static void a_base_register_may_change_late(void **state)
{
    static const char *const changes[] = {
        "LR 11,6",           "LTR 11,6",      "L 11,WORD",    "LH 11,WORD+2",         "LA 11,0(6)",
        "LM 10,11,WORD-4",   "LM 11,11,WORD", "IC 11,WORD+3", "ICM 11,7,WORD+1",      "AR 11,5",
        "ALR 11,5",          "OR 11,5",       "XR 11,5",      "LR 10,6\n SRDL 10,32", "LCR 7,6\n LCR 11,7",
        "LCR 7,5\n SR 11,7", "BXH 11,5,*+4",
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autofree char *statements = g_strdup_printf(
            " LA 12,TEST\n LR 6,12\n LA 2,2000\nAGAIN ST 6,WORD\n"
            "TURN LR 11,12\n B ON-TEST(11)\n DS 8F\nON %s\n B LAND-TEST(11)\nLAND LA 1,1(1)\n BCT 2,TURN\n"
            " LTR 5,5\n BNZ DONE\n LA 5,4\n AR 6,5\n LA 2,1000\n B AGAIN\nDONE SVC 0\n DS F\nWORD DS F",
            changes[i]);
        begin(rig, "'compile': 'always'", statements);
        run_on(rig);
        if (cpu_register(processor(rig), REGISTER_GENERAL, 1) != 2000)
            fail_msg("%s is not seen to change its register", changes[i]);
    }
}

/* The last branch is first taken long after it was compiled, to a place that until then was only fallen into. */
static void a_branch_taken_late_costs_its_time(void **state)
{
    Rig *rig = *state;
    MachineTime times[2];
    for (int compiled = 0; compiled < 2; compiled++) {
        begin(rig, compiled ? "'compile': 'always'" : "'compile': 'never'",
              " LA 2,3000\n LA 3,1000\nTURN CR 2,3\n BL ON-TEST+X'800'(10,10)\nON BCT 2,TURN(10)\n SVC 0");
        run_on(rig);
        times[compiled] = machine_time(rig->machine);
    }
    assert_int_equal(times[1], times[0]);
}

/* Pages 1 and 2 are the same storage. The subroutine adds up its own addresses: 3000 calls at each. */
static void code_runs_at_two_addresses(void **state)
{
    Rig *rig = *state;
    begin(rig, "'compile': 'always'",
          " LCTL 0,1,=A(X'400000',SEGMENT)\n LPSW ON\n"
          "GO LA 2,3000\nHERE BAL 14,ADD\n BCT 2,HERE\n"
          " LA 2,3000\n LA 3,X'800'\nTHERE BAL 14,ADD(3)\n BCT 2,THERE\n SVC 0\n"
          " DS 0D\nON DC A(X'4080000',GO)\nPAGES DC AL2(0,8,8)\n ORG TEST+256\nSEGMENT DC X'10',AL3(PAGES)\n"
          "ADD BALR 4,0\n LA 4,0(4)\n AR 1,4\n BR 14");
    run_on(rig);
    assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 1), 3000 * (0x906 + 0x1106));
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

/* Each turn reaches two fields through register 3, with an instruction between that moves it on by 4. */
static void a_pointer_follows_its_base(void **state)
{
    static const char *const moves[] = {"LA 3,4(3)",   "AR 3,5",      "L 3,NEXT", "LM 3,3,NEXT",
                                        "IC 3,NEXT+3", "BXH 3,5,*+4", "LTR 3,6",  "SLL 3,1"};
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        g_autofree char *statements =
            g_strdup_printf(" LA 2,1000\n LA 5,4\n LA 6,8\n"
                            "TURN LA 3,4\n A 1,X'C00'(,3)\n %s\n A 1,X'C00'(,3)\n BCT 2,TURN\n SVC 0\n"
                            "NEXT DC F'8'\n ORG TEST+X'404'\n DC F'1,1000'",
                            moves[i]);
        begin(rig, "'compile': 'always'", statements);
        run_on(rig);
        if (cpu_register(processor(rig), REGISTER_GENERAL, 1) != 1001000)
            fail_msg("%s is not seen to change its register", moves[i]);
    }
}

/* The store would otherwise find the block for the fetch too. */
static void a_fetch_after_a_store_is_watched(void **state)
{
    Rig *rig = *state;
    begin(rig, "'compile': 'always'",
          " L 3,=A(X'1000')\n LA 2,1000\nTURN ST 2,0(,3)\n L 4,4(,3)\n BCT 2,TURN\n"
          " LA 3,X'800'(3)\n LA 2,5\n LTR 5,5\n LA 5,1\n BZ TURN\n SVC 0");
    cpu_set_watches(processor(rig), &(Watch){WATCH_FETCH, 0x1804, 4}, 1);
    int hits = 0;
    while (run_on(rig) == RUN_WATCH)
        hits += cpu_take_watch_hit(processor(rig)) == 0;
    assert_int_equal(hits, 5);
}

/* Interpreted an instruction at a time, interpreted in long slices, and compiled. */
static void assert_all_ways_agree(Rig *rig, const char *members, const char *statements)
{
    g_autoptr(GVariant) first = NULL;
    for (int way = 0; way < 3; way++) {
        g_autofree char *all = g_strdup_printf("%s, 'compile': '%s'", members, way < 2 ? "never" : "always");
        begin(rig, all, statements);
        rig_store(rig, LOW_INTERVAL_TIMER, "01000000");
        if (way == 0)
            run_singly(rig);
        run_on(rig);
        g_autoptr(GVariant) found = machine_save(rig->machine);
        if (way == 0)
            first = g_steal_pointer(&found);
        else if (!g_variant_equal(found, first))
            fail_msg("way %d ends differently:\n%s", way, statements);
    }
}

/* The loop runs first without its fault. The access comes in the middle of its code, after the buffer has been purged.
 */
static void a_table_walk_may_end_in_a_fault(void **state)
{
    static const char *const accesses[] = {"L 4,0(,3)",       "ST 4,0(,3)",      "CLC 0(4,3),0(6)",
                                           "CLC 0(4,6),0(3)", "MVC 0(4,3),0(6)", "MVC 0(4,6),0(3)"};
    /* An invalid page, a page beyond storage, and a page under another key. */
    static const uint32_t addresses[] = {0x1800, 0x2000, 0x2800};
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(accesses) * G_N_ELEMENTS(addresses); i++) {
        g_autofree char *statements =
            g_strdup_printf(" LCTL 0,1,=A(X'400000',SEGMENT)\n LM 1,6,=A(X'10',50,X'1000',X'28',X'2800',X'3000')\n"
                            " SSK 1,3\n SSK 1,6\n SSK 4,5\n LPSW ON\n"
                            "TURN PTLB\n B IN\nIN LA 1,1(1)\n %s\n BCT 2,TURN\n L 3,=F'%u'\n B TURN\n"
                            " DS 0D\nON DC A(X'4180000',TURN)\nPAGES DC AL2(0,8,16,4,X'8000',40,48,56)\n"
                            " ORG TEST+256\nSEGMENT DC X'30',AL3(PAGES)",
                            accesses[i / G_N_ELEMENTS(addresses)], addresses[i % G_N_ELEMENTS(addresses)]);
        assert_all_ways_agree(rig, "'storage': '64K'", statements);
        assert_int_equal(instruction_address(rig), LOW_PROGRAM_OLD);
        assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 1), 0x10 + 51);
    }
}

/* A turn takes longer than a tick. Register 3 points at a value for the timer. Gives register 1. */
static uint32_t walk_tables_in_turns(Rig *rig, const char *members, const char *turn, uint32_t value)
{
    g_autofree char *statements =
        g_strdup_printf(" LCTL 0,1,=A(X'400000',SEGMENT)\n LM 2,4,=A(500,X'1000',%u)\n ST 4,0(,3)\n LPSW ON\n"
                        "TURN %s\n LA 5,10\nDELAY MVC 8(256,3),512(3)\n BCT 5,DELAY\n BCT 2,TURN\n SVC 0\n"
                        " DS 0D\nON DC A(X'4080000',TURN)\nPAGES DC AL2(0,8,16,24,32,40,48,56),8AL2(64)\n"
                        " ORG TEST+256\nSEGMENT DC X'70',AL3(PAGES)",
                        value, turn);
    assert_all_ways_agree(rig, members, statements);
    assert_int_equal(instruction_address(rig), LOW_SVC_OLD);
    return cpu_register(processor(rig), REGISTER_GENERAL, 1);
}

/* Each adds up the ticks that it sees after setting the timer. A timer that is nearly out does not lag. */
static void a_table_walk_may_meet_a_tick(void **state)
{
    static const char *const turns[] = {
        "PTLB\n B IN\nIN L 4,256(,7)\n MVC 80(4),0(3)\n AL 1,0(,3)\n SL 1,80",
        "MVC 80(4),0(3)\n PTLB\n B IN\nIN L 4,256(,7)\n AL 1,0(,3)\n SL 1,80\n"
        " MVC 8(128,3),256(3)\n MVC 8(128,3),256(3)\n MVC 8(128,3),256(3)",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(turns); i++) {
        uint32_t prompt = walk_tables_in_turns(*state, "'model': '3115-0'", turns[i], 0x400);
        assert_int_not_equal(prompt, 0);
        assert_int_equal(walk_tables_in_turns(*state, "'model': '3115-0'", turns[i], 0x1000000), prompt);
    }
}

static void a_table_walk_may_find_the_real_buffer_full(void **state)
{
    walk_tables_in_turns(*state, "'model': '3115-0', 'storage': '64K', 'strict': true",
                         "LA 6,X'800'(6)\n N 6,=A(X'7800')\n L 4,256(,6)", 0);
}

/* Most entries are good. Those that are not are invalid, have a bit that must be zero, or lead out of storage or into
 * the interval timer's block. */
static void write_random_tables(Rig *rig, GRand *random)
{
    static const uint32_t flaws[] = {1, 2, 4, 0x01000000, 0x08000000, 0x00F00000};
    Storage *storage = &machine_installation(rig->machine)->storage;
    for (uint32_t i = 0; i < 256; i++) {
        uint32_t origin = g_rand_int_range(random, 0, 8) ? 8 * g_rand_int_range(random, 0x400, 0x1C00) : 0x50;
        uint32_t flaw = g_rand_int_range(random, 0, 8) ? 0 : flaws[g_rand_int_range(random, 0, G_N_ELEMENTS(flaws))];
        uint32_t entry = (uint32_t)g_rand_int_range(random, 12, 16) << 28 | origin | flaw;
        storage_write(storage, 0x1000 + 4 * i, &(uint32_t){GUINT32_TO_BE(entry)}, 4);
    }
    for (uint32_t address = 0x2000; address < 0xF000; address += 2) {
        uint16_t entry = g_rand_int(random) & (g_rand_int_range(random, 0, 3) ? 0xFFF1 : 0xFFFF);
        storage_write(storage, address, &(uint16_t){GUINT16_TO_BE(entry)}, 2);
    }
}

/* Register 1 gathers the results. Every 64th turn runs in the problem state, and the last third under the next format;
 * some runs have a prefix. An exception goes on to the next instruction. */
static void tables_are_looked_up_alike(void **state)
{
    static const uint32_t formats[] = {0x400000, 0x800000, 0x500000, 0x900000, 0xC00000, 0};
    Rig *rig = *state;
    for (uint32_t seed = 0; seed < 2 * G_N_ELEMENTS(formats) + 1; seed++) {
        g_autofree char *statements = g_strdup_printf(
            " LCTL 0,1,=A(%u,X'0D001000')\n MVC 96(16),NEW\n LA 2,1500\n"
            " L 7,=A(X'F000')\n MVC 96(16,7),NEW\n MVC X'800'(256,7),TEST\n MVC X'900'(256,7),TEST+256\n"
            " SPX =A(%u)\n"
            "TURN M 8,=F'69069'\n LA 3,1(9)\n AL 9,=F'12345'\n"
            " BALR 4,0\n L 6,256(,7)\n LRA 4,0(3)\n L 6,260(,7)\n LA 1,0(4,1)\n LA 1,0(6,1)\n BALR 5,0\n SRL 5,24\n "
            "ALR 1,5\n"
            " LRA 4,7(3,2)\n BZ *+6\n ALR 1,4\n N 3,=A(X'1FFFF')\n RRB 0(3)\n BALR 5,0\n SRL 5,24\n ALR 1,5\n"
            " C 2,=F'500'\n BNE SAME\n LCTL 0,0,=A(%u)\n"
            "SAME LA 6,63\n NR 6,2\n BNZ ON\n LPSW PROBLEM\nON BCT 2,NEXT\n LPSW STOP\n"
            "NEXT LA 6,63\n NR 6,2\n C 6,=F'62'\n BNE TURN\n SVC 0\n"
            "CHECK LPSW 40\n"
            " DS 0D\nNEW DC A(0,TURN,0,CHECK)\nPROBLEM DC A(X'10000',ON)\nSTOP DC A(X'20000',0)",
            formats[seed / 2 % G_N_ELEMENTS(formats)], seed == 2 * G_N_ELEMENTS(formats) ? 0xF000 : 0,
            formats[(seed / 2 + 1) % G_N_ELEMENTS(formats)]);
        g_autoptr(GVariant) interpreted = NULL;
        for (int compiled = 0; compiled < 2; compiled++) {
            g_autofree char *members = g_strdup_printf("'storage': '64K', 'compile': '%s', 'model': '%s'",
                                                       compiled ? "always" : "never", seed % 2 ? "3115-2" : "3115-0");
            begin(rig, members, statements);
            g_autoptr(GRand) random = g_rand_new_with_seed(seed);
            write_random_tables(rig, random);
            rig_store(rig, LOW_INTERVAL_TIMER, "01000000");
            run_on(rig);
            assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 2), 0);
            g_autoptr(GVariant) found = machine_save(rig->machine);
            if (!compiled)
                interpreted = g_steal_pointer(&found);
            else if (!g_variant_equal(found, interpreted))
                fail_msg("run %u ends differently", seed);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(compiled_code_agrees_with_the_interpreter),
        RIG_TEST(a_base_register_may_change_late),
        RIG_TEST(a_branch_taken_late_costs_its_time),
        RIG_TEST(code_runs_at_two_addresses),
        RIG_TEST(the_shortest_slice_runs_one_instruction),
        RIG_TEST(a_pointer_follows_its_base),
        RIG_TEST(a_fetch_after_a_store_is_watched),
        RIG_TEST(a_table_walk_may_end_in_a_fault),
        RIG_TEST(a_table_walk_may_meet_a_tick),
        RIG_TEST(tables_are_looked_up_alike),
        RIG_TEST(a_table_walk_may_find_the_real_buffer_full),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
