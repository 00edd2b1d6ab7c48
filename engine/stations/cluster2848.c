/* The 2848 display control on a start/stop line, with its 2260s and a 1053. */
#include "stations/clusters.h"
#include "stations/display2260.h"
#include "stations/display_ascii.h"

enum { SOH = 0x01, STX = 0x02, ETX = 0x03, EOT = 0x04, ACK = 0x06, NAK = 0x15 };

enum {
    FIRST_ADDRESS = 0x40,
    GENERAL_POLL = 0x7F,
    MOST_DISPLAYS = 24,
    MOST_TEXT = 4096,
    CODE_BAR = 0x4F,
};

typedef enum {
    AWAITING_UNIT, /* control mode */
    AWAITING_DEVICE,
    AWAITING_COMMAND,
    DESELECTED,
    AWAITING_REPLY,
    AWAITING_TEXT,
    IN_TEXT,
    AWAITING_CHECK,
} Phase;

typedef struct {
    Station station;
    uint8_t address;
    int count;
    Display2260 *displays;
    bool has_printer; /* its device number is `count` */
    Printout printer;

    bool printer_wanted; /* it was asked for and not free, so a general poll tells when it is */
    Phase phase;
    int device;
    bool general_poll;
    uint8_t command;
    GByteArray *text; /* EBCDIC, coming or going */
    uint8_t check;
    bool bad;
} Control;

/* Where the 2848's ASCII is not the 3270's. */
static const struct {
    uint8_t ascii, ebcdic;
} symbols[] = {{ASCII_2848_START, SYMBOL_START}, {ASCII_2848_END, SYMBOL_END}, {'|', CODE_BAR}, {'[', 0x5A}};

static uint8_t from_ascii(uint8_t ascii)
{
    for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++)
        if (ascii == symbols[i].ascii)
            return symbols[i].ebcdic;
    return display_from_ascii(ascii);
}

static uint8_t to_ascii(uint8_t ebcdic)
{
    for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++)
        if (ebcdic == symbols[i].ebcdic)
            return symbols[i].ascii;
    return display_to_ascii(ebcdic);
}

static uint8_t send(Control *control, uint8_t ascii)
{
    uint8_t character = with_even_parity(ascii);
    station_send(&control->station, &character, 1);
    return character;
}

static void answer(Control *control, uint8_t ascii, Phase next)
{
    send(control, ascii);
    control->phase = next;
}

/* NULL when the printer is addressed. */
static Display2260 *addressed_display(const Control *control)
{
    return control->device < control->count ? &control->displays[control->device] : NULL;
}

static void send_text(Control *control)
{
    send(control, STX);
    uint8_t check = send(control, FIRST_ADDRESS + control->device);
    for (unsigned i = 0; i < control->text->len; i++)
        check ^= send(control, to_ascii(control->text->data[i]));
    check ^= send(control, ETX);
    answer(control, check, AWAITING_REPLY);
}

/* A printer's message is empty, and says that it is free. */
static void send_message(Control *control, int device)
{
    control->device = device;
    const Display2260 *display = addressed_display(control);
    g_byte_array_set_size(control->text, 0);
    if (display && control->command == COMMAND_2848_READ_BUFFER)
        display2260_read_buffer(display, control->text);
    else if (display)
        display2260_read_message(display, control->text);
    send_text(control);
}

static void poll_all(Control *control)
{
    if (control->printer_wanted && !printout_busy(&control->printer)) {
        send_message(control, control->count);
        return;
    }
    /* The scan goes on from the last station served, so that none is starved. */
    for (int i = 1; i <= control->count; i++) {
        int device = (control->device + i) % control->count;
        if (control->displays[device].entered) {
            send_message(control, device);
            return;
        }
    }
    answer(control, EOT, AWAITING_UNIT);
}

static void address_printer(Control *control)
{
    bool polls = control->command == COMMAND_2848_POLL;
    if (!polls && control->command != COMMAND_2848_WRITE) {
        control->phase = DESELECTED;
    } else if (printout_busy(&control->printer)) {
        control->printer_wanted = true;
        answer(control, polls ? EOT : NAK, AWAITING_UNIT);
    } else if (polls) {
        send_message(control, control->device);
    } else {
        control->printer_wanted = false;
        answer(control, ACK, AWAITING_TEXT);
    }
}

