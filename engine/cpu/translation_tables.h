/* The formats of segment and page tables (Figures 10 to 13), for the interpreter and the compiler. */
#pragma once

#include "cpu/cpu_private.h"

enum {
    TABLE_FORMAT = 0xF80000, /* bits 8 to 12 of control register 0 */
    FORMAT_2K_64K = 0x400000,
    FORMAT_4K_64K = 0x800000,
    FORMAT_LARGE_SEGMENTS = 0x100000,
    SEGMENT_TABLE_ORIGIN = 0xFFFFC0,
    SEGMENT_INVALID = 0x01,
    SEGMENT_MUST_BE_ZERO = 0x0F000000,
    SEGMENT_LATER_BITS = 0x06, /* protection and common segment, on later models */
    PAGE_TABLE_ORIGIN = 0xFFFFF8,
};

/* These two are for control register 0, and take no notice of a format that is not valid. */
static inline int page_shift_of(uint32_t control)
{
    return control & FORMAT_4K_64K ? 12 : 11;
}

static inline int segment_shift_of(uint32_t control)
{
    return control & FORMAT_LARGE_SEGMENTS ? 20 : 16;
}

/* The invalid bit follows the page address. */
static inline uint32_t page_invalid(unsigned page_shift)
{
    return 1U << (page_shift - 9);
}

/* The bits after that, but for the last. */
static inline uint32_t page_must_be_zero(unsigned page_shift)
{
    return page_invalid(page_shift) - 2;
}

/* The ticks by which LOAD REAL ADDRESS is quicker than the table's figure, for a condition code. */
static inline int real_address_saving(Model model, unsigned cc)
{
    static const int savings[] = {0, TICKS(57.40 - 35.70), TICKS(57.40 - 55.95), TICKS(57.40 - 48.24)};
    return model == MODEL_3115_0 ? 0 : savings[cc];
}
