/* The processor, as the channels, the console and the panels see it. */
#pragma once

#include "cpu/storage.h"

typedef enum { MODEL_3115_0, MODEL_3115_2 } Model;

/* Assigned locations of real storage (Figure 24). */
enum {
    LOW_IPL_PSW = 0,
    LOW_RESTART_OLD = 8,
    LOW_EXTERNAL_OLD = 24,
    LOW_SVC_OLD = 32,
    LOW_PROGRAM_OLD = 40,
    LOW_MACHINE_CHECK_OLD = 48,
    LOW_IO_OLD = 56,
    LOW_CSW = 64,
    LOW_CAW = 72,
    LOW_INTERVAL_TIMER = 80,
    LOW_OLD_TO_NEW = 64, /* from an old PSW to its new one, but for restart */
    LOW_EXTERNAL_CODE = 132,
    LOW_SVC_CODE = 136,
    LOW_PROGRAM_CODE = 140,
    LOW_TRANSLATION_ADDRESS = 144,
    LOW_MONITOR_CLASS = 148,
    LOW_PER_CODE = 150,
    LOW_PER_ADDRESS = 152,
    LOW_MONITOR_CODE = 156,
    LOW_CHANNEL_ID = 168,
    LOW_CHANNEL_LOGOUT = 176,
    LOW_IO_ADDRESS = 184,
    LOW_SAVED_CPU_TIMER = 216,
    LOW_SAVED_COMPARATOR = 224,
    LOW_MACHINE_CHECK_CODE = 232,
    LOW_FAILING_ADDRESS = 248,
    LOW_REGION_CODE = 252,
    LOW_SAVED_PSW = 256,
    LOW_SAVED_FPRS = 352,
    LOW_SAVED_GPRS = 384,
    LOW_SAVED_CRS = 448,
};

/* Bit n of a PSW, numbered from the left. */
#define PSW_BIT(n) (UINT64_C(1) << (63 - (n)))
#define PSW_PER PSW_BIT(1)
#define PSW_TRANSLATION PSW_BIT(5)
#define PSW_IO_MASK PSW_BIT(6)
#define PSW_EXTERNAL_MASK PSW_BIT(7)
#define PSW_EC PSW_BIT(12)
#define PSW_MACHINE_CHECK_MASK PSW_BIT(13)
#define PSW_WAIT PSW_BIT(14)
#define PSW_PROBLEM PSW_BIT(15)

typedef enum { CPU_STOPPED, CPU_OPERATING, CPU_LOADING, CPU_CHECK_STOPPED, CPU_PSW_LOOP } CpuState;

typedef enum {
    STOP_RESET,
    STOP_OPERATOR,
    STOP_STEP,
    STOP_ADDRESS_COMPARE,
    STOP_LOAD_FAILED, /* the channel program did not end well */
    STOP_LOAD_PSW,    /* it brought in an invalid EC PSW */
} StopReason;

typedef enum {
    RESET_PROGRAM, /* system reset normal */
    RESET_INITIAL, /* also the PSW, the control registers, the CPU timer and the comparator: load normal */
    RESET_CLEAR,   /* also storage, keys and registers */
    RESET_POWER_ON,
} ResetKind;

typedef enum {
    REGISTER_PSW,
    REGISTER_GENERAL,
    REGISTER_CONTROL,
    REGISTER_FLOATING, /* numbered 0, 2, 4, 6 */
    REGISTER_CLOCK,
    REGISTER_COMPARATOR,
    REGISTER_CPU_TIMER,
} RegisterKind;

typedef enum { COMPARE_OFF, COMPARE_ANY, COMPARE_DATA_STORE, COMPARE_INSTRUCTION, COMPARE_IO } CompareType;

/* The console's switches. They are machine state. */
typedef struct {
    bool instruction_step;
    bool interval_timer_off;
    bool clock_set_enabled; /* the TOD CLOCK key is held; only `strict` needs it */
    bool hard_stop;         /* a machine check stops the machine instead of interrupting */
    CompareType compare;
    bool compare_stops;       /* otherwise a match only counts */
    uint32_t compare_address; /* real */
} CpuSwitches;

typedef enum {
    INTERRUPTION_RESTART,
    INTERRUPTION_EXTERNAL,
    INTERRUPTION_SVC,
    INTERRUPTION_PROGRAM,
    INTERRUPTION_MACHINE_CHECK,
    INTERRUPTION_IO,
} InterruptionClass;

typedef struct {
    MachineTime time;
    InterruptionClass class;
    uint16_t code; /* for I/O, the device address */
    uint64_t old_psw, new_psw;
} Interruption;

typedef enum { WATCH_INSTRUCTION = 1, WATCH_STORE = 2, WATCH_FETCH = 4 } WatchKind;

/* A breakpoint or watchpoint. These belong to whoever looks on, and are no part of the machine's state: a hit ends
 * cpu_run between two instructions and changes nothing. */
typedef struct {
    WatchKind kinds;
    uint32_t address, length;
    bool real; /* otherwise as the program forms it, which is virtual under translation */
} Watch;

