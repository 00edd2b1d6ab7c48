/* The commands of Figures 83 and 85.1, and the tape motion that they cause. */
#include "devices/tape/tape_private.h"

#include "base/bytes.h"

enum {
    COMMAND_WRITE = 0x01,
    COMMAND_READ = 0x02,
    COMMAND_REWIND = 0x07,
    COMMAND_SET_DIAGNOSTIC_MODE = 0x0B,
    COMMAND_READ_BACKWARD = 0x0C,
    COMMAND_REWIND_UNLOAD = 0x0F,
    COMMAND_ERASE_GAP = 0x17,
    COMMAND_TRACK_IN_ERROR = 0x1B,
    COMMAND_WRITE_TAPE_MARK = 0x1F,
    COMMAND_BACKSPACE_BLOCK = 0x27,
    COMMAND_BACKSPACE_FILE = 0x2F,
    COMMAND_FORWARDSPACE_BLOCK = 0x37,
    COMMAND_FORWARDSPACE_FILE = 0x3F,
    COMMAND_SET_DIAGNOSE = 0x4B,
    COMMAND_LOOP_WRITE_TO_READ = 0x8B,
    COMMAND_SECURITY_ERASE = 0x97,
    COMMAND_SET_1600_BPI = 0xC3,
    COMMAND_SET_800_BPI = 0xCB,
    COMMAND_RELEASE = 0xD4,
    COMMAND_SENSE_TYPE = 0xE4,
    COMMAND_RESERVE = 0xF4,
};

/* Data moves in pieces, as the tape passes. A program that is running may be watching it arrive, so then they are
 * about as long as fifty instructions take. */
enum { FINE_PIECE = 64, COARSE_PIECE = 4096 };
enum {
    PREAMBLE_AND_POSTAMBLE = 82,
    PHASE_ENCODED_MARK = 75,
    NRZI_CHECK_CHARACTERS = 8,
    SEVEN_TRACK_CHECK_CHARACTERS = 4
};

#define LOAD_POINT_GAP INCHES(3)
#define TRAILER FEET(25) /* beyond the end-of-tape marker */
#define REWIND_DELAY MILLISECONDS(300)

static MachineTime travel_time(const TapeUnit *unit, TapeDistance distance)
{
    return (MachineTime)((double)distance * TICKS_PER_MICROSECOND / unit->model->speed);
}

static MachineTime data_time(const TapeUnit *unit, size_t length)
{
    return travel_time(unit, (TapeDistance)length * tape_character_length(unit));
}

/* What a record takes beside its data: the gap before it, and its framing. */
static TapeDistance overhead(const TapeUnit *unit, bool mark)
{
    unsigned framing = unit->seven_track           ? SEVEN_TRACK_CHECK_CHARACTERS + mark
                       : !tape_phase_encoded(unit) ? NRZI_CHECK_CHARACTERS + mark
                       : mark                      ? PHASE_ENCODED_MARK
                                                   : PREAMBLE_AND_POSTAMBLE;
    bool long_gap = mark && unit->model->family != TAPE_3410 && !tape_phase_encoded(unit);
    return (long_gap ? INCHES(3.2) : tape_gap(unit)) + framing * tape_character_length(unit);
}

static void after(TapeUnit *unit, MachineTime delay, TapePhase phase)
{
    unit->phase = phase;
    event_schedule(&unit->event, delay);
}

static void note_fault(TapeUnit *unit, TapeFault fault)
{
    unit->faults |= fault;
    unit->status |= STATUS_UNIT_CHECK;
}

static void report(TapeUnit *unit, TapeFault fault, GError *error)
{
    note_fault(unit, fault);
    installation_notify(unit->device.installation, "Tape %03X: %s", unit->device.address, error->message);
}

static bool needs_control(const TapeUnit *unit)
{
    return unit->phase != PHASE_IDLE && unit->phase != PHASE_DISCONNECTED;
}

static void release_control(TapeUnit *unit)
{
    if (needs_control(unit))
        device_hold_control_unit(&unit->device, false);
}

void tape_abandon(TapeUnit *unit)
{
    release_control(unit);
    event_cancel(&unit->event);
    g_byte_array_set_size(unit->block, 0);
    unit->phase = PHASE_IDLE;
    unit->transferred = unit->piece = 0;
}

static void finish(TapeUnit *unit)
{
    /* With the channel gone, the control has to ask for attention to anything unusual. */
    if (unit->channel_freed && unit->status & (STATUS_UNIT_CHECK | STATUS_UNIT_EXCEPTION))
        unit->status |= STATUS_CONTROL_UNIT_END;
    tape_abandon(unit);
    device_present(&unit->device, unit->status | (unit->channel_freed ? STATUS_DEVICE_END : STATUS_DONE));
}

