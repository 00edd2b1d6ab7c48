/* One whole machine. It is a pure function of its inputs, and belongs to one thread at a time. */
#pragma once

#include "console/console.h"

typedef enum { SPEED_1974, SPEED_MAX } Speed;
extern const char *const speed_names[];

typedef struct Machine Machine;

typedef struct {
    const char *text;     /* the machine file */
    const char *name;     /* its name, for errors */
    const char *folder;   /* what its paths are relative to */
    const char *diskette; /* the diskette's file unless the text names one; NULL for none */
    int64_t host_time;    /* microseconds since 1970, local time: the clock unless the text sets it */
    bool without_media;   /* open no file: for checking the text, or before loading a state */
} MachineSource;

Machine *machine_new(const MachineSource *source, GError **error);
void machine_free(Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Machine, machine_free)

/* Inputs are the only way in. Each is a list of words, so that it can be logged, replayed and scripted:
 *
 *   key TERMINAL NAME...          type TERMINAL TEXT          point TERMINAL ROW COLUMN
 *   load ADDRESS [clear]          unit ADDRESS WORD...        port NAME open|data HEX|close|timeout
 *   mount ADDRESS PATH [MODE] [KEY=VALUE]...                  unmount ADDRESS
 *   alter ADDRESS HEX             set psw|rN|cN|fN|clock|comparator|timer HEX        setkey ADDRESS HEX
 *   attach JSON                   detach ADDRESS              refit JSON
 *
 * A path is absolute. */
bool machine_input(Machine *machine, const char *const *words, GError **error);
/* It may read a file or change the configuration, so it cannot simply be given again with the same effect. */
bool machine_input_uses_files(const char *const *words);
/* It brings settings of its own, which may name files and sockets. */
bool machine_input_configures(const char *const *words);
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef bool (*MachineCondition)(Machine *machine, void *data);

typedef struct {
    MachineTime time;           /* the first instruction boundary at or after this */
    int64_t instructions;       /* when the running count reaches this; 0 for no limit */
    MachineCondition condition; /* tested at the start and after each change, but for the steps of a disk's chain */
    void *data;
    bool stop_when_quiet; /* rather than skip over time in which nothing works */
    int64_t effort;       /* give up after about this many instructions and events; 0 for no limit */
} RunLimits;

typedef enum { RUN_TIME, RUN_COUNT, RUN_CONDITION, RUN_QUIET, RUN_EFFORT, RUN_WATCH, RUN_NOTHING_LEFT } RunEnd;

/* How a run is cut into calls makes no difference to it. */
RunEnd machine_run(Machine *machine, const RunLimits *limits);
/* When something next happens by itself, or TIME_NEVER. */
MachineTime machine_next_activity(const Machine *machine);
/* The processor, or a card, print, tape or disk unit, or the console's output, is at work. */
bool machine_working(const Machine *machine);
/* It is halted, as cpu_halted has it, and nothing is at work. */
bool machine_halted(const Machine *machine);

/* Views. What they return may be read but not changed, and is good until the next run or input. */
Installation *machine_installation(Machine *machine);
Console *machine_console(Machine *machine);
const char *machine_name(const Machine *machine);
const char *machine_folder(const Machine *machine);
/* The machine file's JSON, with the units that have been attached and detached since. */
JsonObject *machine_configuration(const Machine *machine);
/* The speed that the machine file asks for. */
Speed machine_speed(const Machine *machine);
MachineTime machine_time(const Machine *machine);
/* The address is in hexadecimal. */
Device *machine_find_device(Machine *machine, const char *address, GError **error);
bool machine_find_storage(Machine *machine, const char *text, size_t length, uint32_t *address, GError **error);
Terminal *machine_find_terminal(Machine *machine, const char *name, GError **error);
/* New arrays, of Terminal * and of Port *. */
GPtrArray *machine_terminals(Machine *machine);
GPtrArray *machine_ports(Machine *machine);
/* A unit's entry in "devices"; NULL for the console. */
JsonObject *machine_unit_configuration(Machine *machine, const Device *device);
/* One word: running, waiting, halted, stopped, loading, check-stop, psw-loop or off. */
const char *machine_status(const Machine *machine);
/* What it is waiting for or why it stopped, in plain words. */
char *machine_advice(Machine *machine);

/* All of its state, as a full reference to a state tree. */
GVariant *machine_save(const Machine *machine);
/* Into a machine with the same configuration. After a failure it can only be freed, or loaded again. */
bool machine_load(Machine *machine, GVariant *state, GError **error);
/* The configuration as text. */
char *machine_configuration_text(const Machine *machine);
char *machine_digest(const Machine *machine);
