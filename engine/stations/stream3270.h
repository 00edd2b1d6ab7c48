/* The 3270 data stream: what the write, read and copy commands do to a buffer. */
#pragma once

#include "stations/display_buffer.h"

/* Commands as they go on a line or to a TN3270 client. */
enum {
    REMOTE_ESCAPE = 0x27, /* on a line, before each of the others */
    REMOTE_WRITE = 0xF1,
    REMOTE_READ_BUFFER = 0xF2,
    REMOTE_ERASE_WRITE = 0xF5,
    REMOTE_READ_MODIFIED = 0xF6,
    REMOTE_COPY = 0xF7,
    REMOTE_ERASE_UNPROTECTED = 0x6F,
    REMOTE_ERASE_WRITE_ALTERNATE = 0x7E,
};

enum {
    ORDER_PROGRAM_TAB = 0x05,
    ORDER_SET_BUFFER_ADDRESS = 0x11,
    ORDER_ERASE_UNPROTECTED = 0x12,
    ORDER_INSERT_CURSOR = 0x13,
    ORDER_START_FIELD = 0x1D,
    ORDER_REPEAT = 0x3C,
};

/* The write control character. The copy control character has the same bits, but for the last two. */
enum {
    WCC_PRINT_FORMAT = 0x30,
    WCC_START_PRINTER = 0x08,
    WCC_ALARM = 0x04,
    WCC_RESTORE_KEYBOARD = 0x02,
    WCC_RESET_MODIFIED = 0x01,
    CCC_PROTECTED = 0x02,
    CCC_UNPROTECTED = 0x01,
};

/* Attention identifiers. */
enum {
    AID_NONE = 0x60,
    AID_NONE_PRINTER = 0xE8,
    AID_PA3 = 0x6B,
    AID_PA1 = 0x6C,
    AID_CLEAR = 0x6D,
    AID_PA2 = 0x6E,
    AID_ENTER = 0x7D,
    AID_SELECTOR_PEN = 0x7E,
    AID_TEST_REQUEST = 0xF0,
};

enum {
    TEST_REQUEST_HEADING = 4, /* SOH % / STX */
    STREAM_MOST = 1 << 16,    /* the longest write that is taken */
};

extern const uint8_t test_request_heading[TEST_REQUEST_HEADING];

/* The ENTER and program attention keys by name: their identifier, or -1. */
int aid_for_key(const char *key);
bool aid_is_valid(uint8_t aid);
/* 'Read modified' gives the identifier alone. */
bool aid_is_short(uint8_t aid);

/* Carries out orders and stores characters, from the buffer's address on. False, with what came before carried out,
 * at an address outside the buffer or an order that is cut short: an operation check. */
bool stream_write(DisplayBuffer *buffer, const uint8_t *orders, size_t length);
void stream_reset_modified(DisplayBuffer *buffer);
/* Both read from the buffer's address on. */
void stream_read_buffer(DisplayBuffer *buffer, uint8_t aid, GByteArray *stream);
void stream_read_modified(DisplayBuffer *buffer, uint8_t aid, GByteArray *stream);
/* A protected alphameric attribute in the first cell keeps a buffer from being copied. */
bool stream_copy_is_locked(const DisplayBuffer *from);
/* The two may be the same buffer, but `to` may not be the smaller. */
void stream_copy(DisplayBuffer *to, const DisplayBuffer *from, uint8_t ccc);