static void address_display(Control *control, Display2260 *display)
{
    switch (control->command) {
    case COMMAND_2848_POLL:
    case COMMAND_2848_READ_BUFFER:
        if (display->entered || control->command == COMMAND_2848_READ_BUFFER)
            send_message(control, control->device);
        else
            answer(control, EOT, AWAITING_UNIT);
        break;
    case COMMAND_2848_ERASE_WRITE:
        display2260_erase(display);
        answer(control, ACK, AWAITING_TEXT);
        break;
    case COMMAND_2848_WRITE:
    case COMMAND_2848_WRITE_LINE:
        answer(control, ACK, AWAITING_TEXT);
        break;
    default:
        control->phase = DESELECTED;
    }
}

static void take_device(Control *control, uint8_t ascii)
{
    int device = ascii - FIRST_ADDRESS;
    bool exists = device >= 0 && device < control->count + control->has_printer;
    control->general_poll = ascii == GENERAL_POLL;
    control->device = exists ? device : control->device;
    control->phase = exists || control->general_poll ? AWAITING_COMMAND : DESELECTED;
}

static void take_command(Control *control, uint8_t command)
{
    control->command = command;
    if (control->general_poll && command == COMMAND_2848_POLL)
        poll_all(control);
    else if (control->general_poll)
        control->phase = DESELECTED;
    else if (addressed_display(control))
        address_display(control, addressed_display(control));
    else
        address_printer(control);
}

static void begin_text(Control *control)
{
    g_byte_array_set_size(control->text, 0);
    control->check = 0;
    control->bad = false;
    control->phase = IN_TEXT;
}

/* STX accepts a message as ACK does, and keeps the station selected for an answer. */
static void take_reply(Control *control, uint8_t ascii)
{
    if (ascii == NAK)
        send_text(control);
    if (ascii != ACK && ascii != STX)
        return;
    if (!addressed_display(control))
        control->printer_wanted = false;
    else if (control->command == COMMAND_2848_POLL)
        display2260_release(addressed_display(control), false);
    if (ascii == STX)
        begin_text(control);
    else if (control->general_poll)
        poll_all(control);
    else
        answer(control, EOT, AWAITING_UNIT);
}

static void take_text(Control *control, uint8_t character)
{
    bool garbled = character != with_even_parity(character), full = control->text->len == MOST_TEXT;
    uint8_t ascii = character & 0x7F;
    control->check ^= character;
    control->bad |= garbled || full;
    if (ascii == ETX && !garbled)
        control->phase = AWAITING_CHECK;
    else if (!full)
        append_byte(control->text, garbled ? SYMBOL_CHECK : from_ascii(ascii));
}

/* A display shows even a bad message, since it has no other buffer. The printer's is cleared. */
static void end_text(Control *control)
{
    const uint8_t *text = control->text->data;
    size_t length = control->text->len;
    Display2260 *display = addressed_display(control);
    bool good = !control->bad;
    if (!display) {
        good = good && length <= PRINTER_BUFFER && !printout_busy(&control->printer);
        if (good)
            print1053(&control->printer, &control->station.installation->code_page, text, length);
    } else if (control->command != COMMAND_2848_WRITE_LINE) {
        display2260_write(display, text, length);
    } else if (length && display2260_address_line(display, FIRST_LINE_ADDRESS + to_ascii(text[0]) - '0')) {
        display2260_write(display, text + 1, length - 1);
    } else {
        good = false;
    }
    answer(control, good ? ACK : NAK, AWAITING_TEXT);
}

static void receive(Station *station, uint8_t character)
{
    Control *control = (Control *)station;
    uint8_t ascii = character == with_even_parity(character) ? character & 0x7F : 0;
    if (control->phase == AWAITING_CHECK) {
        control->bad |= character != control->check;
        end_text(control);
    } else if (ascii == EOT || ascii == SOH) {
        control->phase = AWAITING_UNIT;
    } else if (control->phase == AWAITING_UNIT) {
        control->phase = ascii == control->address ? AWAITING_DEVICE : DESELECTED;
    } else if (control->phase == AWAITING_DEVICE) {
        take_device(control, ascii);
    } else if (control->phase == AWAITING_COMMAND) {
        take_command(control, ascii);
    } else if (control->phase == AWAITING_REPLY) {
        take_reply(control, ascii);
    } else if (control->phase == IN_TEXT) {
        take_text(control, character);
    } else if (control->phase == AWAITING_TEXT && ascii == STX) {
        begin_text(control);
    }
}

