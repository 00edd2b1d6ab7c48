/* A line on the test bench. The test plays the far end through the line's port, as the host's sockets would. */
#pragma once

#include "ica/line.h"
#include "support/rig.h"

enum {
    WRITE = 0x01,
    READ = 0x02,
    PREPARE = 0x06,
    POLL = 0x09,
    INHIBIT = 0x0A,
    SEND_BREAK = 0x0D,
    ADDRESS_PREPARE = 0x1E,
    SET_MODE = 0x23,
    ENABLE = 0x27,
    DIAL = 0x29,
    SET_LINE_MODE = 0x2B,
    DISABLE = 0x2F,
    TIC = 0x08,
};

enum {
    SLI = CCW_SUPPRESS_LENGTH,
    CHAIN = CCW_CHAIN_COMMAND | CCW_SUPPRESS_LENGTH,
    CHECK = STATUS_DONE | STATUS_UNIT_CHECK,
    EXCEPTION = STATUS_DONE | STATUS_UNIT_EXCEPTION,
    MODIFIER = STATUS_DONE | STATUS_MODIFIER,
};

/* Every test has its line here, and reads into AREA. */
enum { LINE = 0x030, AREA = 0x2000, AREA_SIZE = 0x1000 };

/* Builds a machine with this one line. The members follow its address. */
void bench_build(Rig *rig, const char *members);
/* The same with a leased line whose port is connected, and enables it. `modes` are further members of "modes". */
void bench_connect(Rig *rig, const char *members, const char *modes);
LineView bench_view(Rig *rig);
Port *bench_port(Rig *rig, const char *name);

/* Hexadecimal may have blanks in it. */
void far_sends(Rig *rig, const char *hex);
/* Checks what has reached the far end since the last check. */
void far_heard(Rig *rig, const char *hex);
/* Lets this much pass on both the machine's clock and the host's. */
void bench_wait(Rig *rig, MachineTime time);

/* These give the unit status. */
uint8_t bench_command(Rig *rig, uint8_t command);
uint8_t bench_output(Rig *rig, uint8_t command, const char *hex);
/* Starts a command that has no data, or that reads into AREA. */
void bench_start(Rig *rig, uint8_t command);
/* Starts a read, and has the far end send. */
Csw bench_read(Rig *rig, const char *hex);
/* Writes, and starts a chained read. */
Csw bench_exchange(Rig *rig, const char *hex);

/* The channel program is still running. */
bool bench_busy(Rig *rig);
void assert_read(Rig *rig, Csw csw, uint8_t status, const char *hex);
void assert_unit_check(Rig *rig, uint8_t status, const char *sense);
const char *bench_paper(Rig *rig, const char *terminal);
const char *bench_trace(Rig *rig);
