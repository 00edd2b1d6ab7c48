/* DC and DS, and the other statements that define data. */
#include "asm/assembly_private.h"
#include "asm/numbers_private.h"
#include "base/bytes.h"

enum { LONGEST_CONSTANT = 256, PLUS_SIGN = 0xC, MINUS_SIGN = 0xD, ZONE = 0xF0 };

/* Fields packed end to end. `bytes` is NULL where they are only counted. */
typedef struct {
    GByteArray *bytes;
    uint64_t count;
} Bits;

typedef struct Constant Constant;

typedef struct {
    char letter;
    char type_with_length; /* its type attribute when it has a length modifier */
    uint8_t length;        /* implied, and its alignment; 0 if the value decides */
    uint32_t shortest, longest;
    void (*encode)(Scanner *scanner, Constant *constant);
    bool is_address; /* its values stand in parentheses */
} ConstantType;

/* One operand. */
struct Constant {
    const ConstantType *type;
    uint32_t duplication;
    uint32_t bits; /* from the length modifier; 0 if there is none */
    bool bit_length;
    int scale, exponent;
    Attributes attributes; /* of its first value */
    Bits values;           /* one copy of them all */
    bool placed;           /* the copy is really going into storage, `offset` bits past the location counter */
    uint64_t offset;
};

static void append_bits(Bits *bits, const uint8_t *from, uint64_t first, uint64_t count)
{
    if (bits->bytes && (bits->count | first | count) % 8 == 0) {
        g_byte_array_append(bits->bytes, from + first / 8, count / 8);
    } else if (bits->bytes) {
        for (uint64_t i = 0, at = bits->count; i < count; i++, at++) {
            if (at % 8 == 0)
                g_byte_array_append(bits->bytes, &(uint8_t){0}, 1);
            bits->bytes->data[at / 8] |= (from[(first + i) / 8] >> (7 - (first + i) % 8) & 1) << (7 - at % 8);
        }
    }
    bits->count += count;
}

static uint32_t field_bits(const Constant *constant, size_t natural_length)
{
    return constant->bits ? constant->bits : 8 * (constant->type->length ? constant->type->length : natural_length);
}

/* Pads or cuts a value to its field: on the right for characters and floating point, otherwise on the left. */
static void put_field(Constant *constant, const uint8_t *value, size_t length, uint8_t pad, bool from_left)
{
    uint32_t bits = field_bits(constant, length);
    size_t size = (bits + 7) / 8;
    size_t kept = MIN(size, length);
    g_autofree uint8_t *field = memset(g_malloc(size + 1), pad, size);
    if (kept)
        memcpy(field + (from_left ? 0 : size - kept), value + (from_left ? 0 : length - kept), kept);
    if (constant->values.count == 0)
        constant->attributes.length = size;
    append_bits(&constant->values, field, from_left ? 0 : 8 * size - bits, bits);
}

static void put_number(Constant *constant, int64_t number)
{
    uint8_t bytes[8];
    store_be64(bytes, number);
    put_field(constant, bytes, sizeof bytes, 0, false);
}

static void check_implied_length(Scanner *scanner, const char *at, const Constant *constant, size_t length)
{
    size_t longest = MIN(constant->type->longest, LONGEST_CONSTANT);
    if (!constant->bits && (length == 0 || length > longest))
        scan_fail(scanner, at, "the value has %zu bytes; it must have from 1 to %zu", length, longest);
}

static void encode_characters(Scanner *scanner, Constant *constant)
{
    const char *start = scanner->at;
    g_autoptr(GByteArray) codes = scan_string(scanner);
    check_implied_length(scanner, start, constant, codes->len);
    put_field(constant, codes->data, codes->len, EBCDIC_BLANK, true);
}

