/* Three ways of looking at a running program: program event recording, the console's address compare, and the watches
 * of a script or a panel. The first two are the machine's own, and take its time. */
#include "cpu/cpu_private.h"

static bool overlaps(uint32_t start, uint32_t length, uint32_t other, uint32_t other_length)
{
    return ((other - start) & ADDRESS_MASK) < length || ((start - other) & ADDRESS_MASK) < other_length;
}

static bool in_monitored_area(const Cpu *cpu, uint32_t address, unsigned length)
{
    return overlaps(cpu->cr[10], ((cpu->cr[11] - cpu->cr[10]) & ADDRESS_MASK) + 1, address, length);
}

static int find_watch(const Cpu *cpu, WatchKind kind, uint32_t address, uint32_t absolute, uint32_t length)
{
    for (unsigned i = 0; i < cpu->watches->len; i++) {
        const Watch *watch = &g_array_index(cpu->watches, Watch, i);
        if ((watch->kinds & kind) && overlaps(watch->address, watch->length, watch->real ? absolute : address, length))
            return (int)i;
    }
    return -1;
}

static WatchKind kind_of(Access access)
{
    return access == ACCESS_STORE ? WATCH_STORE : access == ACCESS_FETCH ? WATCH_FETCH : WATCH_INSTRUCTION;
}

bool cpu_block_is_watched(const Cpu *cpu, uint32_t address, uint32_t absolute, Access access)
{
    /* Compiled code takes leave to store as leave to fetch. */
    WatchKind kinds = kind_of(access) | (access == ACCESS_STORE ? WATCH_FETCH : 0);
    return find_watch(cpu, kinds, address & ~BLOCK_MASK, absolute & ~BLOCK_MASK, BLOCK_SIZE) >= 0;
}

static bool note_hit(Cpu *cpu, int watch)
{
    if (watch < 0)
        return false;
    cpu->watch_hit = watch;
    cpu->yielding = true;
    return true;
}

static bool compare_matches(const Cpu *cpu, CompareType type, uint32_t absolute, size_t length)
{
    return (cpu->switches.compare == COMPARE_ANY || cpu->switches.compare == type) && cpu->switches.compare_stops &&
           cpu->switches.compare_address - absolute < length;
}

void cpu_observe_access(Cpu *cpu, uint32_t address, uint32_t absolute, unsigned length, Access access)
{
    if (cpu->recording && access == ACCESS_STORE && in_monitored_area(cpu, address, length))
        cpu->events |= EVENT_STORAGE;
    if (access == ACCESS_INSTRUCTION)
        return;
    cpu->compare_matched |=
        compare_matches(cpu, access == ACCESS_STORE ? COMPARE_DATA_STORE : COMPARE_ANY, absolute, length);
    if (note_hit(cpu, find_watch(cpu, kind_of(access), address, absolute, length)))
        cpu_end_slice(cpu);
}

static void stop(Cpu *cpu, StopReason reason)
{
    if (cpu->state != CPU_OPERATING)
        return;
    cpu->state = CPU_STOPPED;
    cpu->stop_reason = reason;
}

static APART void observe_channel(Cpu *cpu, uint32_t address, size_t length, bool store)
{
    if (compare_matches(cpu, COMPARE_IO, address, length))
        stop(cpu, STOP_ADDRESS_COMPARE);
    /* A channel knows only real addresses, which are the program's too while translation is off. */
    if (cpu->watches->len)
        note_hit(cpu, find_watch(cpu, store ? WATCH_STORE : WATCH_FETCH, address, address, length));
}

bool cpu_observes_channels(const Cpu *cpu)
{
    return cpu->switches.compare != COMPARE_OFF || cpu->watches->len;
}

void cpu_note_channel_access(Cpu *cpu, uint32_t address, size_t length, bool store)
{
    if (UNLIKELY(cpu_observes_channels(cpu)))
        observe_channel(cpu, address, length, store);
}

static uint16_t registers_from(unsigned first, unsigned count)
{
    uint32_t bits = (UINT32_MAX << (32 - count)) >> first;
    return bits >> 16 | bits;
}

