#include "machine/inspection.h"

#include "asm/disassembler.h"
#include "base/text.h"

enum { LONGEST_INSTRUCTION = 6, SEARCH_STRIDE = 1 << 16 };

Space space_of_program(const Installation *installation)
{
    uint64_t psw = cpu_register(installation->cpu, REGISTER_PSW, 0);
    return (Space){installation, psw & PSW_EC && psw & PSW_TRANSLATION};
}

bool space_locate(Space space, uint32_t address, uint32_t *real)
{
    *real = address;
    if (address > ADDRESS_MASK || (space.virtual && cpu_look_up(space.installation->cpu, address, real) != 0))
        return false;
    return storage_holds(&space.installation->storage, *real, 1);
}

size_t space_read(Space space, uint32_t address, uint8_t *to, size_t length)
{
    size_t done = 0;
    for (uint32_t real = 0; done < length && space_locate(space, address + done, &real);) {
        size_t part =
            MIN(length - done, MIN(BLOCK_SIZE - (real & BLOCK_MASK), space.installation->storage.size - real));
        memcpy(to + done, space.installation->storage.bytes + real, part);
        done += part;
    }
    return done;
}

/* For a match that starts in the range. */
static bool search_range(Space space, uint32_t address, uint32_t end, GBytes *pattern, uint32_t *found)
{
    size_t length = 0;
    const uint8_t *wanted = g_bytes_get_data(pattern, &length);
    g_autofree uint8_t *bytes = g_malloc(SEARCH_STRIDE + length);
    while (address < end) {
        size_t stride = MIN(SEARCH_STRIDE, end - address),
               read = space_read(space, address, bytes, stride + length - 1);
        const uint8_t *match = memmem(bytes, read, wanted, length);
        if (match) {
            *found = address + (uint32_t)(match - bytes);
            return true;
        }
        address = read >= stride ? address + stride : ((address + read) | BLOCK_MASK) + 1;
    }
    return false;
}

bool space_search(Space space, uint32_t from, GBytes *pattern, uint32_t *found)
{
    return search_range(space, from, ADDRESS_SPACE, pattern, found) || search_range(space, 0, from, pattern, found);
}

GBytes *search_pattern(const CodePage *code_page, const char *text, GError **error)
{
    size_t length = strlen(text);
    if (length == 0)
        return fail_null(error, "there is nothing to search for");
    if (length > 3 && g_ascii_toupper(text[0]) == 'X' && text[1] == '\'' && text[length - 1] == '\'') {
        g_autofree char *digits = g_strndup(text + 2, length - 3);
        return text_to_bytes(digits, error);
    }
    g_autoptr(GByteArray) codes = g_byte_array_new();
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        int code = code_page_encode(code_page, g_utf8_get_char(at));
        if (code < 0)
            return fail_null(error, "code page %s has no \"%.*s\"", code_page->name, (int)(g_utf8_next_char(at) - at),
                             at);
        g_byte_array_append(codes, &(uint8_t){(uint8_t)code}, 1);
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&codes));
}

bool space_parse_address(Space space, const char *text, uint32_t *address, GError **error)
{
    if (symbols_find(space.installation->symbols, text, address))
        return true;
    uint64_t value = 0;
    if (!text_to_hex(text, ADDRESS_MASK, &value, NULL))
        return fail(error, "\"%s\" is neither an address from 0 to FFFFFF nor a name in a program that is in storage",
                    text);
    *address = (uint32_t)value;
    return true;
}

char *space_instruction_text(Space space, uint32_t address, unsigned *length)
{
    uint8_t bytes[LONGEST_INSTRUCTION];
    uint32_t real = 0;
    size_t available = space_read(space, address, bytes, sizeof bytes);
    *length = 2;
    if (available == 0)
        return g_strdup_printf("%06X (not in storage)", address);
    Disassembly instruction = disassemble(bytes, available);
    g_autofree char *hex = text_from_bytes(bytes, instruction.length);
    const char *label = space_locate(space, address, &real) ? symbols_label(space.installation->symbols, real) : NULL;
    *length = instruction.length;
    return g_strchomp(g_strdup_printf("%06X %-12s %-5s %-20s %s", address, hex, instruction.mnemonic,
                                      instruction.operands, label ? label : ""));
}

/* Figures 17 and 18. */
static const PswField bc_fields[] = {
    {"Channels", 0, 6}, {"I/O", 6, 1},   {"Ext", 7, 1},       {"Key", 8, 4},    {"EC", 12, 1},
    {"Check", 13, 1},   {"Wait", 14, 1}, {"Problem", 15, 1},  {"Code", 16, 16}, {"ILC", 32, 2},
    {"CC", 34, 2},      {"Mask", 36, 4}, {"Address", 40, 24}, {NULL},
};

static const PswField ec_fields[] = {
    {"PER", 1, 1},   {"DAT", 5, 1},       {"I/O", 6, 1},   {"Ext", 7, 1},      {"Key", 8, 4},
    {"EC", 12, 1},   {"Check", 13, 1},    {"Wait", 14, 1}, {"Problem", 15, 1}, {"CC", 18, 2},
    {"Mask", 20, 4}, {"Address", 40, 24}, {NULL},
};

const PswField *psw_fields(uint64_t psw)
{
    return psw & PSW_EC ? ec_fields : bc_fields;
}

static unsigned shift_of(const PswField *field)
{
    return 64 - field->first_bit - field->width;
}

uint64_t psw_field_value(uint64_t psw, const PswField *field)
{
    return psw >> shift_of(field) & ((UINT64_C(1) << field->width) - 1);
}

uint64_t psw_with_field(uint64_t psw, const PswField *field, uint64_t value)
{
    return (psw ^ psw_field_value(psw, field) << shift_of(field)) | value << shift_of(field);
}

char *psw_summary(uint64_t psw)
{
    bool ec = psw & PSW_EC;
    unsigned key = psw >> 52 & 0xF, condition = psw >> (ec ? 44 : 28) & 3;
    return g_strdup_printf("%s%s · key %X · %s state%s · cc %u", ec ? "EC" : "BC",
                           ec && psw & PSW_TRANSLATION ? " · translation" : "", key,
                           psw & PSW_PROBLEM ? "problem" : "supervisor", psw & PSW_WAIT ? " · wait" : "", condition);
}

bool watch_equal(Watch a, Watch b)
{
    return a.kinds == b.kinds && a.address == b.address && a.length == b.length && a.real == b.real;
}

char *watch_text(const Watch *watch)
{
    const char *kind = watch->kinds & WATCH_INSTRUCTION ? "breakpoint at"
                       : watch->kinds == WATCH_STORE    ? "stores into"
                       : watch->kinds == WATCH_FETCH    ? "fetches from"
                                                        : "accesses to";
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s %s%06X", kind, watch->real ? "real " : "", watch->address);
    if (watch->length > 1)
        g_string_append_printf(text, "-%06X", watch->address + watch->length - 1);
    return g_string_free(text, false);
}
