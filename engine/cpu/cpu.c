/* Making a processor, the operator's functions on it, and its state. */
#include "cpu/cpu_private.h"

Cpu *cpu_new(Scheduler *scheduler, Storage *storage, Model model, bool strict)
{
    Cpu *cpu = g_new0(Cpu, 1);
    cpu->scheduler = scheduler;
    cpu->storage = storage;
    cpu->model = model;
    cpu->strict = strict;
    cpu_make_blocks(cpu);
    cpu->translations = g_array_new(false, true, sizeof(Translation));
    cpu->mappings = g_array_set_size(g_array_new(false, true, sizeof(Mapping)), 1);
    cpu->watches = g_array_new(false, true, sizeof(Watch));
    cpu->watch_hit = -1;
    cpu->passing_time = -1;
    cpu_decode_init(cpu);
    native_init(cpu);
    cpu_schedule_timers(cpu);
    cpu_reset(cpu, RESET_INITIAL);
    return cpu;
}

void cpu_free(Cpu *cpu)
{
    native_clear(cpu);
    cpu_free_views(cpu);
    cpu_free_blocks(cpu);
    g_array_unref(cpu->translations);
    g_array_unref(cpu->mappings);
    g_array_unref(cpu->watches);
    g_free(cpu);
}

void cpu_connect(Cpu *cpu, CpuChannels channels)
{
    cpu->channels = channels;
}

CpuState cpu_state(const Cpu *cpu)
{
    return cpu->state;
}

StopReason cpu_stop_reason(const Cpu *cpu)
{
    return cpu->stop_reason;
}

int64_t cpu_instructions(const Cpu *cpu)
{
    return cpu->instructions;
}

MachineTime cpu_metered_time(const Cpu *cpu)
{
    return cpu->metered_time;
}

uint64_t cpu_register(const Cpu *cpu, RegisterKind kind, unsigned number)
{
    switch (kind) {
    case REGISTER_PSW:
        return cpu_psw(cpu);
    case REGISTER_GENERAL:
        return cpu->gpr[number % 16];
    case REGISTER_CONTROL:
        return cpu->cr[number % 16];
    case REGISTER_FLOATING:
        return cpu->fpr[number / 2 % 4];
    default:
        return cpu_timer_register(cpu, kind, cpu->scheduler->now);
    }
}

void cpu_set_register(Cpu *cpu, RegisterKind kind, unsigned number, uint64_t value)
{
    switch (kind) {
    case REGISTER_PSW:
        cpu_load_psw(cpu, value);
        break;
    case REGISTER_GENERAL:
        cpu->gpr[number % 16] = value;
        break;
    case REGISTER_CONTROL:
        cpu->cr[number % 16] = value;
        cpu_purge_translations(cpu);
        cpu_review_controls(cpu);
        break;
    case REGISTER_FLOATING:
        cpu->fpr[number / 2 % 4] = value;
        break;
    default:
        cpu_set_timer_register(cpu, kind, value, cpu->scheduler->now);
    }
}

void cpu_set_storage_key(Cpu *cpu, uint32_t address, uint8_t key)
{
    uint32_t block = (address & ADDRESS_MASK) >> BLOCK_SHIFT;
    cpu->storage->keys[block] = key & (KEY_ACCESS | KEY_FETCH_PROTECTED | KEY_REFERENCED | KEY_CHANGED);
    cpu_forget_block(cpu, block);
}

void cpu_set_storage_size(Cpu *cpu, uint32_t size)
{
    Storage *storage = cpu->storage;
    cpu_purge_translations(cpu);
    cpu_forget_all_blocks(cpu);
    storage->size = CLAMP(size & ~BLOCK_MASK, 2 * BLOCK_SIZE, storage->installed);
    if (!storage_holds(storage, storage->prefix, 2 * BLOCK_SIZE))
        storage->prefix = 0;
}

CpuSwitches cpu_switches(const Cpu *cpu)
{
    return cpu->switches;
}

void cpu_set_switches(Cpu *cpu, CpuSwitches switches)
{
    cpu->switches = switches;
    cpu_review_controls(cpu);
}

void cpu_start(Cpu *cpu)
{
    if (cpu->state == CPU_STOPPED)
        cpu->state = CPU_OPERATING;
}