static void encode_digits(Scanner *scanner, Constant *constant)
{
    bool binary = constant->type->letter == 'B';
    unsigned width = binary ? 1 : 4;
    size_t count = strspn(scanner->at, binary ? "01" : "0123456789ABCDEFabcdef");
    if (count == 0 || !strchr("',", scanner->at[count]))
        scan_fail(scanner, scanner->at + count, "a %s digit should be here", binary ? "binary" : "hexadecimal");
    size_t length = (count * width + 7) / 8;
    check_implied_length(scanner, scanner->at, constant, length);
    g_autofree uint8_t *value = g_malloc0(length + 1);
    for (size_t i = 0; i < count; i++)
        value[length - 1 - i * width / 8] |= g_ascii_xdigit_value(scanner->at[count - 1 - i]) << i * width % 8;
    scanner->at += count;
    put_field(constant, value, length, 0, false);
}

static int scan_signed_digits(Scanner *scanner)
{
    bool negative = !scan_accept(scanner, '+') && scan_accept(scanner, '-');
    if (!g_ascii_isdigit(*scanner->at))
        scan_fail(scanner, scanner->at, "a decimal digit should be here");
    int32_t number = scanner->failed ? 0 : scan_self_defining_term(scanner);
    number = CLAMP(number, 0, ADDRESS_LIMIT * 2);
    return negative ? -number : number;
}

static Decimal scan_decimal(Scanner *scanner, bool with_exponent)
{
    Decimal decimal = {.negative = !scan_accept(scanner, '+') && scan_accept(scanner, '-')};
    bool fraction = false;
    for (; g_ascii_isdigit(*scanner->at) || (*scanner->at == '.' && !fraction); scanner->at++) {
        if (*scanner->at == '.') {
            fraction = true;
        } else if (decimal.count == MOST_DIGITS) {
            scan_fail(scanner, scanner->at, "a number has at most %d digits", MOST_DIGITS);
        } else {
            decimal.digits[decimal.count++] = *scanner->at - '0';
            decimal.exponent -= fraction;
        }
    }
    if (decimal.count && with_exponent && scan_accept(scanner, 'E'))
        decimal.exponent += scan_signed_digits(scanner);
    if (decimal.count == 0 || !strchr("',", *scanner->at))
        scan_fail(scanner, scanner->at, "a decimal digit should be here");
    return decimal;
}

static void encode_decimal(Scanner *scanner, Constant *constant)
{
    const char *start = scanner->at;
    Decimal decimal = scan_decimal(scanner, false);
    bool packed = constant->type->letter == 'P';
    unsigned sign = decimal.negative ? MINUS_SIGN : PLUS_SIGN;
    size_t length = packed ? decimal.count / 2 + 1 : MAX(decimal.count, 1);
    uint8_t value[MOST_DIGITS] = {0};
    for (unsigned i = 0; i < decimal.count; i++) {
        uint8_t digit = decimal.digits[decimal.count - 1 - i];
        if (packed)
            value[length - 1 - (i + 1) / 2] |= i % 2 ? digit : digit << 4;
        else
            value[length - 1 - i] = (i ? ZONE : sign << 4) | digit;
    }
    value[length - 1] |= packed ? sign : 0;
    check_implied_length(scanner, start, constant, length);
    if (constant->values.count == 0)
        constant->scale = -decimal.exponent;
    put_field(constant, value, length, packed ? 0 : ZONE, false);
}

static void encode_fixed(Scanner *scanner, Constant *constant)
{
    const char *start = scanner->at;
    Decimal decimal = scan_decimal(scanner, true);
    decimal.exponent += constant->exponent;
    int64_t value = 0;
    if (!decimal_to_fixed(&decimal, constant->scale, field_bits(constant, 0), &value))
        scan_doubt(scanner, start, "the value does not fit in %u bits with its sign", field_bits(constant, 0));
    put_number(constant, value);
}