void tape_interrupt(TapeUnit *unit)
{
    if (unit->phase == PHASE_IDLE)
        return;
    note_fault(unit, FAULT_READY_LOST);
    finish(unit);
}

/* The initial status of a command that moves tape but no data. A 2803 frees the channel at once. */
static uint8_t accept_control(TapeUnit *unit)
{
    unit->channel_freed = unit->model->family == TAPE_2400;
    if (unit->channel_freed)
        return STATUS_CHANNEL_END;
    device_excuse_length(&unit->device);
    return 0;
}

/* Moves the tape, and gives the time that takes. Gaps and densities are not recorded, so the distance is reckoned
 * afresh on each pass, and only a rewind or a command with no record left to pass brings it to the load point. */
static MachineTime move(TapeUnit *unit, TapeDistance distance)
{
    distance += unit->distance == 0 ? LOAD_POINT_GAP : 0;
    unit->distance = CLAMP(unit->distance + (unit->backward ? -distance : distance), LOAD_POINT_GAP, FURTHEST_DISTANCE);
    return travel_time(unit, distance);
}

void tape_wind_back(TapeUnit *unit)
{
    unit->position = 0;
    unit->distance = 0;
    unit->write_status = false;
    unit->nrzi = unit->dual_density && unit->mode_2_nrzi;
}

/* Passes one record in the present direction, or meets the load point or blank tape, which both give TAPE_END. */
static TapeRecordKind pass_record(TapeUnit *unit, MachineTime *time)
{
    if (unit->backward && unit->position == 0) {
        *time = travel_time(unit, MIN(unit->distance, LOAD_POINT_GAP));
        tape_wind_back(unit);
        unit->status |= STATUS_UNIT_CHECK;
        return TAPE_END;
    }
    size_t index = unit->position - unit->backward;
    TapeRecordKind kind = tape_image_kind(unit->image, index);
    if (kind == TAPE_END) {
        *time = travel_time(unit, TRAILER);
        note_fault(unit, FAULT_POSITIONING);
        return kind;
    }
    TapeDistance data = (TapeDistance)tape_image_length(unit->image, index) * tape_character_length(unit);
    *time = move(unit, overhead(unit, kind == TAPE_MARK) + data);
    unit->position = index + !unit->backward;
    return kind;
}

static size_t piece_length(const TapeUnit *unit)
{
    bool watched = cpu_busy(unit->device.installation->cpu) || device_data_chained(&unit->device);
    return watched ? FINE_PIECE : COARSE_PIECE;
}

/* Tape systems and sorts read backward a great deal, so this works a word at a time. */
static void reverse(uint8_t *bytes, size_t length)
{
    uint8_t *end = bytes + length;
    for (; end - bytes >= 16; bytes += 8, end -= 8) {
        uint64_t first = load_be64(bytes);
        store_le64(bytes, load_be64(end - 8));
        store_le64(end - 8, first);
    }
    for (; end - bytes >= 2; bytes++, end--) {
        uint8_t first = *bytes;
        *bytes = end[-1];
        end[-1] = first;
    }
}

static void fetch_block(TapeUnit *unit)
{
    g_autoptr(GError) error = NULL;
    if (tape_image_read(unit->image, unit->position - unit->backward, unit->block, &error) == TAPE_BAD_BLOCK)
        note_fault(unit, FAULT_DATA);
    if (error)
        report(unit, FAULT_DATA, error);
    SevenTrackChecks checks = {0};
    if (unit->seven_track)
        checks = seven_track_decode(unit->mode_1, unit->backward, unit->block);
    if (checks.parity_check)
        note_fault(unit, FAULT_DATA);
    if (checks.converter_check)
        note_fault(unit, FAULT_CONVERTER);
    if (unit->backward)
        reverse(unit->block->data, unit->block->len);
}

static uint8_t start_read(TapeUnit *unit)
{
    if (unit->position > 0 || !unit->backward)
        fetch_block(unit);
    MachineTime time = 0;
    if (pass_record(unit, &time) == TAPE_MARK)
        unit->status |= STATUS_UNIT_EXCEPTION;
    after(unit, time - data_time(unit, unit->block->len), unit->block->len ? PHASE_READING : PHASE_ENDING);
    return 0;
}