typedef enum {
    IO_START,
    IO_TEST,
    IO_HALT,
    IO_HALT_DEVICE,
    IO_CLEAR,
    IO_TEST_CHANNEL,
    IO_STORE_CHANNEL_ID
} IoInstruction;

/* What the processor needs of the channels. */
typedef struct Channels Channels;
typedef struct {
    Channels *owner;
    int (*execute)(Channels *owner, IoInstruction instruction, uint16_t address); /* gives the condition code */
    /* Stores the CSW of the foremost interruption on these channels (0x80 is channel 0), and gives its address. */
    uint16_t (*accept)(Channels *owner, uint8_t channels);
} CpuChannels;

typedef struct Cpu Cpu;

extern const Field cpu_fields[];

Cpu *cpu_new(Scheduler *scheduler, Storage *storage, Model model, bool strict);
void cpu_free(Cpu *cpu);
void cpu_connect(Cpu *cpu, CpuChannels channels);
/* On an x86-64 host, blocks of instructions are compiled to its own code. It changes nothing but the speed. */
typedef enum { COMPILE_WHEN_HOT, COMPILE_NEVER, COMPILE_AT_ONCE } Compiling;
void cpu_set_compiling(Cpu *cpu, Compiling compiling);
/* Bytes of host code. */
size_t cpu_compiled_size(const Cpu *cpu);
/* After the processor's and storage's fields have been loaded. */
bool cpu_restored(Cpu *cpu, GError **error);

/* Advances machine time to the first instruction boundary at or after `until`, or runs `count` instructions. It
 * returns sooner after an I/O instruction, at a watch's hit, and on starting to wait or stopping. */
void cpu_run(Cpu *cpu, MachineTime until, int64_t count);
/* As cpu_run, if it is waiting, no watch has been hit, and no timer ends the wait by then. Otherwise gives false. */
bool cpu_wait_until(Cpu *cpu, MachineTime until);
/* It has an instruction to run or an interruption to take. */
bool cpu_busy(const Cpu *cpu);
/* When a timer next ends the wait, or TIME_NEVER. */
MachineTime cpu_next_wakening(const Cpu *cpu);
/* It is not operating, or waits with I/O and external interruptions masked. */
bool cpu_halted(const Cpu *cpu);

CpuState cpu_state(const Cpu *cpu);
StopReason cpu_stop_reason(const Cpu *cpu);
int64_t cpu_instructions(const Cpu *cpu);
/* Time spent neither waiting nor stopped: what the usage meter counts for the processor. */
MachineTime cpu_metered_time(const Cpu *cpu);
uint64_t cpu_register(const Cpu *cpu, RegisterKind kind, unsigned number);
void cpu_set_register(Cpu *cpu, RegisterKind kind, unsigned number, uint64_t value);
void cpu_set_storage_key(Cpu *cpu, uint32_t address, uint8_t key);
/* Changes how much storage programs can address. */
void cpu_set_storage_size(Cpu *cpu, uint32_t size);
/* Walks the tables that control registers 0 and 1 name, leaving no trace. Gives 0, or the program interruption code. */
int cpu_look_up(const Cpu *cpu, uint32_t virtual_address, uint32_t *real_address);
CpuSwitches cpu_switches(const Cpu *cpu);
void cpu_set_switches(Cpu *cpu, CpuSwitches switches);

/* The operator's functions. channels_reset and channels_load do the channels' part as well. */
void cpu_start(Cpu *cpu);
void cpu_stop(Cpu *cpu);
void cpu_reset(Cpu *cpu, ResetKind kind);
void cpu_restart(Cpu *cpu);
void cpu_store_status(Cpu *cpu);
void cpu_press_interrupt_key(Cpu *cpu);
/* Makes a machine-check interruption pending, with its code as in Figure 29 and its region code as in Figure 30. */
void cpu_machine_check(Cpu *cpu, uint64_t code, uint16_t region);
/* Only a reset ends it. */
void cpu_check_stop(Cpu *cpu);

/* For the channels. */
void cpu_set_pending_channels(Cpu *cpu, uint8_t channels);
void cpu_begin_load(Cpu *cpu);
void cpu_end_load(Cpu *cpu, uint16_t address, bool succeeded);
void cpu_note_channel_access(Cpu *cpu, uint32_t address, size_t length, bool store);
/* Whether that can have any effect. */
bool cpu_observes_channels(const Cpu *cpu);

/* For those who look on. */
void cpu_set_watches(Cpu *cpu, const Watch *watches, size_t count);
/* The index of the watch that ended the last run, or -1. Asking clears it. The next run passes the breakpoint. */
int cpu_take_watch_hit(Cpu *cpu);
bool cpu_watch_was_hit(const Cpu *cpu);
/* Has the next run pass a breakpoint on its first instruction, even if that has not been hit. */
void cpu_pass_breakpoint(Cpu *cpu);
/* The interruption taken `age` before the latest, or NULL beyond those remembered. */
const Interruption *cpu_recent_interruption(const Cpu *cpu, unsigned age);
/* "operation", "page translation" and so on; "unknown" for a code that the machine never gives. */
const char *cpu_exception_name(uint16_t code);