static void encode_float(Scanner *scanner, Constant *constant)
{
    const char *start = scanner->at;
    Decimal decimal = scan_decimal(scanner, true);
    decimal.exponent += constant->exponent;
    uint8_t value[16];
    if (!decimal_to_float(&decimal, MAX(constant->scale, 0), field_bits(constant, 0), value))
        scan_doubt(scanner, start, "the value is outside the range of floating point, about 5.4E-79 to 7.2E75");
    put_field(constant, value, sizeof value, 0, true);
}

static void relocate(Assembly *assembly, RelocationKind kind, uint32_t offset, unsigned length, int target, int times)
{
    if (!generating(assembly))
        return;
    Section *section = current_section(assembly);
    Relocation relocation = {
        .kind = kind,
        .section = section->number,
        .target = target == NO_SECTION ? 0 : section_number(assembly, section_at(assembly, target)),
        .address = section->origin + section->location + offset,
        .length = length,
        .subtract = times < 0,
    };
    for (int i = 0; i < ABS(times); i++)
        g_array_append_val(assembly->program->relocations, relocation);
}

static uint32_t field_offset(const Constant *constant)
{
    return (constant->offset + constant->values.count) / 8;
}

/* Addresses in dummy sections are mere offsets, and need no relocation. */
static void relocate_value(Scanner *scanner, const char *at, Value value, uint32_t offset, unsigned bits, bool placed)
{
    for (unsigned i = 0; i < value.term_count; i++) {
        if (section_at(scanner->assembly, value.terms[i].section)->kind == EXTERNAL_DUMMY)
            continue;
        if (bits < 16 || bits % 8)
            scan_doubt(scanner, at, "a relocatable address takes two, three or four whole bytes");
        else if (placed)
            relocate(scanner->assembly, RELOCATE_A, offset, bits / 8, value.terms[i].section, value.terms[i].times);
    }
}

static void encode_address(Scanner *scanner, Constant *constant)
{
    Assembly *assembly = scanner->assembly;
    const char *start = scanner->at;
    if (!scanner->in_literal)
        assembly->star =
            value_in_section(assembly->section, current_section(assembly)->location + field_offset(constant));
    scanner->doubtful = scanner->failed;
    Value value = scan_expression(scanner);
    int64_t number = value_address(assembly, value);
    unsigned bits = field_bits(constant, 0);
    relocate_value(scanner, start, value, field_offset(constant), bits, constant->placed);
    int64_t span = INT64_C(1) << bits;
    if (!scanner->doubtful && (number >= span || number < -span / 2))
        scan_doubt(scanner, start, "the value is %d, which does not fit in %u bits", (int)number, bits);
    put_number(constant, number);
}

static void encode_base_displacement(Scanner *scanner, Constant *constant)
{
    Assembly *assembly = scanner->assembly;
    if (scanner->in_literal)
        scan_fail(scanner, scanner->at, "an S-type constant cannot be a literal");
    else
        assembly->star =
            value_in_section(assembly->section, current_section(assembly)->location + field_offset(constant));
    put_number(constant, scan_base_displacement(scanner));
}

static void encode_external(Scanner *scanner, Constant *constant)
{
    Assembly *assembly = scanner->assembly;
    const char *start = scanner->at;
    const char *name = scan_name(scanner);
    bool dummy = constant->type->letter == 'Q';
    int target = NO_SECTION;
    if (name && dummy) {
        const Symbol *symbol = find_symbol(assembly, name);
        target = symbol && symbol->attributes.type == 'J' ? value_section(symbol->value) : NO_SECTION;
        if (target == NO_SECTION || section_at(assembly, target)->kind != EXTERNAL_DUMMY)
            scan_doubt(scanner, start, "%s is not the name of a DXD or DSECT", name);
    } else if (name) {
        target = section_named(assembly, name, EXTERNAL_REFERENCE, false);
    }
    if (constant->placed && target != NO_SECTION)
        relocate(assembly, dummy ? RELOCATE_Q : RELOCATE_V, field_offset(constant), field_bits(constant, 0) / 8, target,
                 1);
    put_number(constant, 0);
}