/* Stores the piece that has just passed the head, and waits for the next. A byte never arrives early. */
static void continue_read(TapeUnit *unit)
{
    size_t left = unit->block->len - unit->transferred;
    bool stopped = device_put(&unit->device, unit->block->data + unit->transferred, unit->piece) < unit->piece;
    unit->transferred += unit->piece;
    left -= unit->piece;
    unit->piece = MIN(left, piece_length(unit));
    if (left == 0)
        finish(unit);
    else
        after(unit, data_time(unit, stopped ? left : unit->piece), stopped ? PHASE_ENDING : PHASE_READING);
}

static uint8_t start_space_block(TapeUnit *unit)
{
    MachineTime time = 0;
    if (pass_record(unit, &time) == TAPE_MARK)
        unit->status |= STATUS_UNIT_EXCEPTION;
    after(unit, time, PHASE_ENDING);
    return accept_control(unit);
}

static void continue_space_file(TapeUnit *unit)
{
    MachineTime time = 0;
    TapeRecordKind kind = pass_record(unit, &time);
    after(unit, time, kind == TAPE_MARK || kind == TAPE_END ? PHASE_ENDING : PHASE_SPACING_FILE);
}

static uint8_t start_space_file(TapeUnit *unit)
{
    continue_space_file(unit);
    return accept_control(unit);
}

typedef enum { ERASE_ONLY, WRITE_BLOCK } Recording;

/* Erases from here on, and writes what is in the buffer, which for a tape mark is nothing. */
static void record(TapeUnit *unit, Recording recording)
{
    if (unit->distance > unit->end_marker + TRAILER) {
        note_fault(unit, FAULT_POSITIONING);
        return;
    }
    if (unit->file.mode == MEDIA_WRITE)
        installation_mark_irreversible(unit->device.installation, &unit->file);
    else
        unit->unexported = true;
    g_autoptr(GError) error = NULL;
    if (recording == ERASE_ONLY
            ? !tape_image_erase(unit->image, unit->position, &error)
            : !tape_image_write(unit->image, unit->position, unit->block->data, unit->block->len, &error))
        report(unit, FAULT_NO_READ_BACK, error);
    else if (recording == WRITE_BLOCK)
        unit->position++;
    if (tape_indicate(unit))
        unit->status |= STATUS_UNIT_EXCEPTION;
}

/* Diagnostic mode drops successive one-bits in a track in PE, and track P in NRZI. */
static bool loses_signal(const TapeUnit *unit)
{
    const uint8_t *bytes = unit->block->data;
    for (size_t i = 0; i < unit->block->len; i++) {
        bool track_p = !__builtin_parity(bytes[i]);
        if (tape_phase_encoded(unit)
                ? i > 0 && (bytes[i] & bytes[i - 1] || (track_p && !__builtin_parity(bytes[i - 1])))
                : track_p)
            return true;
    }
    return false;
}

static void end_write(TapeUnit *unit)
{
    bool looped = unit->command == COMMAND_LOOP_WRITE_TO_READ;
    if (unit->block->len == 0) {
        note_fault(unit, FAULT_WORD_COUNT_ZERO);
        return;
    }
    if (unit->seven_track)
        seven_track_encode(unit->mode_1, unit->block);
    if (unit->diagnostic_mode && loses_signal(unit))
        note_fault(unit, looped ? FAULT_DATA | FAULT_DIAGNOSTIC_TRACK : FAULT_DATA);
    if (looped)
        return;
    move(unit, overhead(unit, false) + unit->block->len * tape_character_length(unit));
    record(unit, WRITE_BLOCK);
}

static void continue_write(TapeUnit *unit)
{
    size_t filled = unit->block->len;
    size_t wanted = piece_length(unit);
    size_t got =
        device_get_up_to(&unit->device, g_byte_array_set_size(unit->block, filled + wanted)->data + filled, wanted);
    g_byte_array_set_size(unit->block, filled + got);
    /* Half the limit leaves room for the data converter. Only an endless chain of data gets this far. */
    if (unit->block->len > TAPE_BLOCK_LIMIT / 2)
        note_fault(unit, FAULT_POSITIONING);
    else if (got < wanted)
        end_write(unit);
    after(unit, data_time(unit, got), got < wanted || unit->faults ? PHASE_ENDING : PHASE_WRITING);
}

static uint8_t start_write(TapeUnit *unit)
{
    TapeDistance lead = overhead(unit, false) + (tape_at_load_point(unit) ? LOAD_POINT_GAP : 0);
    after(unit, unit->command == COMMAND_WRITE ? travel_time(unit, lead) : 0, PHASE_WRITING);
    return 0;
}

static uint8_t end_recording_control(TapeUnit *unit, TapeDistance distance, Recording recording)
{
    after(unit, move(unit, distance), PHASE_ENDING);
    record(unit, recording);
    if (unit->status & STATUS_UNIT_EXCEPTION)
        unit->status |= STATUS_CONTROL_UNIT_END;
    return accept_control(unit);
}