void cpu_check_stop(Cpu *cpu)
{
    cpu->state = CPU_CHECK_STOPPED;
}

void cpu_stop(Cpu *cpu)
{
    if (cpu->state != CPU_OPERATING)
        return;
    cpu->state = CPU_STOPPED;
    cpu->stop_reason = STOP_OPERATOR;
}

/* Figures 18 to 23. */
static void reset_initially(Cpu *cpu)
{
    static const uint32_t control[16] = {[0] = 0x000000E0, [2] = 0xFFFFFFFF, [14] = 0xC2000000, [15] = 0x00000200};
    memcpy(cpu->cr, control, sizeof control);
    cpu->storage->prefix = 0;
    cpu_load_psw(cpu, 0);
    cpu_set_register(cpu, REGISTER_CPU_TIMER, 0, 0);
    cpu_set_register(cpu, REGISTER_COMPARATOR, 0, 0);
}

void cpu_reset(Cpu *cpu, ResetKind kind)
{
    cpu->state = CPU_STOPPED;
    cpu->stop_reason = STOP_RESET;
    cpu->external &= EXTERNAL_CPU_TIMER | EXTERNAL_COMPARATOR;
    cpu->machine_check = 0;
    cpu->loops = 0;
    cpu_purge_translations(cpu);
    cpu_forget_all_blocks(cpu);
    if (kind >= RESET_POWER_ON)
        cpu->switches = (CpuSwitches){0};
    /* Otherwise the clock keeps the time of day that the machine was given. */
    if (kind >= RESET_POWER_ON && cpu->strict)
        cpu_set_register(cpu, REGISTER_CLOCK, 0, 0);
    if (kind >= RESET_CLEAR) {
        memset(cpu->gpr, 0, sizeof cpu->gpr);
        memset(cpu->fpr, 0, sizeof cpu->fpr);
        storage_erase(cpu->storage);
    }
    if (kind >= RESET_INITIAL)
        reset_initially(cpu);
}

void cpu_restart(Cpu *cpu)
{
    if (cpu->state != CPU_STOPPED && cpu->state != CPU_OPERATING)
        return;
    cpu_interrupt(cpu, INTERRUPTION_RESTART, 0, 0);
    cpu->state = CPU_OPERATING;
}

void cpu_store_status(Cpu *cpu)
{
    uint8_t psw[8];
    store_be64(psw, cpu_psw(cpu));
    storage_write(cpu->storage, LOW_SAVED_PSW, psw, sizeof psw);
    cpu_save_registers(cpu, 0);
}

void cpu_press_interrupt_key(Cpu *cpu)
{
    cpu->external |= EXTERNAL_KEY;
}

void cpu_set_pending_channels(Cpu *cpu, uint8_t channels)
{
    cpu->pending_channels = channels;
}

void cpu_begin_load(Cpu *cpu)
{
    cpu->state = CPU_LOADING;
}

void cpu_end_load(Cpu *cpu, uint16_t address, bool succeeded)
{
    cpu->state = CPU_STOPPED;
    cpu->stop_reason = STOP_LOAD_FAILED;
    if (!succeeded)
        return;
    uint64_t psw = load_be64(cpu->storage->bytes + LOW_IPL_PSW);
    if (psw & PSW_EC)
        cpu_store_assigned(cpu, LOW_IO_ADDRESS, address, 4);
    else
        cpu_store_assigned(cpu, LOW_IPL_PSW + 2, address, 2);
    cpu_load_psw(cpu, psw);
    cpu->stop_reason = STOP_LOAD_PSW;
    if (cpu->psw_invalid)
        return;
    cpu->state = CPU_OPERATING;
    cpu->stop_reason = STOP_RESET;
    if (cpu->careful)
        cpu_consider_stopping(cpu);
}

