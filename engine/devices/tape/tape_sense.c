/* The sense bytes: 6 from a 2803, 9 from a 3411 and 24 from a 3803. Their common bits are in the same places. */
#include "devices/tape/tape_private.h"

enum { SENSE_WORD_COUNT_ZERO = 0x02, SENSE_CONVERTER_CHECK = 0x01 };
enum {
    SENSE_1_NOISE = 0x80,
    SENSE_1_STATUS_A = 0x40,
    SENSE_1_STATUS_B = 0x20,
    SENSE_1_SEVEN_TRACK = 0x10,
    SENSE_1_LOAD_POINT = 0x08,
    SENSE_1_WRITE_STATUS = 0x04,
    SENSE_1_FILE_PROTECTED = 0x02,
};
enum { SENSE_2_NO_TRACK = 0x03 };
enum { SENSE_3_VRC = 0x80, SENSE_3_1600_BPI = 0x04, SENSE_3_BACKWARD = 0x02 };
enum {
    SENSE_4_POSITIONING = 0x80,
    SENSE_4_UNIT_REJECT = 0x40,
    SENSE_4_END_OF_TAPE = 0x20,
    SENSE_4_LOOP_WRITE_TO_READ = 0x04,
    SENSE_4_UNIT_CHECK = 0x02,
    SENSE_4_ILLEGAL_COMMAND = 0x01,
};
enum { SENSE_5_NEW_SUBSYSTEM = 0x40 };
enum { SENSE_6_SEVEN_TRACK = 0x80, SENSE_6_DUAL_DENSITY = 0x20, SENSE_6_NRZI = 0x10 };
enum { SENSE_7_READY_RESET = 0x10 };
enum { SENSE_8_NO_READ_BACK = 0x08 };
enum { LONGEST_SENSE = 24 };

enum { ON_2400 = 1 << TAPE_2400, ON_3410 = 1 << TAPE_3410, ON_3420 = 1 << TAPE_3420, ON_ALL = 7 };

static const struct {
    TapeFault faults;
    unsigned families, byte;
    uint8_t bit;
} fault_bits[] = {
    {FAULT_UNASSIGNED_COMMAND | FAULT_COMMAND_REJECT, ON_ALL, 0, SENSE_COMMAND_REJECT},
    {FAULT_POSITIONING | FAULT_NO_READ_BACK | FAULT_READY_LOST, ON_ALL, 0, SENSE_EQUIPMENT_CHECK},
    {FAULT_DATA, ON_ALL, 0, SENSE_DATA_CHECK},
    {FAULT_WORD_COUNT_ZERO, ON_ALL, 0, SENSE_WORD_COUNT_ZERO},
    {FAULT_CONVERTER, ON_ALL, 0, SENSE_CONVERTER_CHECK},
    {FAULT_DATA, ON_ALL, 3, SENSE_3_VRC},
    {FAULT_POSITIONING, ON_3410, 4, SENSE_4_POSITIONING},
    {FAULT_POSITIONING | FAULT_NO_READ_BACK, ON_2400 | ON_3420, 4, SENSE_4_UNIT_REJECT},
    {FAULT_READY_LOST, ON_ALL, 4, SENSE_4_UNIT_REJECT},
    {FAULT_DIAGNOSTIC_TRACK, ON_3410 | ON_3420, 4, SENSE_4_LOOP_WRITE_TO_READ},
    {FAULT_READY_LOST | FAULT_READY_RESET, ON_3410, 4, SENSE_4_UNIT_CHECK},
    {FAULT_UNASSIGNED_COMMAND, ON_3410, 4, SENSE_4_ILLEGAL_COMMAND},
    {FAULT_READY_RESET, ON_3410, 7, SENSE_7_READY_RESET},
    {FAULT_READY_LOST, ON_ALL, 7, SENSE_7_READY_RESET},
    {FAULT_NO_READ_BACK, ON_3410, 8, SENSE_8_NO_READ_BACK},
};

static uint8_t bit_if(bool condition, uint8_t bit)
{
    return condition ? bit : 0;
}

static void sense_unit(const TapeUnit *unit, uint8_t *sense)
{
    bool phase_encoded = tape_phase_encoded(unit);
    sense[0] = bit_if(!unit->threaded, SENSE_INTERVENTION_REQUIRED);
    sense[1] = (unit->threaded ? SENSE_1_STATUS_A : SENSE_1_STATUS_B) |
               bit_if(unit->faults & FAULT_DATA && phase_encoded, SENSE_1_NOISE) |
               bit_if(unit->seven_track, SENSE_1_SEVEN_TRACK) | bit_if(tape_at_load_point(unit), SENSE_1_LOAD_POINT) |
               bit_if(unit->write_status, SENSE_1_WRITE_STATUS) |
               bit_if(!unit->threaded || !unit->ring, SENSE_1_FILE_PROTECTED);
    sense[2] = bit_if(!phase_encoded, SENSE_2_NO_TRACK);
    sense[3] = bit_if(phase_encoded, SENSE_3_1600_BPI) | bit_if(unit->backward, SENSE_3_BACKWARD);
    if (unit->model->family == TAPE_2400)
        return;
    sense[4] = bit_if(tape_indicate(unit), SENSE_4_END_OF_TAPE);
    sense[5] = SENSE_5_NEW_SUBSYSTEM;
    sense[6] = bit_if(unit->seven_track, SENSE_6_SEVEN_TRACK) | bit_if(unit->dual_density, SENSE_6_DUAL_DENSITY) |
               bit_if(unit->nrzi, SENSE_6_NRZI) | unit->model->identification;
}

uint8_t tape_sense(TapeUnit *unit)
{
    static const size_t lengths[] = {[TAPE_2400] = 6, [TAPE_3410] = 9, [TAPE_3420] = LONGEST_SENSE};
    uint8_t sense[LONGEST_SENSE] = {0};
    sense_unit(unit, sense);
    for (size_t i = 0; i < G_N_ELEMENTS(fault_bits); i++)
        if (unit->faults & fault_bits[i].faults && fault_bits[i].families & 1U << unit->model->family)
            sense[fault_bits[i].byte] |= fault_bits[i].bit;
    return device_sense(&unit->device, sense, lengths[unit->model->family]);
}

uint8_t tape_sense_type(TapeUnit *unit)
{
    const uint8_t type[] = {0xFF, 0x38, 0x03, 0x03, 0x34, 0x20, unit->model->number};
    return device_sense(&unit->device, type, sizeof type);
}
