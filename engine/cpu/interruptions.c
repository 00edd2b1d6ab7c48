/* The PSW in its two formats, and the six classes of interruption. */
#include "cpu/execute.h"

#define EC_MUST_BE_ZERO UINT64_C(0xB800C0FFFF000000)
#define EC_KEPT UINT64_C(0xFFFFC0FFFF000000)
#define BC_KEPT UINT64_C(0xFFFF000000000000)
#define MACHINE_CHECK_DAMAGE (PSW_BIT(0) | PSW_BIT(1))
/* Figure 29: the PSW, region code, registers, storage and timers that are stored are all valid. */
#define MACHINE_CHECK_VALIDITY UINT64_C(0x00000F5D00030000)

enum { LOOPS_BEFORE_GIVING_UP = 16, BC_CHANNEL_MASKS = 0xFC, CODE_COMPARATOR = 0x1004, CODE_CPU_TIMER = 0x1005 };

static const uint8_t old_psw_locations[] = {
    [INTERRUPTION_RESTART] = LOW_RESTART_OLD,
    [INTERRUPTION_EXTERNAL] = LOW_EXTERNAL_OLD,
    [INTERRUPTION_SVC] = LOW_SVC_OLD,
    [INTERRUPTION_PROGRAM] = LOW_PROGRAM_OLD,
    [INTERRUPTION_MACHINE_CHECK] = LOW_MACHINE_CHECK_OLD,
    [INTERRUPTION_IO] = LOW_IO_OLD,
};

uint64_t cpu_psw(const Cpu *cpu)
{
    uint64_t codes = cpu_cc(cpu) << 4 | cpu->program_mask;
    return cpu->psw | codes << (cpu->psw & PSW_EC ? 40 : 24) | cpu->ia;
}

void cpu_review_controls(Cpu *cpu)
{
    bool extended = cpu->psw & PSW_EC;
    cpu->psw_invalid = extended && (cpu->psw & EC_MUST_BE_ZERO);
    cpu->translating = extended && (cpu->psw & PSW_TRANSLATION);
    cpu->recording = extended && (cpu->psw & PSW_PER) && cpu->cr[9] >> 28;
    cpu->careful = cpu->recording || cpu->switches.instruction_step || cpu->switches.compare != COMPARE_OFF;
    cpu->enabled_channels = !extended                ? cpu->psw >> 56 & BC_CHANNEL_MASKS
                            : cpu->psw & PSW_IO_MASK ? cpu->cr[2] >> 24
                                                     : 0;
    cpu_select_view(cpu);
}

void cpu_load_psw(Cpu *cpu, uint64_t psw)
{
    unsigned codes = psw >> (psw & PSW_EC ? 40 : 24);
    cpu->psw = psw & (psw & PSW_EC ? EC_KEPT : BC_KEPT);
    cpu->cc = codes >> 4 & 3;
    cpu->program_mask = codes & 15;
    cpu->ia = psw & ADDRESS_MASK;
    cpu_review_controls(cpu);
}

ALWAYS_INLINE void store_assigned(Cpu *cpu, uint32_t location, uint64_t value, unsigned length)
{
    Storage *storage = cpu->storage;
    uint8_t *bytes = storage->bytes + storage->prefix + location;
    storage->keys[storage->prefix >> BLOCK_SHIFT] |= KEY_REFERENCED | KEY_CHANGED;
    if (UNLIKELY(holds_code(bytes, length)))
        storage->code_changing(cpu, storage->prefix + location, length);
    store_number(bytes, length, value);
}

void cpu_store_assigned(Cpu *cpu, uint32_t location, uint64_t value, unsigned length)
{
    store_assigned(cpu, location, value, length);
}

static void store_extended_code(Cpu *cpu, InterruptionClass class, uint16_t code, unsigned length)
{
    if (class == INTERRUPTION_SVC || class == INTERRUPTION_PROGRAM)
        store_assigned(cpu, class == INTERRUPTION_SVC ? LOW_SVC_CODE : LOW_PROGRAM_CODE, length << 16 | code, 4);
    else if (class == INTERRUPTION_EXTERNAL || class == INTERRUPTION_IO)
        store_assigned(cpu, class == INTERRUPTION_IO ? LOW_IO_ADDRESS : LOW_EXTERNAL_CODE, code, 4);
}

