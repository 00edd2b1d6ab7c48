#include "ica/line_mode.h"

#include "base/text.h"
#include "stations/line_code.h"

enum {
    BSC = 1 << PROCEDURE_BSC,
    IBM_1 = 1 << PROCEDURE_IBM_1,
    TELEGRAPH_1 = 1 << PROCEDURE_TELEGRAPH_1,
    TELEGRAPH_2 = 1 << PROCEDURE_TELEGRAPH_2,
    WORLD_TRADE = 1 << PROCEDURE_WORLD_TRADE,
    WITH_MODEM = BSC | IBM_1 | TELEGRAPH_2 | 1 << PROCEDURE_IBM_2 | 1 << PROCEDURE_2848,
    WITH_BREAK = IBM_1 | TELEGRAPH_1 | TELEGRAPH_2 | WORLD_TRADE,
};

enum { SPEED_BIT_3 = 0x10, SPEED_BIT_4 = 0x08, ASCII_LOWEST_ADDRESS = 0x20, ASCII_HIGHEST_ADDRESS = 0x7F };

/* clang-format off */
const LineOptionInfo line_options[OPTION_COUNT] = {
    {"permanent-request-to-send", "Permanent request to send", WITH_MODEM,          0x80, 0x80},
    {"switched",                  "Switched line",             WITH_MODEM,          0x40, 0x40},
    {"suppress-unit-exception",   "Suppress unit exception",   IBM_1,               0x10, 0},
    {"downshift-on-space",        "Downshift on space",        TELEGRAPH_1,         0x10, 0},
    {"read-interrupt",            "Read interrupt",            WITH_BREAK,          0x08, 0},
    {"write-interrupt",           "Write interrupt",           IBM_1 | TELEGRAPH_2, 0x04, 0},
    {"new-sync",                  "New sync",                  BSC,                 0,    0x20},
    {"swedish-or-uk-modem",       "Swedish or UK modem",       BSC,                 0,    0x10},
    {"eib",                       "EIB mode",                  BSC,                 0,    0x08},
    {"transparent",               "Transparent mode",          BSC,                 0,    0x04},
    {"ascii",                     "ASCII code",                BSC,                 0,    0x02},
};
/* clang-format on */

static const LineOption exclusions[][2] = {
    {OPTION_SWITCHED, OPTION_NEW_SYNC},
    {OPTION_TRANSPARENT, OPTION_ASCII},
};

/* The settings that are bytes. */
static const struct {
    const char *key;
    Procedure procedure;
    size_t offset;
} identifiers[] = {
    {"station-address", PROCEDURE_BSC, offsetof(LineMode, station_address)},
    {"eom", PROCEDURE_WORLD_TRADE, offsetof(LineMode, eom)},
    {"eot", PROCEDURE_WORLD_TRADE, offsetof(LineMode, eot)},
};

const char *const line_clock_names[] = {"modem", "half-speed", "600", "1200", NULL};

const Field line_mode_fields[] = {
    FIELD_BOOLS(LineMode, options),
    FIELD_ENUM(LineMode, clock, line_clock_names),
    FIELD_HEX(LineMode, station_address),
    FIELD_HEX(LineMode, eom),
    FIELD_HEX(LineMode, eot),
    FIELD_END,
};

static const Field group_fields[] = {FIELD_HEX(LineMode, eom), FIELD_HEX(LineMode, eot), FIELD_END};

LineMode line_mode_default(void)
{
    return (LineMode){.eom = BAUDOT_G, .eot = BAUDOT_H};
}

bool line_option_applies(LineOption option, Procedure procedure)
{
    return line_options[option].procedures & 1U << procedure;
}

LineOption line_mode_excluded_by(const LineMode *mode, LineOption option)
{
    for (size_t i = 0; i < G_N_ELEMENTS(exclusions); i++) {
        for (int side = 0; side < 2; side++) {
            if (exclusions[i][side] == option && mode->options[exclusions[i][!side]])
                return exclusions[i][!side];
        }
    }
    return OPTION_COUNT;
}

