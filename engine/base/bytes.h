/* Numbers in byte strings, at any alignment. System/370 is big-endian; most image formats are little-endian. */
#pragma once

#include <glib.h>
#include <stdint.h>
#include <string.h>

#define DEFINE_BYTE_ORDER(order, ORDER, bits)                                 \
    static inline uint##bits##_t load_##order##bits(const void *from)         \
    {                                                                         \
        uint##bits##_t value;                                                 \
        memcpy(&value, from, sizeof value);                                   \
        return G_BYTE_ORDER == ORDER ? value : __builtin_bswap##bits(value);  \
    }                                                                         \
    static inline void store_##order##bits(void *to, uint##bits##_t value)    \
    {                                                                         \
        value = G_BYTE_ORDER == ORDER ? value : __builtin_bswap##bits(value); \
        memcpy(to, &value, sizeof value);                                     \
    }

/* load_be16, store_be16, load_le16, store_le16, and the same for 32 and 64 bits. */
DEFINE_BYTE_ORDER(be, G_BIG_ENDIAN, 16)
DEFINE_BYTE_ORDER(be, G_BIG_ENDIAN, 32)
DEFINE_BYTE_ORDER(be, G_BIG_ENDIAN, 64)
DEFINE_BYTE_ORDER(le, G_LITTLE_ENDIAN, 16)
DEFINE_BYTE_ORDER(le, G_LITTLE_ENDIAN, 32)
DEFINE_BYTE_ORDER(le, G_LITTLE_ENDIAN, 64)
