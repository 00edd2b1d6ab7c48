#include "asm/disassembler.h"

#include "asm/notation.h"
#include "base/bytes.h"
#include "base/text.h"

static unsigned digit_at(const uint8_t *bytes, unsigned digit)
{
    return digit % 2 ? bytes[digit / 2] & 15 : bytes[digit / 2] >> 4;
}

static StorageOperand storage_operand(const uint8_t *bytes, const OperandLayout *layout)
{
    return (StorageOperand){
        .base = digit_at(bytes, layout->base_digit),
        .index = layout->kind == OPERAND_INDEXED ? digit_at(bytes, layout->digit) : 0,
        .displacement = load_be16(bytes + layout->base_digit / 2) & LARGEST_DISPLACEMENT,
    };
}

static void append_address(GString *text, const uint8_t *bytes, const OperandLayout *layout)
{
    StorageOperand operand = storage_operand(bytes, layout);
    g_string_append_printf(text, "%u", operand.displacement);
    if (layout->kind == OPERAND_LONG_LENGTH)
        g_string_append_printf(text, "(%u,%u)", bytes[layout->digit / 2] + 1, operand.base);
    else if (layout->kind == OPERAND_SHORT_LENGTH)
        g_string_append_printf(text, "(%u,%u)", digit_at(bytes, layout->digit) + 1, operand.base);
    else if (operand.index)
        g_string_append_printf(text, "(%u,%u)", operand.index, operand.base);
    else if (operand.base)
        g_string_append_printf(text, layout->kind == OPERAND_INDEXED ? "(,%u)" : "(%u)", operand.base);
}

static void append_operand(GString *text, const Instruction *instruction, const uint8_t *bytes,
                           const OperandLayout *layout)
{
    if (text->len)
        g_string_append_c(text, ',');
    if (layout->base_digit)
        append_address(text, bytes, layout);
    else if (layout->kind == OPERAND_BYTE)
        g_string_append_printf(text, instruction->format == FORMAT_I ? "%u" : "X'%02X'", bytes[layout->digit / 2]);
    else
        g_string_append_printf(text, "%u", digit_at(bytes, layout->digit));
}

static const char *extended_mnemonic(const Instruction *instruction, const uint8_t *bytes)
{
    if (instruction->format != FORMAT_RR_MASK && instruction->format != FORMAT_RX_MASK)
        return NULL;
    const ExtendedMnemonic *extended = extended_mnemonics;
    while (extended->mnemonic && extended->mask != bytes[1] >> 4)
        extended++;
    return extended->mnemonic;
}

static Disassembly as_constant(const uint8_t *bytes, size_t available)
{
    Disassembly result = {.length = MIN(available, 2), .mnemonic = "DC"};
    g_autofree char *hex = text_from_bytes(bytes, result.length);
    g_snprintf(result.operands, sizeof result.operands, "X'%s'", hex);
    return result;
}

Disassembly disassemble(const uint8_t *bytes, size_t available)
{
    const Instruction *instruction = available >= 2 ? instruction_find(bytes[0], bytes[1]) : NULL;
    if (!instruction || available < instruction_length(bytes[0]))
        return as_constant(bytes, available);

    Disassembly result = {.length = instruction_length(bytes[0]), .valid = true};
    const char *extended = extended_mnemonic(instruction, bytes);
    g_snprintf(result.mnemonic, sizeof result.mnemonic, "%s%s", extended ? extended : instruction->mnemonic,
               extended && instruction->format == FORMAT_RR_MASK ? "R" : "");

    g_autoptr(GString) text = g_string_new(NULL);
    for (const OperandLayout *layout = operand_layouts(instruction->format) + !!extended; layout->kind; layout++) {
        append_operand(text, instruction, bytes, layout);
        if (layout->base_digit && instruction->format != FORMAT_SHIFT)
            result.storage_operands[result.storage_operand_count++] = storage_operand(bytes, layout);
    }
    g_strlcpy(result.operands, text->str, sizeof result.operands);
    return result;
}

uint32_t storage_operand_address(StorageOperand operand, const uint32_t *registers)
{
    uint32_t base = operand.base ? registers[operand.base] : 0;
    uint32_t index = operand.index ? registers[operand.index] : 0;
    return (base + index + operand.displacement) & 0xFFFFFF;
}
