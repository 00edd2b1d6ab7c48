/* A machine on the test bench, in a folder of its own. A helper that cannot do its job fails the test. */
#pragma once

#include "machine/machine.h"

#include <setjmp.h>
#include <stdarg.h>

#undef fail /* cmocka has a macro of the same name */
#include <cmocka.h>

enum { RIG_CCWS = 0x400, RIG_CODE = 0x800, RIG_DATA = 0x1000 };

typedef struct {
    char *folder;
    Machine *machine;
    GStringChunk *strings;
} Rig;

typedef struct {
    uint8_t command;
    uint32_t address;
    uint8_t flags;
    uint16_t count;
} Ccw;

typedef struct {
    int condition; /* of START I/O */
    uint32_t ccw_address;
    uint8_t unit, channel; /* all the status presented, ORed together */
    uint16_t count;
} Csw;

/* cmocka fixtures: RIG_TEST(function), and in the function `Rig *rig = *state;`. */
int rig_setup(void **state);
int rig_teardown(void **state);
#define RIG_TEST(function) cmocka_unit_test_setup_teardown(function, rig_setup, rig_teardown)

/* These strings last as long as the rig. */
const char *rig_path(Rig *rig, const char *name);
const char *rig_write(Rig *rig, const char *name, const void *bytes, size_t length);
const char *rig_write_text(Rig *rig, const char *name, const char *text);
const char *rig_read_text(Rig *rig, const char *name);
/* A path under ../shared. Skips the test, saying so, if it is not there. */
const char *rig_shared(Rig *rig, const char *name);

/* Builds the machine, in place of any before it. The text is the members of a machine file after "format" and
 * "version", with ' for ". The clock is fixed. */
void rig_build(Rig *rig, const char *members);
/* The error that such a machine file gives. */
const char *rig_refusal(Rig *rig, const char *members);
#define rig_input(rig, ...) rig_input_words((rig), WORDS(__VA_ARGS__))
void rig_input_words(Rig *rig, const char *const *words);
/* The error that an input gives. */
const char *rig_input_refusal(Rig *rig, const char *const *words);
void rig_run_for(Rig *rig, MachineTime time);

/* Storage, in hexadecimal; blanks may be used freely in what is stored. */
void rig_store(Rig *rig, uint32_t address, const char *hex);
const char *rig_fetch(Rig *rig, uint32_t address, size_t length);
/* The same in the machine's code page. */
void rig_store_text(Rig *rig, uint32_t address, const char *text);
const char *rig_fetch_text(Rig *rig, uint32_t address, size_t length);

/* I/O with the processor left alone. */
#define CCWS(...) (const Ccw[]){__VA_ARGS__}, G_N_ELEMENTS(((const Ccw[]){__VA_ARGS__}))
/* Gives the condition code. */
int rig_io(Rig *rig, IoInstruction instruction, uint16_t device);
/* Puts the CCWs at RIG_CCWS and gives START I/O's condition code. */
int rig_start(Rig *rig, uint16_t device, const Ccw *ccws, size_t count);
/* The CSW now in storage. */
Csw rig_csw(Rig *rig);
/* Runs until the unit has status, for at most ten minutes of machine time, and takes it. */
Csw rig_await(Rig *rig, uint16_t device);
/* Clears any old status, starts the CCWs, and runs until device end or an end without it:
 * rig_execute(rig, 0x00C, CCWS({0x02, RIG_DATA, 0, 80})) */
Csw rig_execute(Rig *rig, uint16_t device, const Ccw *ccws, size_t count);
/* The first sense bytes, in hexadecimal. */
const char *rig_sense(Rig *rig, uint16_t device, size_t length);

/* Runs model115-cli in the rig's folder, and checks its exit status. Gives standard output, then standard error. */
const char *rig_cli(Rig *rig, int status, const char *const *words);

/* Saves the machine through JSON into a new one, checks that their digests agree, and goes on with the new one. */
void rig_save_and_restore(Rig *rig);
void assert_contains(const char *text, const char *part);