/* Appendix B times only the supervisor call. The other classes are given the same. */
static int swap_time(const Cpu *cpu, uint64_t old_psw)
{
    bool was_extended = old_psw & PSW_EC;
    bool was_translating = was_extended && (old_psw & PSW_TRANSLATION);
    if (cpu->model == MODEL_3115_0)
        return was_translating ? TICKS(111.60) : was_extended ? TICKS(104.79) : TICKS(94.25);
    int before = was_translating ? TICKS(0.48 + 8.68) : was_extended ? TICKS(0.48) : 0;
    int after = !(cpu->psw & PSW_EC)
                    ? 0
                    : (cpu->translating ? TICKS(13.99) : TICKS(12.06)) + (cpu->psw & PSW_IO_MASK ? TICKS(2.89) : 0);
    return TICKS(48.24) + before + after;
}

int cpu_interrupt(Cpu *cpu, InterruptionClass class, uint16_t code, unsigned length)
{
    uint64_t old_psw = cpu_psw(cpu);
    if (old_psw & PSW_EC)
        store_extended_code(cpu, class, code, length);
    else
        old_psw |= (uint64_t)code << 32 | (uint64_t)length << 29;
    unsigned location = old_psw_locations[class];
    store_assigned(cpu, location, old_psw, 8);
    location = class == INTERRUPTION_RESTART ? LOW_IPL_PSW : location + LOW_OLD_TO_NEW;
    uint64_t new_psw = load_be64(cpu->storage->bytes + cpu->storage->prefix + location);
    cpu_load_psw(cpu, new_psw);
    MachineTime time = class == INTERRUPTION_SVC ? cpu_now(cpu) : cpu->scheduler->now;
    cpu->recent[cpu->interruptions++ % RECENT_INTERRUPTIONS] = (Interruption){time, class, code, old_psw, new_psw};
    return swap_time(cpu, old_psw);
}

static void interrupt(Cpu *cpu, InterruptionClass class, uint16_t code, unsigned length)
{
    cpu->scheduler->now += cpu_interrupt(cpu, class, code, length);
}

/* After an interruption that changed nothing: `attempts` is how many instructions may lie between two of a loop. */
static void watch_for_loop(Cpu *cpu, int attempts)
{
    cpu->loops = cpu->instructions - cpu->looping_since <= attempts ? cpu->loops + 1 : 0;
    cpu->looping_since = cpu->instructions;
    if (cpu->loops >= LOOPS_BEFORE_GIVING_UP)
        cpu->state = CPU_PSW_LOOP;
}

void cpu_take_program_interruption(Cpu *cpu, Exception exception, unsigned length)
{
    bool fruitless = exception && !cpu->completed;
    if (cpu->events) {
        store_assigned(cpu, LOW_PER_CODE, cpu->events << 8, 2);
        store_assigned(cpu, LOW_PER_ADDRESS, cpu->event_address, 4);
        exception |= EXCEPTION_PROGRAM_EVENT;
    }
    cpu->exception = NO_EXCEPTION;
    cpu->events = 0;
    interrupt(cpu, INTERRUPTION_PROGRAM, exception, length);
    /* An interruption of another class could still break the loop, unless the new PSW keeps them all out. */
    if (fruitless && (cpu->psw_invalid || !(cpu->enabled_channels || (cpu->psw & PSW_EXTERNAL_MASK))))
        watch_for_loop(cpu, 1);
}

static void take_external(Cpu *cpu)
{
    static const struct {
        uint32_t condition;
        uint16_t code;
    } sources[] = {
        {EXTERNAL_EMERGENCY, 0x1201},
        {EXTERNAL_CALL, 0x1202},
        {EXTERNAL_COMPARATOR, CODE_COMPARATOR},
        {EXTERNAL_CPU_TIMER, CODE_CPU_TIMER},
    };
    uint32_t enabled = cpu->external & cpu->cr[0];
    /* The interval timer and the key come first, and together; their code is their mask. */
    uint32_t taken = enabled & (EXTERNAL_INTERVAL_TIMER | EXTERNAL_KEY);
    uint16_t code = taken;
    for (size_t i = 0; !taken && i < G_N_ELEMENTS(sources); i++) {
        taken = enabled & sources[i].condition;
        code = sources[i].code;
    }
    /* The comparator and the CPU timer go on asking until they are set again. */
    bool persists = code == CODE_COMPARATOR || code == CODE_CPU_TIMER;
    cpu->external &= persists ? UINT32_MAX : ~taken;
    interrupt(cpu, INTERRUPTION_EXTERNAL, code, 0);
    if (persists)
        watch_for_loop(cpu, 0);
}

