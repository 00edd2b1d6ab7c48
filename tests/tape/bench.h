/* One tape unit at 280, for the tests of this folder. */
#pragma once

#include "support/rig.h"

#include "base/files.h"
#include "base/text.h"

enum { TAPE = 0x280, DONE = STATUS_DONE, CHECK = STATUS_UNIT_CHECK, EXCEPTION = STATUS_UNIT_EXCEPTION };
enum { WRITE = 0x01, READ = 0x02, REWIND = 0x07, READ_BACKWARD = 0x0C, UNLOAD = 0x0F, ERASE_GAP = 0x17, MARK = 0x1F };
enum { BACK_BLOCK = 0x27, BACK_FILE = 0x2F, FORWARD_BLOCK = 0x37, FORWARD_FILE = 0x3F, SECURITY_ERASE = 0x97 };

/* Mounts a blank tape in keep mode on the unit that the keys describe. */
static inline void build_unit(Rig *rig, bool strict, const char *keys)
{
    rig_write(rig, "blank.aws", "", 0);
    g_autofree char *members = g_strdup_printf("'strict': %s, 'devices': [{'address': '280', 'file': 'blank.aws', "
                                               "'mode': 'keep', %s}, {'address': '281', %s}]",
                                               strict ? "true" : "false", keys, keys);
    rig_build(rig, members);
}

static inline uint8_t command(Rig *rig, uint8_t code)
{
    return rig_execute(rig, TAPE, CCWS({code, RIG_DATA, CCW_SUPPRESS_LENGTH, 1})).unit;
}

static inline uint8_t write_block(Rig *rig, const char *hex)
{
    rig_store(rig, RIG_DATA, hex);
    return rig_execute(rig, TAPE, CCWS({WRITE, RIG_DATA, 0, strlen(hex) / 2})).unit;
}

static inline void assert_next_block(Rig *rig, uint8_t status, const char *hex)
{
    Csw csw = rig_execute(rig, TAPE, CCWS({READ, RIG_DATA + 0x100, CCW_SUPPRESS_LENGTH, 256}));
    assert_int_equal(csw.unit, status);
    assert_string_equal(rig_fetch(rig, RIG_DATA + 0x100, 256 - csw.count), hex);
}

static inline void assert_file(const char *path, const char *expected)
{
    g_autoptr(GBytes) bytes = file_read(path, 1000, NULL);
    g_autofree char *hex = text_from_bytes(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    assert_string_equal(hex, expected);
}