static const ConstantType constant_types[] = {
    {'C', 'C', 0, 1, 65535, encode_characters},
    {'X', 'X', 0, 1, 65535, encode_digits},
    {'B', 'B', 0, 1, 256, encode_digits},
    {'P', 'P', 0, 1, 16, encode_decimal},
    {'Z', 'Z', 0, 1, 16, encode_decimal},
    {'F', 'G', 4, 1, 8, encode_fixed},
    {'H', 'G', 2, 1, 8, encode_fixed},
    {'E', 'K', 4, 1, 8, encode_float},
    {'D', 'K', 8, 1, 8, encode_float},
    {'L', 'K', 16, 1, 16, encode_float},
    {'A', 'R', 4, 1, 4, encode_address, true},
    {'Y', 'R', 2, 1, 2, encode_address, true},
    {'S', 'R', 2, 2, 2, encode_base_displacement, true},
    {'V', 'R', 4, 3, 4, encode_external, true},
    {'Q', 'R', 4, 1, 4, encode_external, true},
};

/* A decimal number, or an expression in parentheses. */
static int32_t scan_modifier(Scanner *scanner, const char *what, int32_t minimum, int32_t maximum)
{
    const char *start = scanner->at;
    if (scan_accept(scanner, '(')) {
        int32_t number = scan_known_number(scanner, what, minimum, maximum);
        scan_expect(scanner, ')');
        return number;
    }
    int32_t number = scan_signed_digits(scanner);
    if (number < minimum || number > maximum)
        scan_doubt(scanner, start, "the %s is %d; it must be from %d to %d", what, number, minimum, maximum);
    return CLAMP(number, minimum, maximum);
}

static void scan_modifiers(Scanner *scanner, Constant *constant, bool needs_value)
{
    const ConstantType *type = constant->type;
    int32_t longest = (int32_t)(needs_value ? MIN(type->longest, LONGEST_CONSTANT) : type->longest);
    if (scan_accept(scanner, 'L')) {
        bool whole_bytes = type->encode == encode_external || type->encode == encode_base_displacement;
        constant->bit_length = !whole_bytes && scan_accept(scanner, '.');
        constant->bits = constant->bit_length ? scan_modifier(scanner, "length in bits", 1, 8 * longest)
                                              : 8 * scan_modifier(scanner, "length", (int32_t)type->shortest, longest);
    }
    bool fixed = type->encode == encode_fixed;
    if (!fixed && type->encode != encode_float)
        return;
    if (scan_accept(scanner, 'S'))
        constant->scale = scan_modifier(scanner, "scale", fixed ? -187 : 0, fixed ? 346 : type->length == 16 ? 27 : 13);
    if (scan_accept(scanner, 'E'))
        constant->exponent = scan_modifier(scanner, "exponent", -85, 75);
}

/* Up to the nominal values. */
static Constant scan_subfields(Scanner *scanner, bool needs_value)
{
    Constant constant = {.type = constant_types, .duplication = 1};
    if (*scanner->at == '(' || g_ascii_isdigit(*scanner->at))
        constant.duplication = scan_modifier(scanner, "duplication factor", 0, ADDRESS_LIMIT);
    for (unsigned i = 0; i < G_N_ELEMENTS(constant_types); i++) {
        if (scan_accept(scanner, constant_types[i].letter)) {
            constant.type = &constant_types[i];
            scan_modifiers(scanner, &constant, needs_value);
            return constant;
        }
    }
    scan_fail(scanner, scanner->at, "a type should be here: one of C X B P Z F H E D L A Y S V Q");
    return constant;
}