void cpu_observe_instruction(Cpu *cpu, const uint8_t *text, uint32_t address)
{
    if (in_monitored_area(cpu, address, 1))
        cpu->events |= EVENT_FETCH;
    const Instruction *instruction = instruction_find(text[0], text[1]);
    unsigned traits = instruction ? instruction->traits : 0;
    unsigned r1 = text[1] >> 4;
    unsigned r2 = text[1] & 15;
    bool empty_mask = instruction && instruction->format == FORMAT_RS_MASK && r2 == 0;
    cpu->branched = false;
    cpu->altered = (traits & SETS_R1 && !empty_mask ? registers_from(r1, 1) : 0) |
                   (traits & (SETS_PAIR | SETS_BOTH_PAIRS) ? registers_from(r1, 2) : 0) |
                   (traits & SETS_BOTH_PAIRS ? registers_from(r2, 2) : 0) |
                   (traits & SETS_RANGE ? registers_from(r1, ((r2 - r1) & 15) + 1) : 0);
    cpu->recorded = cpu->cr[9];
}

/* The notes at the head of each table in Appendix B. */
static MachineTime time_of_care(const Cpu *cpu, unsigned classes, MachineTime elapsed)
{
    bool comparing = cpu->switches.compare == COMPARE_INSTRUCTION;
    if (cpu->model == MODEL_3115_2)
        return classes || comparing ? 7 * elapsed : 0;
    int recording = classes == 0xF0            ? TICKS(156)
                    : classes & EVENT_STORAGE  ? TICKS(168)
                    : classes & EVENT_FETCH    ? TICKS(105)
                    : classes & EVENT_REGISTER ? TICKS(94)
                    : classes                  ? TICKS(82)
                                               : 0;
    return recording + (comparing ? TICKS(38.5) : 0);
}

void cpu_conclude_events(Cpu *cpu, MachineTime began)
{
    unsigned classes = cpu->recorded >> 24 & 0xF0;
    cpu->events |= (cpu->branched ? EVENT_BRANCH : 0) | (cpu->altered & cpu->recorded ? EVENT_REGISTER : 0);
    bool suppressed = cpu->exception && (!cpu->completed || cpu->exception == EXCEPTION_FIXED_DIVIDE);
    cpu->events &= classes & (suppressed ? EVENT_FETCH : 0xFF);
    cpu->recorded = 0;
    cpu->scheduler->now += time_of_care(cpu, classes, cpu->scheduler->now - began);
}

/* Where the next instruction lies, found without a trace. False if it cannot be fetched. */
static bool locate_instruction(const Cpu *cpu, uint32_t *absolute)
{
    uint32_t real = cpu->ia;
    bool found = !cpu->translating || cpu_look_up(cpu, cpu->ia, &real) == 0;
    *absolute = cpu_absolute(cpu, real);
    return found;
}

void cpu_consider_stopping(Cpu *cpu)
{
    uint32_t absolute = 0;
    if (cpu->compare_matched || (!(cpu->psw & PSW_WAIT) && locate_instruction(cpu, &absolute) &&
                                 compare_matches(cpu, COMPARE_INSTRUCTION, absolute, 1)))
        stop(cpu, STOP_ADDRESS_COMPARE);
    else if (cpu->switches.instruction_step)
        stop(cpu, STOP_STEP);
    cpu->compare_matched = false;
}

void cpu_pass_breakpoint(Cpu *cpu)
{
    cpu->passing_time = cpu->scheduler->now;
}

bool cpu_at_breakpoint(Cpu *cpu)
{
    uint32_t absolute = 0;
    if (cpu->view->code[cpu->ia >> BLOCK_SHIFT] || cpu->passing_time == cpu->scheduler->now ||
        !locate_instruction(cpu, &absolute) || !note_hit(cpu, find_watch(cpu, WATCH_INSTRUCTION, cpu->ia, absolute, 1)))
        return false;
    cpu_pass_breakpoint(cpu);
    return true;
}

void cpu_set_watches(Cpu *cpu, const Watch *watches, size_t count)
{
    g_array_append_vals(g_array_set_size(cpu->watches, 0), watches, count);
    cpu->watch_hit = -1;
    cpu_forget_all_blocks(cpu);
}

bool cpu_watch_was_hit(const Cpu *cpu)
{
    return cpu->watch_hit >= 0;
}

int cpu_take_watch_hit(Cpu *cpu)
{
    int hit = cpu->watch_hit;
    cpu->watch_hit = -1;
    return hit;
}
