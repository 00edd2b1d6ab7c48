#include "asm/instructions.h"

#include <stddef.h>

enum { FIRST_IO_CODE = 0x9C, TEST_CHANNEL_CODE = 0x9F };

const Instruction instructions[INSTRUCTION_COUNT] = {
#define I(mnemonic, code, format, traits, ...) {#mnemonic, code, FORMAT_##format, traits},
#include "asm/instructions.def"
#undef I
};

static const Instruction *with_code(unsigned wanted)
{
    switch (wanted) {
#define I(mnemonic, code, ...) \
    case code:                 \
        return &instructions[INSTRUCTION_##mnemonic];
#include "asm/instructions.def"
#undef I
    default:
        return NULL;
    }
}

const Instruction *instruction_find(uint8_t first, uint8_t second)
{
    /* The I/O instructions look only at the last bit of their second byte, and TEST CHANNEL at none. */
    if (first >= FIRST_IO_CODE && first <= TEST_CHANNEL_CODE)
        second &= first != TEST_CHANNEL_CODE;
    const Instruction *found = with_code(first);
    return found || !first ? found : with_code(first << 8 | second);
}