static void set_attributes(Constant *constant)
{
    const ConstantType *type = constant->type;
    Attributes *attributes = &constant->attributes;
    int length = (int)attributes->length;
    attributes->type = constant->bits ? type->type_with_length : type->letter;
    attributes->scale = constant->scale;
    if (type->encode == encode_fixed)
        attributes->integer = 8 * length - constant->scale - 1;
    else if (type->encode == encode_float)
        attributes->integer = 2 * (length - 1) - constant->scale - (length > 8 ? 2 : 0);
    else if (type->encode == encode_decimal)
        attributes->integer = (type->letter == 'P' ? 2 * length - 1 : length) - constant->scale;
}

/* Encodes one copy of the nominal values. */
static void scan_values(Scanner *scanner, Constant *constant, bool needs_value)
{
    const ConstantType *type = constant->type;
    char opening = type->is_address ? '(' : '\'';
    constant->values.count = 0;
    if (constant->values.bytes)
        g_byte_array_set_size(constant->values.bytes, 0);
    if (*scanner->at != opening || scanner->failed) {
        if (needs_value && constant->duplication)
            scan_fail(scanner, scanner->at, "the constant needs a value, in %s",
                      type->is_address ? "parentheses" : "quotes");
        constant->values.count = field_bits(constant, 1);
        constant->attributes.length = (constant->values.count + 7) / 8;
    } else if (type->encode == encode_characters) {
        type->encode(scanner, constant);
    } else {
        scanner->at++;
        do
            type->encode(scanner, constant);
        while (scan_accept(scanner, ','));
        scan_expect(scanner, type->is_address ? ')' : '\'');
    }
    set_attributes(constant);
}

uint64_t measure_constant(Scanner *scanner, bool needs_value, Attributes *attributes)
{
    Constant constant = scan_subfields(scanner, needs_value);
    scan_values(scanner, &constant, needs_value);
    *attributes = constant.attributes;
    return (constant.duplication * constant.values.count + 7) / 8;
}

static unsigned boundary_of(const Constant *constant)
{
    return constant->bits ? 1 : CLAMP(constant->type->length, 1, DOUBLEWORD);
}

static void flush(Assembly *assembly, Bits *pending)
{
    if (pending->bytes && 8 * (uint64_t)pending->bytes->len >= pending->count)
        emit(assembly, pending->bytes->data, pending->bytes->len);
    else
        reserve(assembly, (pending->count + 7) / 8);
    pending->count = 0;
    if (pending->bytes)
        g_byte_array_set_size(pending->bytes, 0);
}

/* Address constants are encoded again for each copy, since * and their relocations move on. */
static void generate_copies(Scanner *scanner, Constant *constant, Bits *pending, bool needs_value)
{
    Assembly *assembly = scanner->assembly;
    Scanner again = *scanner;
    g_autoptr(GByteArray) bytes = pending->bytes ? g_byte_array_new() : NULL;
    constant->values.bytes = bytes;
    constant->placed = bytes && constant->duplication;
    constant->offset = pending->count;
    scan_values(scanner, constant, needs_value);

    uint64_t total = constant->values.count * constant->duplication;
    const Section *section = current_section(assembly);
    if (!bytes || scanner->failed || section->location + (pending->count + total) / 8 > section->size) {
        pending->count += total;
        pending->bytes = NULL;
    }
    bool was_muted = assembly->muted;
    assembly->muted |= scanner->doubtful;
    for (uint32_t i = 0; pending->bytes && i < constant->duplication && !assembly->abandoned; i++) {
        if (i && constant->type->is_address) {
            Scanner copy = again;
            constant->offset = pending->count;
            scan_values(&copy, constant, needs_value);
            assembly->muted |= copy.doubtful;
        }
        append_bits(pending, bytes->data, 0, constant->values.count);
    }
    assembly->muted = was_muted;
    constant->values.bytes = NULL;
}