static void connection(Station *station, bool up)
{
    ((Control *)station)->phase = AWAITING_UNIT;
}

static Printout *printer(void *owner)
{
    Control *control = owner;
    return control->has_printer ? &control->printer : NULL;
}

static void init(Station *station, Settings *settings)
{
    static const Display2260Class display_class = {.printer = printer};
    Control *control = (Control *)station;
    control->address = settings_hex(settings, "address", GENERAL_POLL, FIRST_ADDRESS + station->unit);
    if (control->address < ' ')
        settings_refuse(settings, "address", "a 2848's address is an ASCII code from 20 to 7F");
    control->count = (int)settings_number(settings, "displays", 1, MOST_DISPLAYS, 1);
    control->has_printer = settings_number(settings, "printers", 0, 1, 0);
    control->displays = g_new0(Display2260, control->count);
    control->device = control->count - 1;
    control->text = g_byte_array_new();
    char name[16];
    for (int i = 0; i < control->count; i++) {
        station_name_device(station, i, name);
        display2260_init(&control->displays[i], &display_class, control, station->installation, name, settings);
    }
    station_name_device(station, control->count, name);
    printout_init(&control->printer, &station->installation->scheduler, name, "1053", NULL, NULL);
}

static void clear(Station *station)
{
    Control *control = (Control *)station;
    for (int i = 0; i < control->count; i++)
        display2260_clear(&control->displays[i]);
    g_free(control->displays);
    g_byte_array_unref(control->text);
    printout_clear(&control->printer);
}

static Terminal *terminal(Station *station, unsigned index)
{
    Control *control = (Control *)station;
    if (index < (unsigned)control->count)
        return &control->displays[index].terminal;
    return index == (unsigned)control->count && control->has_printer ? &control->printer.terminal : NULL;
}

static Port *port(Station *station, unsigned index)
{
    Control *control = (Control *)station;
    return index < (unsigned)control->count ? &control->displays[index].client.port : NULL;
}

static GVariant *save_displays(const void *owner)
{
    const Control *control = owner;
    return fields_save_each(display2260_fields, control->displays, sizeof *control->displays, control->count);
}

static bool load_displays(void *owner, GVariant *list, GError **error)
{
    Control *control = owner;
    return fields_load_each(display2260_fields, control->displays, sizeof *control->displays, control->count, list,
                            error);
}

static bool restored(Station *station, GError **error)
{
    Control *control = (Control *)station;
    for (int i = 0; i < control->count; i++)
        if (!buffer_check(&control->displays[i].buffer, error))
            return false;
    return true;
}

static const char *const phase_names[] = {"unit",  "device", "command", "deselected", "reply",
                                          "start", "text",   "check",   NULL};

static const Field control_fields[] = {
    FIELD_CUSTOM("displays", save_displays, load_displays),
    FIELD_STRUCT(Control, printer, printout_fields),
    FIELD_BOOL(Control, printer_wanted),
    FIELD_ENUM(Control, phase, phase_names),
    FIELD_NUMBER(Control, device, 0, MOST_DISPLAYS),
    FIELD_BOOL(Control, general_poll),
    FIELD_HEX(Control, command),
    FIELD_BUFFER(Control, text, MOST_TEXT),
    FIELD_HEX(Control, check),
    FIELD_BOOL(Control, bad),
    FIELD_END,
};

const StationClass station_2848 = {
    .type = "2848",
    .title = "2848 display control",
    .procedure = PROCEDURE_2848,
    .multipoint = true,
    .size = sizeof(Control),
    .fields = control_fields,
    .init = init,
    .clear = clear,
    .receive = receive,
    .connection = connection,
    .restored = restored,
    .terminal = terminal,
    .port = port,
};
