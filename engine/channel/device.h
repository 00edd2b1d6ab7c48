/* A unit on a channel: what its class provides, and what the channel does for it.
 *
 * An operation goes: the class's `start` gets the command; the unit moves data with device_put and device_get, at once
 * or from its own events; device_present gives channel end and device end, together or apart, when the hardware
 * would. The channel does the rest: chaining, skip, indirect addresses, PCI, incorrect length, checks, busy, stacking.
 */
#pragma once

#include "base/port.h"
#include "base/terminal.h"
#include "channel/installation.h"

enum {
    STATUS_ATTENTION = 0x80,
    STATUS_MODIFIER = 0x40,
    STATUS_CONTROL_UNIT_END = 0x20,
    STATUS_BUSY = 0x10,
    STATUS_CHANNEL_END = 0x08,
    STATUS_DEVICE_END = 0x04,
    STATUS_UNIT_CHECK = 0x02,
    STATUS_UNIT_EXCEPTION = 0x01,
    STATUS_DONE = STATUS_CHANNEL_END | STATUS_DEVICE_END,
};

/* Sense byte 0, as far as all units agree on it. */
enum {
    SENSE_COMMAND_REJECT = 0x80,
    SENSE_INTERVENTION_REQUIRED = 0x40,
    SENSE_BUS_OUT_CHECK = 0x20,
    SENSE_EQUIPMENT_CHECK = 0x10,
    SENSE_DATA_CHECK = 0x08,
    SENSE_OVERRUN = 0x04,
};

enum { COMMAND_NO_OPERATION = 0x03, COMMAND_SENSE = 0x04 };

typedef enum {
    DEVICE_CONSOLE,
    DEVICE_CARD,
    DEVICE_PRINTER,
    DEVICE_TAPE,
    DEVICE_DISK,
    DEVICE_DISPLAY,
    DEVICE_LINE
} DeviceKind;

typedef struct Device Device;
typedef struct Subchannel Subchannel;

/* What a unit's card in the window shows. It starts as zeros, with `progress` at -1. */
typedef struct {
    char detail[160]; /* "payroll.jcl · 212 of 340 cards left", or why it is not ready */
    bool ready;
    bool needs_operator; /* the program wants this unit and cannot have it */
    bool loaded;         /* there is something to unmount */
    bool unexported;     /* it holds `keep`-mode changes that no file has */
    double progress;     /* 0 to 1: the share of cards left, or of the tape wound on; -1 for none */
} DeviceView;

typedef struct {
    const char *type;  /* as machine files name it */
    const char *title; /* "2540 reader" */
    DeviceKind kind;
    size_t size;         /* of the unit's structure, which starts with a Device and is zero-filled */
    const void *figures; /* for units that share their code */
    const Field *fields;
    /* The unit's own keys, in lower case and ending with NULL: words that `control` takes alone. May be NULL. */
    const char *const *keys;

    /* Reads the unit's own keys of the machine file, refusing through the settings. It opens no file. */
    void (*init)(Device *device, Settings *settings);
    /* Frees what the unit owns and cancels its events. */
    void (*clear)(Device *device);
    /* Gives the initial status: 0 to accept the command; channel end, with or without device end, for an immediate
     * one; unit check alone to reject it. The channel has already answered busy, if the unit is. */
    uint8_t (*start)(Device *device, uint8_t command);
    /* System reset: drop the operation and cancel its events. The channel clears busy and pending status. */
    void (*reset)(Device *device);
    void (*view)(const Device *device, DeviceView *view);

    /* The rest may be NULL. */

    /* HALT I/O in mid-operation. The channel moves no more data; the unit must still present channel end. Needed
     * only by a unit that could otherwise wait for ever. */
    void (*halt)(Device *device);
    /* TEST I/O has found it with no status: unit check if it wants the operator, or else 0. */
    uint8_t (*test)(Device *device);
    /* The channel program has ended, so a file mask or an orientation lapses. */
    void (*chain_ended)(Device *device);
    /* Power-on and IMPL, after a reset: take settings from the diskette. */
    void (*microprogram_loaded)(Device *device);
    /* False makes every I/O instruction give condition code 3, as if the unit were not there. */
    bool (*operational)(const Device *device);
    /* Still moving after device end, as a rewinding tape is. */
    bool (*moving)(const Device *device);
    /* An inline test has the unit, so it answers busy. */
    bool (*under_test)(const Device *device);
    /* Takes on the settings of a new unit of its class, which is on no channel, without disturbing the program. */
    bool (*refit)(Device *device, Device *model, GError **error);
    /* After the fields have been loaded: check that they agree with each other, and reopen files. */
    bool (*restored)(Device *device, GError **error);

    /* The path is absolute. `options` are further KEY=VALUE words, such as "format=ebcdic". A failure changes
     * nothing. The machine file's "file" and "mode" come this way too, followed by a reset. */
    bool (*mount)(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error);
    void (*unmount)(Device *device);
    bool (*export)(Device *device, const char *path, GError **error);
    /* Any other input: `unit ADDRESS WORD...` in a script. There is at least one word. */
    bool (*control)(Device *device, const char *const *words, GError **error);

    /* The unit's terminals and ports by index, and NULL after the last. */
    Terminal *(*terminal)(Device *device, unsigned index);
    Port *(*port)(Device *device, unsigned index);
} DeviceClass;