static void define_storage(Scanner *scanner, bool with_text)
{
    Assembly *assembly = scanner->assembly;
    current_section(assembly);
    g_autoptr(GByteArray) bytes = with_text && generating(assembly) ? g_byte_array_new() : NULL;
    Bits pending = {bytes};
    bool first = true;
    do {
        Constant constant = scan_subfields(scanner, with_text);
        if (!constant.bit_length)
            flush(assembly, &pending);
        if (!scanner->in_literal)
            align(assembly, boundary_of(&constant), with_text);
        Value star = assembly->star;
        if (first)
            mark_location(assembly);
        Value start = assembly->star;
        if (scanner->in_literal)
            assembly->star = star;
        generate_copies(scanner, &constant, &pending, with_text);
        assembly->star = start;
        if (first)
            define_label(assembly, constant.attributes);
        first = false;
    } while (scan_accept(scanner, ','));
    flush(assembly, &pending);
    scan_finish(scanner);
}

void directive_dc(Assembly *assembly)
{
    Scanner scanner = scan_operands(assembly);
    define_storage(&scanner, true);
}

void directive_ds(Assembly *assembly)
{
    Scanner scanner = scan_operands(assembly);
    define_storage(&scanner, false);
}

/* Its faults have been reported where it was used. */
void assemble_literal(Assembly *assembly)
{
    Literal *literal = assembly->step->literal;
    literal->address = current_location(assembly);
    assembly->star = literal->star;
    bool was_muted = assembly->muted;
    assembly->muted = true;
    define_storage(&(Scanner){assembly, literal->text, .in_literal = true}, true);
    assembly->muted = was_muted;
}

void directive_dxd(Assembly *assembly)
{
    const char *name = label_name(assembly);
    if (!name) {
        report_error(assembly, NULL, "DXD needs a name");
        return;
    }
    int index = section_named(assembly, name, EXTERNAL_DUMMY, false);
    Section *section = section_at(assembly, index);
    Scanner scanner = scan_operands(assembly);
    uint64_t size = 0;
    do {
        Constant constant = scan_subfields(&scanner, false);
        scan_values(&scanner, &constant, false);
        if (size == 0)
            section->alignment = boundary_of(&constant);
        size += -size % boundary_of(&constant) + (constant.duplication * constant.values.count + 7) / 8;
    } while (scan_accept(&scanner, ','));
    scan_finish(&scanner);
    if (size >= ADDRESS_LIMIT)
        report_error(assembly, NULL, "the dummy section is larger than storage");
    section->size = MIN(size, ADDRESS_LIMIT - 1);
    define_symbol(assembly, name, assembly->step->label, value_in_section(index, 0), (Attributes){'J', 1});
}

void directive_cxd(Assembly *assembly)
{
    enum { WORD = 4 };
    align(assembly, WORD, true);
    mark_location(assembly);
    define_label(assembly, (Attributes){'A', WORD});
    relocate(assembly, RELOCATE_CXD, 0, WORD, NO_SECTION, 1);
    reserve(assembly, WORD);
}

void directive_ccw(Assembly *assembly)
{
    uint8_t ccw[DOUBLEWORD] = {0};
    align(assembly, DOUBLEWORD, true);
    mark_location(assembly);
    define_label(assembly, (Attributes){'W', sizeof ccw});

    Scanner scanner = scan_operands(assembly);
    uint8_t command = scan_number(&scanner, "command code", 0, UINT8_MAX);
    scan_expect(&scanner, ',');
    const char *start = scanner.at;
    Value value = scan_expression(&scanner);
    int32_t address = value_address(assembly, value);
    if (!scanner.doubtful && (address < 0 || address >= ADDRESS_LIMIT))
        scan_doubt(&scanner, start, "the data address does not fit in 24 bits");
    relocate_value(&scanner, start, value, 1, 24, true);
    store_be32(ccw, address);
    ccw[0] = command;
    scan_expect(&scanner, ',');
    ccw[4] = scan_number(&scanner, "flag byte", 0, UINT8_MAX);
    scan_expect(&scanner, ',');
    store_be16(ccw + 6, scan_number(&scanner, "count", 0, UINT16_MAX));
    scan_finish(&scanner);
    emit(assembly, ccw, sizeof ccw);
}