static uint8_t start_tape_mark(TapeUnit *unit)
{
    return end_recording_control(unit, overhead(unit, true), WRITE_BLOCK);
}

/* The first erases 4.2 inches, of which the next block's own gap is part. */
static uint8_t start_erase_gap(TapeUnit *unit)
{
    return end_recording_control(unit, INCHES(3.6), ERASE_ONLY);
}

/* The unit goes on alone, leaving the channel and the control free. */
static uint8_t disconnect(TapeUnit *unit, MachineTime time)
{
    release_control(unit);
    unit->channel_freed = true;
    after(unit, time, PHASE_DISCONNECTED);
    return STATUS_CHANNEL_END;
}

static uint8_t start_security_erase(TapeUnit *unit)
{
    record(unit, ERASE_ONLY);
    unit->status &= ~STATUS_UNIT_EXCEPTION;
    return disconnect(unit, move(unit, MAX(unit->end_marker - unit->distance, 0)));
}

static uint8_t run_rewind(TapeUnit *unit)
{
    double reels = (double)unit->distance / (double)FEET(REEL_FEET);
    /* High speed is reached only after the first few feet. */
    MachineTime time = travel_time(unit, MIN(unit->distance, FEET(1))) + SECONDS(reels * unit->model->rewind_seconds);
    tape_wind_back(unit);
    return disconnect(unit, time);
}

static uint8_t start_rewind(TapeUnit *unit)
{
    if (unit->model->family == TAPE_2400)
        return run_rewind(unit);
    if (tape_at_load_point(unit))
        return STATUS_DONE;
    after(unit, REWIND_DELAY, PHASE_STARTING_REWIND);
    return accept_control(unit);
}

static uint8_t start_rewind_unload(TapeUnit *unit)
{
    tape_unload(unit);
    note_fault(unit, FAULT_READY_RESET);
    after(unit, REWIND_DELAY, PHASE_ENDING);
    return accept_control(unit);
}

static uint8_t no_operation(TapeUnit *unit)
{
    return STATUS_DONE;
}

static uint8_t set_diagnostic_mode(TapeUnit *unit)
{
    unit->diagnostic_mode = true;
    return STATUS_DONE;
}

/* No track ever fails and there are no circuits to test, so the bytes are only taken. */
static uint8_t take_control_bytes(TapeUnit *unit)
{
    uint8_t bytes[4];
    device_get(&unit->device, bytes, unit->command == COMMAND_TRACK_IN_ERROR ? 1 : sizeof bytes);
    device_present(&unit->device, STATUS_DONE);
    return 0;
}

static void change_mode(TapeUnit *unit, uint8_t command)
{
    if (seven_track_is_mode(command))
        unit->mode_1 = command;
    else
        unit->mode_2_nrzi = command == COMMAND_SET_800_BPI;
    if (unit->distance == 0)
        unit->nrzi = unit->dual_density && unit->mode_2_nrzi;
}

static uint8_t set_mode(TapeUnit *unit)
{
    bool unchanged = seven_track_is_mode(unit->command) ? unit->mode_1 == unit->command
                                                        : unit->mode_2_nrzi == (unit->command == COMMAND_SET_800_BPI);
    for (unsigned number = 0; number < 16 && !unchanged; number++) {
        Device *other = device_at(unit->device.installation, (unit->device.address & 0xFF0) | number);
        if (other && other->class->kind == DEVICE_TAPE)
            change_mode((TapeUnit *)other, unit->command);
    }
    return STATUS_DONE;
}

enum {
    MOVES = 1 << 0,
    WRITES = 1 << 1,
    BACKWARD = 1 << 2,
    INQUIRES = 1 << 3, /* needs no reel */
    NOT_ON_2400 = 1 << 4,
    ONLY_ON_3420 = 1 << 5,
    NOT_ON_MODEL_115 = 1 << 6,
};

typedef struct {
    uint8_t code, traits;
    uint8_t (*start)(TapeUnit *unit);
} TapeCommand;