struct Device {
    const DeviceClass *class;
    Installation *installation;
    uint16_t address;
    Subchannel *subchannel;
};

/* Gives the channel input data, in the order in which it comes off the medium (last byte first for read backward).
 * Returns how much was taken. Less means that the channel has said stop, and will report incorrect length. */
size_t device_put(Device *device, const void *bytes, size_t length);
/* Asks for output data. Less than `length` means that the channel has said stop, and will report incorrect length. */
size_t device_get(Device *device, void *bytes, size_t length);
/* The same, for a unit whose record is as long as the program makes it: running out is not an incorrect length. */
size_t device_get_up_to(Device *device, void *bytes, size_t most);
/* Whether the channel can take or give another byte. */
bool device_has_count(const Device *device);
/* Keeps a count that is left over, or was exceeded, from showing as incorrect length in this operation. */
void device_excuse_length(Device *device);

/* Any status after the initial one: channel end, device end, attention, or device end on becoming ready. The unit is
 * busy from its accepted command until device end. It may be called from `start`, which then returns 0; the
 * channel acts on it a moment later, and never calls the class from inside it. */
void device_present(Device *device, uint8_t status);
/* The whole of a sense command: `return device_sense(device, bytes, length);` */
uint8_t device_sense(Device *device, const void *bytes, size_t length);

/* In `start`: this command is chained from the one before. */
bool device_chained(const Device *device);
/* The present CCW asks for command chaining. */
bool device_will_chain(const Device *device);
/* The present command has had a CCW with the chain-data flag, or with the indirect-address flag. */
bool device_data_chained(const Device *device);
bool device_indirect(const Device *device);
/* How many bytes the present CCW has left before it chains data; SIZE_MAX if it does not chain. */
size_t device_bytes_before_chaining(const Device *device);
/* Between an accepted command and its device end, or between two commands of a chain. */
bool device_busy(const Device *device);
/* It has status that the program has yet to take. */
bool device_status_pending(const Device *device);
/* The event being handled shows nowhere but in storage and on the medium, so long as the channel program goes on. */
void device_note_routine(Device *device);
/* In `start`: if the CCW after this one transfers back to it, and time may be skipped, the bytes that this one would
 * give. They must be just so many. Otherwise NULL. */
const uint8_t *device_looping_argument(const Device *device, size_t length);
/* Then, for a command that takes them and ends at that time with no status to speak of: moves time on to where it is
 * started again. False, with nothing done, if anything else would happen first. */
bool device_skip_turn(Device *device, MachineTime end);

/* While held, the control unit answers busy with status modifier, and on release it gives control-unit end to
 * whoever was refused. Tapes share a control unit with tapes, and disks with disks, when the first two digits of
 * their addresses agree; every other unit has its own. */
void device_hold_control_unit(Device *device, bool held);
/* The present CCW asks for what this unit's attachment lacks. No more data moves. */
void device_program_check(Device *device);
/* A fault of the host, such as a failed read, shown as the channel's: interface control check with limited logout. */
void device_interface_check(Device *device);

/* Another unit of the same machine, or NULL. */
Device *device_at(const Installation *installation, uint16_t address);
/* All of them, in order of address. */
GPtrArray *device_list(const Installation *installation);