bool line_mode_check(const LineMode *mode, GError **error)
{
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        LineOption other = line_mode_excluded_by(mode, option);
        if (mode->options[option] && other != OPTION_COUNT)
            return fail(error, "\"%s\" and \"%s\" exclude each other; turn one off", line_options[option].key,
                        line_options[other].key);
    }
    uint8_t address = mode->station_address;
    if (mode->options[OPTION_ASCII] && address && (address < ASCII_LOWEST_ADDRESS || address > ASCII_HIGHEST_ADDRESS))
        return fail(error, "in ASCII the station address must be from 20 to 7F, or 00 for none");
    return true;
}

static uint8_t identifier(const LineMode *mode, size_t index)
{
    return ((const uint8_t *)mode)[identifiers[index].offset];
}

int line_mode_differences(const LineMode *one, const LineMode *other, Procedure procedure)
{
    int count = procedure == PROCEDURE_BSC && one->clock != other->clock;
    for (LineOption option = 0; option < OPTION_COUNT; option++)
        count += line_option_applies(option, procedure) && one->options[option] != other->options[option];
    for (size_t i = 0; i < G_N_ELEMENTS(identifiers); i++)
        count += identifiers[i].procedure == procedure && identifier(one, i) != identifier(other, i);
    return count;
}

size_t line_mode_length(Procedure procedure)
{
    return procedure == PROCEDURE_BSC || procedure == PROCEDURE_WORLD_TRADE ? LINE_MODE_MOST_BYTES : 1;
}

static void options_from_byte(LineMode *mode, Procedure procedure, uint8_t byte)
{
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        const LineOptionInfo *info = &line_options[option];
        uint8_t bit = procedure == PROCEDURE_BSC ? info->bsc_bit : info->start_stop_bit;
        mode->options[option] = line_option_applies(option, procedure) && byte & bit;
    }
    mode->options[OPTION_NEW_SYNC] &= !mode->options[OPTION_SWITCHED];
}

static void bsc_from_bytes(LineMode *mode, bool internal_clock, const uint8_t *bytes, size_t length)
{
    if (internal_clock)
        mode->clock = bytes[0] & SPEED_BIT_3 ? CLOCK_600 : CLOCK_1200;
    else
        mode->clock = bytes[0] & SPEED_BIT_4 ? CLOCK_MODEM : CLOCK_HALF_SPEED;
    if (length > 1)
        options_from_byte(mode, PROCEDURE_BSC, bytes[1]);
    if (length > 2)
        mode->station_address = bytes[2];
}

void line_mode_from_bytes(LineMode *mode, Procedure procedure, bool internal_clock, const uint8_t *bytes, size_t length)
{
    if (length == 0)
        return;
    if (procedure == PROCEDURE_BSC) {
        bsc_from_bytes(mode, internal_clock, bytes, length);
        return;
    }
    options_from_byte(mode, procedure, bytes[0]);
    mode->eom = length > 1 ? bytes[1] : mode->eom;
    mode->eot = length > 2 ? bytes[2] : mode->eot;
}

void line_mode_to_words(const LineMode *mode, Procedure procedure, GStrvBuilder *words)
{
    char word[48];
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        g_snprintf(word, sizeof word, "%s=%s", line_options[option].key, mode->options[option] ? "yes" : "no");
        if (line_option_applies(option, procedure))
            g_strv_builder_add(words, word);
    }
    g_snprintf(word, sizeof word, "clock=%s", line_clock_names[mode->clock]);
    if (procedure == PROCEDURE_BSC)
        g_strv_builder_add(words, word);
    for (size_t i = 0; i < G_N_ELEMENTS(identifiers); i++) {
        g_snprintf(word, sizeof word, "%s=%02X", identifiers[i].key, identifier(mode, i));
        if (identifiers[i].procedure == procedure)
            g_strv_builder_add(words, word);
    }
}

static bool refuse_key(const LineMode *mode, Procedure procedure, const char *word, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    line_mode_to_words(mode, procedure, builder);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    g_autofree char *list = g_strjoinv(" ", words);
    return fail(error, "\"%s\" is not KEY=VALUE with one of this line's modes: %s", word, list);
}