void cpu_save_registers(Cpu *cpu, uint32_t base)
{
    uint8_t area[LOW_SAVED_CRS + sizeof cpu->cr];
    store_be64(area + LOW_SAVED_CPU_TIMER, cpu_register(cpu, REGISTER_CPU_TIMER, 0));
    store_be64(area + LOW_SAVED_COMPARATOR, cpu->comparator);
    for (int i = 0; i < 16; i++) {
        store_be64(area + LOW_SAVED_FPRS + 8 * (i % 4), cpu->fpr[i % 4]);
        store_be32(area + LOW_SAVED_GPRS + 4 * i, cpu->gpr[i]);
        store_be32(area + LOW_SAVED_CRS + 4 * i, cpu->cr[i]);
    }
    storage_write(cpu->storage, base + LOW_SAVED_CPU_TIMER, area + LOW_SAVED_CPU_TIMER, 16);
    storage_write(cpu->storage, base + LOW_SAVED_FPRS, area + LOW_SAVED_FPRS, sizeof area - LOW_SAVED_FPRS);
}

static void take_machine_check(Cpu *cpu)
{
    cpu_save_registers(cpu, cpu->storage->prefix);
    store_assigned(cpu, LOW_MACHINE_CHECK_CODE, cpu->machine_check | MACHINE_CHECK_VALIDITY, 8);
    store_assigned(cpu, LOW_REGION_CODE, (uint32_t)cpu->region << 16, 4);
    cpu->machine_check = 0;
    interrupt(cpu, INTERRUPTION_MACHINE_CHECK, 0, 0);
}

void cpu_machine_check(Cpu *cpu, uint64_t code, uint16_t region)
{
    cpu->machine_check |= code;
    cpu->region = region;
    if (cpu->switches.hard_stop || ((code & MACHINE_CHECK_DAMAGE) && !(cpu->psw & PSW_MACHINE_CHECK_MASK)))
        cpu->state = CPU_CHECK_STOPPED;
}

void cpu_take_interruption(Cpu *cpu)
{
    if (cpu->psw_invalid) {
        cpu->completed = false;
        cpu_take_program_interruption(cpu, EXCEPTION_SPECIFICATION, 0);
    } else if (cpu->machine_check && (cpu->psw & PSW_MACHINE_CHECK_MASK)) {
        take_machine_check(cpu);
    } else if ((cpu->psw & PSW_EXTERNAL_MASK) && (cpu->external & cpu->cr[0])) {
        take_external(cpu);
    } else {
        interrupt(cpu, INTERRUPTION_IO, cpu->channels.accept(cpu->channels.owner, cpu->enabled_channels), 0);
    }
}

const Interruption *cpu_recent_interruption(const Cpu *cpu, unsigned age)
{
    return age < MIN(cpu->interruptions, RECENT_INTERRUPTIONS)
               ? &cpu->recent[(cpu->interruptions - 1 - age) % RECENT_INTERRUPTIONS]
               : NULL;
}

const char *cpu_exception_name(uint16_t code)
{
    static const char *const names[] = {
        "unknown",
        "operation",
        "privileged operation",
        "execute",
        "protection",
        "addressing",
        "specification",
        "data",
        "fixed-point overflow",
        "fixed-point divide",
        "decimal overflow",
        "decimal divide",
        "exponent overflow",
        "exponent underflow",
        "significance",
        "floating-point divide",
        "segment translation",
        "page translation",
        "translation specification",
        "special operation",
    };
    unsigned exception = code & ~EXCEPTION_PROGRAM_EVENT;
    if (code == EXCEPTION_PROGRAM_EVENT)
        return "program event";
    return exception == EXCEPTION_MONITOR ? "monitor event" : names[exception < G_N_ELEMENTS(names) ? exception : 0];
}
