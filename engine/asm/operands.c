/* Machine instructions: their operands, and addresses resolved through USING. */
#include "asm/assembly_private.h"
#include "base/bytes.h"

typedef struct {
    Value value;
    uint16_t base_displacement;
    int inner; /* the index or length, or -1 if none was written */
} Address;

/* The register that gives the smallest displacement, and of two that give the same the higher. */
static uint16_t resolve(Scanner *scanner, const char *at, Value value)
{
    const Usings *usings = &scanner->assembly->usings;
    int64_t best = value.term_count == 0 && value.number >= 0 ? value.number : INT64_MAX;
    unsigned base = 0;
    for (unsigned i = 0; i < REGISTER_COUNT; i++) {
        int64_t displacement = (int64_t)value.number - usings->bases[i].number;
        if (usings->active[i] && value_section(usings->bases[i]) == value_section(value) && displacement >= 0 &&
            displacement <= best) {
            best = displacement;
            base = i;
        }
    }
    if (scanner->doubtful)
        return 0;
    int length = (int)MIN(scanner->at - at, LONGEST_SYMBOL);
    if (value.term_count && value_section(value) == NO_SECTION)
        scan_doubt(scanner, at, "%.*s is not an address in one section", length, at);
    else if (best > LARGEST_DISPLACEMENT && value.term_count == 0)
        scan_doubt(scanner, at, "the displacement is %d; it must be from 0 to 4095", value.number);
    else if (best == INT64_MAX)
        scan_doubt(scanner, at, "%.*s is not addressable: no USING covers it", length, at);
    else if (best > LARGEST_DISPLACEMENT)
        scan_doubt(scanner, at, "%.*s is not addressable: it is %d bytes past what register %u reaches", length, at,
                   (int)(best - LARGEST_DISPLACEMENT), base);
    return scanner->doubtful ? 0 : base << 12 | best;
}

static int longest_operand(OperandKind kind)
{
    return kind == OPERAND_LONG_LENGTH ? 256 : 16;
}

static Address scan_address(Scanner *scanner, OperandKind kind)
{
    const char *start = scanner->at;
    scanner->doubtful = scanner->failed;
    Address address = {scan_expression(scanner), .inner = -1};
    Scanner after_value = *scanner;
    int base = -1;
    if (scan_accept(scanner, '(')) {
        if (kind == OPERAND_INDEXED && *scanner->at != ',')
            address.inner = scan_number(scanner, "index register", 0, REGISTER_COUNT - 1);
        else if (kind != OPERAND_ADDRESS && *scanner->at != ',')
            address.inner = scan_number(scanner, "length", 0, longest_operand(kind));
        if (kind == OPERAND_ADDRESS || scan_accept(scanner, ','))
            base = scan_number(scanner, "base register", 0, REGISTER_COUNT - 1);
        scan_expect(scanner, ')');
    }
    if (base < 0)
        address.base_displacement = resolve(&after_value, start, address.value);
    else if (!after_value.doubtful && address.value.term_count)
        scan_doubt(scanner, start, "with a base register the displacement must be an absolute value, not an address");
    else if (!after_value.doubtful && (address.value.number < 0 || address.value.number > LARGEST_DISPLACEMENT))
        scan_doubt(scanner, start, "the displacement is %d; it must be from 0 to 4095", address.value.number);
    else
        address.base_displacement = base << 12 | (address.value.number & LARGEST_DISPLACEMENT);
    return address;
}

uint16_t scan_base_displacement(Scanner *scanner)
{
    return scan_address(scanner, OPERAND_ADDRESS).base_displacement;
}

static void put_digit(uint8_t *bytes, unsigned digit, unsigned value)
{
    bytes[digit / 2] |= (value & 15) << (digit % 2 ? 0 : 4);
}

static void scan_storage_operand(Scanner *scanner, const OperandLayout *layout, uint8_t *bytes, unsigned column)
{
    const char *start = scanner->at;
    Address address = scan_address(scanner, layout->kind);
    store_be16(bytes + layout->base_digit / 2, address.base_displacement);
    Step *step = scanner->assembly->step;
    step->has_address[column] = true;
    step->addresses[column] = value_address(scanner->assembly, address.value);

    if (layout->kind == OPERAND_INDEXED)
        put_digit(bytes, layout->digit, MAX(address.inner, 0));
    if (layout->kind == OPERAND_INDEXED || layout->kind == OPERAND_ADDRESS)
        return;
    int length = address.inner < 0 ? (int)address.value.length : address.inner;
    if (length > longest_operand(layout->kind))
        scan_doubt(scanner, start, "the implied length is %d; it must be at most %d", length,
                   longest_operand(layout->kind));
    if (layout->kind == OPERAND_LONG_LENGTH)
        bytes[layout->digit / 2] = MAX(length - 1, 0);
    else
        put_digit(bytes, layout->digit, MAX(length - 1, 0));
}

static unsigned scan_register(Scanner *scanner, unsigned traits, bool first)
{
    const char *start = scanner->at;
    unsigned number = scan_number(scanner, "register", 0, REGISTER_COUNT - 1);
    if (traits & (first ? EXTENDED_R1 : EXTENDED_R2) && number & ~4U)
        scan_doubt(scanner, start, "an extended floating-point register is 0 or 4, not %u", number);
    else if (traits & FLOAT && number & ~6U)
        scan_doubt(scanner, start, "a floating-point register is 0, 2, 4 or 6, not %u", number);
    else if (traits & (first ? EVEN_R1 : EVEN_R2) && number % 2)
        scan_doubt(scanner, start, "a register pair starts with an even register, not %u", number);
    return number;
}

static void scan_all_operands(Assembly *assembly, const Operation *operation, uint8_t *bytes)
{
    const Instruction *instruction = operation->instruction;
    const OperandLayout *layouts = operand_layouts(instruction->format);
    const OperandLayout *first = layouts + (operation->extended != NULL);
    if (operation->extended)
        put_digit(bytes, layouts->digit, operation->extended->mask);
    Scanner scanner = scan_operands(assembly);
    for (const OperandLayout *layout = first; layout->kind; layout++) {
        if (layout != first && !scan_expect(&scanner, ','))
            return;
        if (layout->base_digit)
            scan_storage_operand(&scanner, layout, bytes, layout != layouts);
        else if (layout->kind == OPERAND_REGISTER)
            put_digit(bytes, layout->digit, scan_register(&scanner, instruction->traits, layout == layouts));
        else if (layout->kind == OPERAND_MASK)
            put_digit(bytes, layout->digit, scan_number(&scanner, "four-bit field", 0, 15));
        else
            bytes[layout->digit / 2] = scan_number(&scanner, "immediate byte", 0, UINT8_MAX);
    }
    /* What follows an instruction that has no operands is a remark. */
    if (first->kind)
        scan_finish(&scanner);
}

unsigned assembled_length(const Instruction *instruction)
{
    return instruction_length(instruction->code > 0xFF ? instruction->code >> 8 : instruction->code);
}

void assemble_instruction(Assembly *assembly)
{
    const Operation *operation = assembly->step->operation;
    uint16_t code = operation->instruction->code;
    uint8_t bytes[LONGEST_INSTRUCTION] = {0};
    store_be16(bytes, code > 0xFF ? code : code << 8);
    unsigned length = assembled_length(operation->instruction);
    align(assembly, 2, true);
    mark_location(assembly);
    define_label(assembly, (Attributes){'I', length});
    scan_all_operands(assembly, operation, bytes);
    emit(assembly, bytes, length);
}