static bool set_from_word(LineMode *mode, Procedure procedure, const char *word, GError **error)
{
    static const char *const answers[] = {"no", "yes", "false", "true", "n", "y", NULL};
    g_auto(GStrv) parts = g_strsplit(word, "=", 2);
    if (g_strv_length(parts) != 2)
        return refuse_key(mode, procedure, word, error);
    int choice = 0;
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        if (line_option_applies(option, procedure) && g_ascii_strcasecmp(parts[0], line_options[option].key) == 0) {
            bool understood = text_to_choice(parts[1], answers, &choice, error);
            mode->options[option] = choice % 2;
            return understood;
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(identifiers); i++) {
        if (identifiers[i].procedure == procedure && g_ascii_strcasecmp(parts[0], identifiers[i].key) == 0) {
            uint64_t value = 0;
            bool understood = text_to_hex(parts[1], UINT8_MAX, &value, error);
            ((uint8_t *)mode)[identifiers[i].offset] = value;
            return understood;
        }
    }
    if (procedure != PROCEDURE_BSC || g_ascii_strcasecmp(parts[0], "clock") != 0)
        return refuse_key(mode, procedure, word, error);
    bool understood = text_to_choice(parts[1], line_clock_names, &choice, error);
    mode->clock = choice;
    return understood;
}

bool line_mode_from_words(LineMode *mode, Procedure procedure, const char *const *words, GError **error)
{
    LineMode changed = *mode;
    for (; *words; words++) {
        if (!set_from_word(&changed, procedure, *words, error))
            return false;
    }
    if (!line_mode_check(&changed, error))
        return false;
    *mode = changed;
    return true;
}

void line_mode_from_settings(LineMode *mode, Procedure procedure, Settings *settings)
{
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        if (line_option_applies(option, procedure))
            mode->options[option] = settings_bool(settings, line_options[option].key, mode->options[option]);
    }
    /* An option that was asked for prevails over one that is on by default. */
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        if (line_mode_excluded_by(mode, option) != OPTION_COUNT && !settings_has(settings, line_options[option].key))
            mode->options[option] = false;
    }
    if (procedure == PROCEDURE_BSC)
        mode->clock = settings_choice(settings, "clock", line_clock_names, (int)mode->clock);
    for (size_t i = 0; i < G_N_ELEMENTS(identifiers); i++) {
        if (identifiers[i].procedure == procedure)
            ((uint8_t *)mode)[identifiers[i].offset] =
                settings_hex(settings, identifiers[i].key, UINT8_MAX, identifier(mode, i));
    }
    g_autoptr(GError) error = NULL;
    if (!line_mode_check(mode, &error))
        settings_refuse(settings, NULL, "%s", error->message);
}

static char *line_record(uint16_t address)
{
    return g_strdup_printf("line %03X", address);
}

static char *group_record(uint16_t address)
{
    return g_strdup_printf("line group %03X", address - address % LINE_GROUP_SIZE);
}

bool line_mode_load(const Diskette *diskette, uint16_t address, LineMode *mode, GError **error)
{
    g_autofree char *line = line_record(address);
    g_autofree char *group = group_record(address);
    LineMode stored = *mode;
    if (!diskette_read(diskette, DISKETTE_SETTINGS, line, line_mode_fields, &stored, error) ||
        !diskette_read(diskette, DISKETTE_SETTINGS, group, group_fields, &stored, error))
        return false;
    *mode = stored;
    return true;
}

void line_mode_store(Diskette *diskette, uint16_t address, bool start_stop, const LineMode *mode)
{
    g_autofree char *line = line_record(address);
    g_autofree char *group = group_record(address);
    diskette_write(diskette, DISKETTE_SETTINGS, line, line_mode_fields, mode);
    if (start_stop)
        diskette_write(diskette, DISKETTE_SETTINGS, group, group_fields, mode);
}

void line_mode_erase(Diskette *diskette, uint16_t address)
{
    g_autofree char *line = line_record(address);
    diskette_erase(diskette, DISKETTE_SETTINGS, line);
}