bool cpu_restored(Cpu *cpu, GError **error)
{
    if (cpu->stopped_time > cpu->scheduler->now)
        return fail(error, "stopped_time: is later than the machine's present time");
    memset(cpu->real_blocks, 0, sizeof cpu->real_blocks);
    for (unsigned i = 0; i < cpu->translations->len; i++) {
        Translation translation = g_array_index(cpu->translations, Translation, i);
        if (cpu->real_blocks[translation.virtual_block])
            return fail(error, "translations: item %u: its virtual block is there twice", i);
        cpu->real_blocks[translation.virtual_block] = translation.real_block + 1;
    }
    cpu->external &= EXTERNAL_EMERGENCY | EXTERNAL_CALL | EXTERNAL_INTERVAL_TIMER | EXTERNAL_KEY;
    cpu->interruptions = 0;
    cpu->watch_hit = -1;
    cpu->passing_time = -1;
    cpu_forget_all_blocks(cpu);
    cpu_review_controls(cpu);
    cpu_schedule_timers(cpu);
    return true;
}

/* The registers as a programmer knows them, apart from the form in which they are run. */
typedef struct {
    uint64_t psw;
    uint32_t general[16], control[16];
    uint64_t floating[4];
} Registers;

static const Field register_fields[] = {
    FIELD_HEX(Registers, psw),
    FIELD_HEXES(Registers, general),
    FIELD_HEXES(Registers, control),
    FIELD_HEXES(Registers, floating),
    FIELD_END,
};

static GVariant *save_registers(const void *owner)
{
    const Cpu *cpu = owner;
    Registers registers = {.psw = cpu_psw(cpu)};
    memcpy(registers.general, cpu->gpr, sizeof registers.general);
    memcpy(registers.control, cpu->cr, sizeof registers.control);
    memcpy(registers.floating, cpu->fpr, sizeof registers.floating);
    return fields_save(register_fields, &registers);
}

static bool load_registers(void *owner, GVariant *state, GError **error)
{
    Cpu *cpu = owner;
    Registers registers = {0};
    if (!fields_load(register_fields, &registers, state, error))
        return false;
    memcpy(cpu->gpr, registers.general, sizeof registers.general);
    memcpy(cpu->cr, registers.control, sizeof registers.control);
    memcpy(cpu->fpr, registers.floating, sizeof registers.floating);
    cpu_load_psw(cpu, registers.psw);
    return true;
}

static const char *const state_names[] = {"stopped", "operating", "loading", "check-stopped", "psw-loop", NULL};
static const char *const stop_names[] = {"reset",       "operator", "step", "address-compare",
                                         "load-failed", "load-psw", NULL};
static const char *const compare_names[] = {"off", "any", "data-store", "instruction", "io", NULL};

static const Field switch_fields[] = {
    FIELD_BOOL(CpuSwitches, instruction_step),       FIELD_BOOL(CpuSwitches, interval_timer_off),
    FIELD_BOOL(CpuSwitches, clock_set_enabled),      FIELD_BOOL(CpuSwitches, hard_stop),
    FIELD_ENUM(CpuSwitches, compare, compare_names), FIELD_BOOL(CpuSwitches, compare_stops),
    FIELD_HEX(CpuSwitches, compare_address),         FIELD_END,
};

static const Field translation_fields[] = {
    FIELD_NUMBER(Translation, virtual_block, 0, BLOCK_COUNT - 1),
    FIELD_NUMBER(Translation, real_block, 0, BLOCK_COUNT - 1),
    FIELD_END,
};

const Field cpu_fields[] = {
    FIELD_ENUM(Cpu, state, state_names),
    FIELD_ENUM(Cpu, stop_reason, stop_names),
    FIELD_CUSTOM("registers", save_registers, load_registers),
    FIELD_STRUCT(Cpu, switches, switch_fields),
    FIELD_HEX(Cpu, external),
    FIELD_HEX(Cpu, machine_check),
    FIELD_HEX(Cpu, region),
    FIELD_HEX(Cpu, clock_origin),
    FIELD_HEX(Cpu, timer_origin),
    FIELD_HEX(Cpu, comparator),
    FIELD_TIME(Cpu, stopped_time),
    FIELD_TIME(Cpu, metered_time),
    FIELD_TIME(Cpu, instructions),
    FIELD_TIME(Cpu, looping_since),
    FIELD_NUMBER(Cpu, loops, 0, UINT8_MAX),
    FIELD_LIST(Cpu, translations, translation_fields, BLOCK_COUNT),
    FIELD_END,
};