static const TapeCommand commands[] = {
    {COMMAND_READ, MOVES, start_read},
    {COMMAND_WRITE, MOVES | WRITES, start_write},
    {COMMAND_READ_BACKWARD, MOVES | BACKWARD, start_read},
    {COMMAND_REWIND, MOVES | BACKWARD, start_rewind},
    {COMMAND_REWIND_UNLOAD, MOVES | BACKWARD, start_rewind_unload},
    {COMMAND_ERASE_GAP, MOVES | WRITES, start_erase_gap},
    {COMMAND_WRITE_TAPE_MARK, MOVES | WRITES, start_tape_mark},
    {COMMAND_BACKSPACE_BLOCK, MOVES | BACKWARD, start_space_block},
    {COMMAND_BACKSPACE_FILE, MOVES | BACKWARD, start_space_file},
    {COMMAND_FORWARDSPACE_BLOCK, MOVES, start_space_block},
    {COMMAND_FORWARDSPACE_FILE, MOVES, start_space_file},
    {COMMAND_SET_1600_BPI, 0, set_mode},
    {COMMAND_SET_800_BPI, 0, set_mode},
    {COMMAND_SECURITY_ERASE, MOVES | WRITES | NOT_ON_2400, start_security_erase},
    {COMMAND_TRACK_IN_ERROR, 0, take_control_bytes},
    {COMMAND_SET_DIAGNOSE, NOT_ON_2400, take_control_bytes},
    {COMMAND_SET_DIAGNOSTIC_MODE, 0, set_diagnostic_mode},
    {COMMAND_LOOP_WRITE_TO_READ, NOT_ON_2400, start_write},
    {COMMAND_NO_OPERATION, 0, no_operation},
    {COMMAND_SENSE, INQUIRES, tape_sense},
    {COMMAND_SENSE_TYPE, INQUIRES | ONLY_ON_3420, tape_sense_type},
    {COMMAND_RESERVE, INQUIRES | ONLY_ON_3420 | NOT_ON_MODEL_115, tape_sense},
    {COMMAND_RELEASE, INQUIRES | ONLY_ON_3420 | NOT_ON_MODEL_115, tape_sense},
};

/* Other controls take every code of this form, and do nothing for a mode that they lack, such as 6250 bpi. */
static const TapeCommand *find_mode_command(const TapeUnit *unit, uint8_t code)
{
    static const TapeCommand mode_1 = {0, 0, set_mode};
    static const TapeCommand absent_mode = {0, 0, no_operation};
    TapeFamily family = unit->model->family;
    bool strict = unit->device.installation->strict && family != TAPE_2400;
    if (seven_track_is_mode(code))
        return strict && family == TAPE_3420 && seven_track_density(code) == 200 ? NULL : &mode_1;
    return (code & 0x07) == COMMAND_NO_OPERATION && !strict ? &absent_mode : NULL;
}

static const TapeCommand *find_command(const TapeUnit *unit, uint8_t code)
{
    unsigned absent = (unit->model->family == TAPE_2400 ? NOT_ON_2400 : 0) |
                      (unit->model->family != TAPE_3420 ? ONLY_ON_3420 : 0) |
                      (unit->device.installation->strict ? NOT_ON_MODEL_115 : 0);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (commands[i].code == code && !(commands[i].traits & absent))
            return &commands[i];
    return find_mode_command(unit, code);
}

static uint8_t reject(TapeUnit *unit, unsigned faults)
{
    unit->faults = faults;
    return STATUS_UNIT_CHECK;
}

uint8_t tape_start(Device *device, uint8_t code)
{
    TapeUnit *unit = (TapeUnit *)device;
    const TapeCommand *command = find_command(unit, code);
    bool after_erase_gap = device_chained(device) && unit->command == COMMAND_ERASE_GAP;
    unit->command = code;
    if (!command)
        return reject(unit, FAULT_UNASSIGNED_COMMAND);
    if (command->traits & INQUIRES)
        return command->start(unit);
    if (code != COMMAND_NO_OPERATION)
        unit->faults = 0;
    unit->wanted = !unit->threaded;
    if (!unit->threaded)
        return STATUS_UNIT_CHECK;
    if ((command->traits & WRITES && !unit->ring) || (code == COMMAND_SECURITY_ERASE && !after_erase_gap))
        return reject(unit, FAULT_COMMAND_REJECT);

    unit->status = 0;
    unit->channel_freed = false;
    if (command->traits & MOVES) {
        unit->write_status = command->traits & WRITES;
        unit->backward = command->traits & BACKWARD;
    }
    uint8_t status = command->start(unit);
    if (needs_control(unit))
        device_hold_control_unit(device, true);
    return status;
}

void tape_continue(void *owner)
{
    TapeUnit *unit = owner;
    switch (unit->phase) {
    case PHASE_READING:
        continue_read(unit);
        break;
    case PHASE_WRITING:
        continue_write(unit);
        break;
    case PHASE_SPACING_FILE:
        continue_space_file(unit);
        break;
    case PHASE_STARTING_REWIND:
        device_present(&unit->device, run_rewind(unit));
        break;
    default:
        finish(unit);
    }
}
