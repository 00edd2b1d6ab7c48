/* Mode E: the line modes of the integrated communications adapter. */
#include "console/mode_private.h"
#include "ica/line.h"

#define INVALID_LINE_NUMBER "INVALID LINE NUMBER"
#define EXCLUSIVITY_ERROR "EXCLUSIVITY ERROR"
#define SELECT_ONE_SPEED "SELECT ONE SPEED"

enum { MOST_FIELDS = 11 };

/* Both displays end with the same three kinds of field: for all lines, their addresses, and all lines specified. */
typedef struct {
    bool start_stop;
    int for_all; /* the number of that field */
    int address_fields;
    /* By field. Items that are not options have OPTION_COUNT. */
    LineOption options[MOST_FIELDS];
} Layout;

enum { FIELD_EOM = 5, FIELD_EOT };
enum { FIELD_1200 = 0, FIELD_600 = 2, FIELD_HALF_SPEED = 6, FIELD_STATION_ADDRESS = 9 };

static const Layout start_stop_layout = {
    true,
    7,
    16,
    {OPTION_PERMANENT_REQUEST_TO_SEND, OPTION_SWITCHED, OPTION_SUPPRESS_UNIT_EXCEPTION, OPTION_READ_INTERRUPT,
     OPTION_WRITE_INTERRUPT, OPTION_COUNT, OPTION_COUNT},
};

static const Layout bsc_layout = {
    false,
    11,
    6,
    {OPTION_COUNT, OPTION_PERMANENT_REQUEST_TO_SEND, OPTION_COUNT, OPTION_SWITCHED, OPTION_NEW_SYNC,
     OPTION_SWEDISH_OR_UK_MODEM, OPTION_COUNT, OPTION_EIB, OPTION_TRANSPARENT, OPTION_COUNT, OPTION_ASCII},
};

static const Picture start_stop_picture, bsc_picture, ending_picture;

static bool is_line(const Device *device, bool start_stop)
{
    return device && device->class == (start_stop ? &start_stop_line_class : &bsc_line_class);
}

static bool has_lines(const Console *console, bool start_stop)
{
    GPtrArray *devices = device_list(console_installation(console));
    for (unsigned i = 0; i < devices->len; i++) {
        if (is_line(g_ptr_array_index(devices, i), start_stop))
            return true;
    }
    return false;
}

static bool is_line_address(const Console *console, uint16_t address, bool start_stop)
{
    return line_address_is_standard(address, start_stop) ||
           is_line(device_at(console_installation(console), address), start_stop);
}

/* An item that is skipped counts as N. */
static bool read_answer(Console *console, int field, bool *yes)
{
    int index = 0;
    if (!manual_field_empty(console, field) && !manual_choice(console, field, "NY", &index))
        return false;
    *yes = index;
    return true;
}

static bool read_byte(Console *console, int field, uint8_t *byte)
{
    uint32_t value = *byte;
    if (!manual_field_empty(console, field) && !manual_hex(console, field, &value))
        return false;
    *byte = (uint8_t)value;
    return true;
}

static bool read_speed(Console *console, int field, LineMode *mode)
{
    bool yes = false;
    if (!read_answer(console, field, &yes))
        return false;
    if (yes && mode->clock != CLOCK_MODEM)
        return manual_refuse(console, field, 0, SELECT_ONE_SPEED);
    if (yes)
        mode->clock = field == FIELD_1200 ? CLOCK_1200 : field == FIELD_600 ? CLOCK_600 : CLOCK_HALF_SPEED;
    return true;
}

static bool read_item(Console *console, const Layout *layout, int field, LineMode *mode)
{
    LineOption option = layout->options[field];
    if (option == OPTION_COUNT && layout->start_stop)
        return read_byte(console, field, field == FIELD_EOM ? &mode->eom : &mode->eot);
    if (option == OPTION_COUNT && field == FIELD_STATION_ADDRESS)
        return read_byte(console, field, &mode->station_address);
    if (option == OPTION_COUNT)
        return read_speed(console, field, mode);
    if (!read_answer(console, field, &mode->options[option]))
        return false;
    return !mode->options[option] || line_mode_excluded_by(mode, option) == OPTION_COUNT ||
           manual_refuse(console, field, 0, EXCLUSIVITY_ERROR);
}

static bool read_mode(Console *console, const Layout *layout, LineMode *mode)
{
    for (int field = 0; field < layout->for_all; field++) {
        if (!read_item(console, layout, field, mode))
            return false;
    }
    /* The two share one bit, and one item. */
    mode->options[OPTION_DOWNSHIFT_ON_SPACE] = mode->options[OPTION_SUPPRESS_UNIT_EXCEPTION];
    return line_mode_check(mode, NULL) || manual_refuse(console, FIELD_STATION_ADDRESS, 0, INVALID_CHARACTER);
}

static bool read_addresses(Console *console, const Layout *layout, GArray *addresses)
{
    bool all = false;
    if (!read_answer(console, layout->for_all, &all))
        return false;
    for (unsigned address = 0; all && address < DEVICE_ADDRESSES; address++) {
        if (is_line_address(console, address, layout->start_stop))
            g_array_append_val(addresses, address);
    }
    for (int field = layout->for_all + 1; !all && field <= layout->for_all + layout->address_fields; field++) {
        uint32_t address = 0;
        if (manual_field_empty(console, field))
            continue;
        if (!manual_hex(console, field, &address))
            return false;
        if (!is_line_address(console, address, layout->start_stop))
            return manual_refuse(console, field, 0, INVALID_LINE_NUMBER);
        g_array_append_val(addresses, address);
    }
    return true;
}

static void enter_modes(Console *console, const Layout *layout, const Picture *same, const Picture *next)
{
    Installation *installation = console_installation(console);
    LineMode mode = line_mode_default();
    g_autoptr(GArray) addresses = g_array_new(false, false, sizeof(uint32_t));
    int finished = 0;
    if (!read_mode(console, layout, &mode) || !read_addresses(console, layout, addresses) ||
        !manual_choice(console, layout->for_all + layout->address_fields + 1, "NY", &finished))
        return;
    for (unsigned i = 0; i < addresses->len; i++)
        line_mode_store(&installation->diskette, g_array_index(addresses, uint32_t, i), layout->start_stop, &mode);
    installation_flush_diskette(installation);
    manual_show(console, finished ? next : same);
}

static void enter_start_stop(Console *console)
{
    enter_modes(console, &start_stop_layout, &start_stop_picture,
                has_lines(console, false) ? &bsc_picture : &ending_picture);
}

static void enter_bsc(Console *console)
{
    enter_modes(console, &bsc_layout, &bsc_picture, &ending_picture);
}

static void show_identifiers(Console *console)
{
    LineMode mode = line_mode_default();
    g_autofree char *eom = g_strdup_printf("%02X", mode.eom);
    g_autofree char *eot = g_strdup_printf("%02X", mode.eot);
    manual_set_field(console, FIELD_EOM, eom);
    manual_set_field(console, FIELD_EOT, eot);
}

#define ADVICE "Type Y or N against each item, say which lines it is for and whether that is all, and press ENTER."

static const Picture start_stop_picture = {
    .name = "start-stop-line-modes",
    .lines =
        {
            "        *LINE MODES FOR ICA - START/STOP LINES*",
            "ENTER Y FOR YES, N FOR NO",
            "*_* PERMANENT REQUEST TO SEND",
            "*_* SWITCHED LINE",
            "*_* UNIT EXCEPT SUPPR OR DOWN-SHIFT ON SPACE",
            "*_* READ INTERRUPT",
            "*_* WRITE INTERRUPT",
            "EOM-ID (IN HEX): __   EOT-ID (IN HEX): __",
            "FOR ALL START/STOP LINES, YES/NO: _",
            "IF NO, GIVE ADR OF APPLICABLE LINES:",
            "__ __ __ __ __ __ __ __ __ __ __ __ __ __ __ __",
            "ALL LINES SPECIFIED, YES/NO: _",
        },
    .advice = ADVICE,
    .enter = enter_start_stop,
    .shown = show_identifiers,
};

static const Picture bsc_picture = {
    .name = "bsc-line-modes",
    .lines =
        {
            "           *LINE MODES FOR ICA - BSC LINES*",
            "ENTER Y FOR YES, N FOR NO    *SPEED SELECT* *_* 1200",
            "*_* PERMANENT REQ TO SEND                   *_* 600",
            "*_* SWITCHED LINE",
            "*_* NEW SYNC",
            "*_* SWEDISH OR UK MODEM                     *_* HALF-SPD",
            "*_* EIB MODE",
            "*_* TRANSPARENT MODE         STATION ADDRESS (HEX) __",
            "*_* ASCII CODE",
            "FOR ALL BSC LINES, YES/NO: _ IF NO, GIVE ADDRESSES OF",
            "APPLICABLE LINES: __ __ __ __ __ __",
            "ALL LINES SPECIFIED, YES/NO: _",
        },
    .advice = ADVICE,
    .enter = enter_bsc,
};

static const Picture ending_picture = {
    .name = "line-modes-stored",
    .lines = {[5] = "  LINE MODES BECOME OPERATIONAL WITH IMPL OR POWER-ON"},
    .advice = "The line modes are stored. IMPL puts them into effect; CNCL gives the screen back to the program.",
};

static void select_display(Console *console)
{
    manual_show(console, has_lines(console, true) ? &start_stop_picture : &bsc_picture);
}

static bool installed(const Console *console)
{
    return has_lines(console, true) || has_lines(console, false);
}

const Mode line_modes_mode = {
    'E',
    "ICA LINE MODES",
    PICTURES(&start_stop_picture, &bsc_picture, &ending_picture),
    .select = select_display,
    .installed = installed,
};
