#include "stations/computer1130.h"

#include "base/bytes.h"
#include "base/text.h"
#include "stations/contention.h"
#include "stations/numbers1130.h"
#include "stations/printout.h"

/* A message starts with its type, the data set reference number, its sequence number and the offset of its text. */
enum { AT_TYPE, AT_DATA_SET, AT_SEQUENCE, AT_OFFSET, HEADER_LENGTH };
enum { TYPE_DATA = 0x80, TYPE_RESPONSE = 0x88, TYPE_INITIALIZE = 0x94, TYPE_COMMAND = 0x98 };
enum { BIT_READY_TO_READ = 0x2000, BIT_TERMINATE = 0x1000, BIT_CLOSE = 0x0800, BIT_ASYNCHRONOUS = 0x0200 };
enum { INITIALIZE_SEQUENCE = 0x48, PASSWORD_LENGTH = 6, STATUS_TEXT_LENGTH = 4, MOST_DATA = 16384, MOST_TYPED = 1000 };

/* In the order in which they go when several are waiting. */
typedef enum {
    SEND_INITIALIZE,
    SEND_ROUTINE_ENDED,
    SEND_DATA,
    SEND_READY,
    SEND_ROUTINE_REQUEST,
    SEND_CLOSE,
    SEND_COUNT
} Send;

typedef struct {
    Station station;
    Contention link;
    Terminal console;
    GByteArray *typed; /* the command so far, in ASCII */

    uint8_t password[PASSWORD_LENGTH];
    bool linked;
    bool waiting[SEND_COUNT];
    Send sending;
    uint8_t data_set, read_sequence, write_sequence;
    uint16_t parameter;     /* for the other end's asynchronous routine */
    uint16_t read_length;   /* of our own read; 0 for none */
    uint16_t wanted_length; /* of the other end's; 0 for none */
    Element1130 read_element;
    GByteArray *written, *read; /* the last arrays out and in */
} Computer;

typedef const char *const *Words;

static void G_GNUC_PRINTF(2, 3) report(Computer *computer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    terminal_write(&computer->console, line);
    terminal_write(&computer->console, "\n");
}

static void unlink_programs(Computer *computer)
{
    computer->linked = false;
    memset(computer->waiting, false, sizeof computer->waiting);
    computer->data_set = computer->read_sequence = computer->write_sequence = 0;
    computer->read_length = computer->wanted_length = 0;
}

/* Sending */

static bool may_send(const Computer *computer, Send send)
{
    return computer->waiting[send] && (computer->linked || send == SEND_INITIALIZE) &&
           (send != SEND_DATA || computer->wanted_length);
}

static bool next_message(Station *station, GByteArray *message)
{
    static const struct {
        uint8_t type;
        uint16_t bit;
    } formats[SEND_COUNT] = {
        [SEND_INITIALIZE] = {TYPE_INITIALIZE},
        [SEND_ROUTINE_ENDED] = {TYPE_RESPONSE, BIT_ASYNCHRONOUS},
        [SEND_DATA] = {TYPE_DATA},
        [SEND_READY] = {TYPE_RESPONSE, BIT_READY_TO_READ},
        [SEND_ROUTINE_REQUEST] = {TYPE_COMMAND, BIT_ASYNCHRONOUS},
        [SEND_CLOSE] = {TYPE_COMMAND, BIT_CLOSE},
    };
    Computer *computer = (Computer *)station;
    Send send = 0;
    while (send < SEND_COUNT && !may_send(computer, send))
        send++;
    if (send == SEND_COUNT)
        return false;
    computer->sending = send;
    uint8_t sequence = send == SEND_INITIALIZE ? INITIALIZE_SEQUENCE : computer->write_sequence,
            text[STATUS_TEXT_LENGTH];
    g_byte_array_append(message, (uint8_t[]){formats[send].type, computer->data_set, sequence, HEADER_LENGTH},
                        HEADER_LENGTH);
    store_be16(text, formats[send].bit);
    store_be16(text + 2, send == SEND_READY             ? computer->read_length
                         : send == SEND_ROUTINE_REQUEST ? computer->parameter
                                                        : 0);
    if (send == SEND_INITIALIZE)
        g_byte_array_append(message, computer->password, PASSWORD_LENGTH);
    else if (send == SEND_DATA)
        g_byte_array_append(message, computer->written->data, MIN(computer->written->len, computer->wanted_length));
    else
        g_byte_array_append(message, text, sizeof text);
    return true;
}

static void message_went(Computer *computer)
{
    computer->write_sequence += computer->sending != SEND_INITIALIZE;
    if (computer->sending == SEND_INITIALIZE) {
        computer->linked = true;
        report(computer, "LINK ESTABLISHED");
    } else if (computer->sending == SEND_DATA) {
        report(computer, computer->written->len == computer->wanted_length ? "WRITE COMPLETE, STATUS 1"
                                                                           : "WRITE OF INCORRECT LENGTH, STATUS 7");
        computer->wanted_length = 0;
    } else if (computer->sending == SEND_CLOSE) {
        unlink_programs(computer);
        report(computer, "LINK ENDED");
    }
}

static void message_ended(Station *station, Outcome outcome)
{
    Computer *computer = (Computer *)station;
    /* The other program may not have started yet. */
    if (computer->sending == SEND_INITIALIZE && outcome == OUTCOME_FAILED)
        return;
    computer->waiting[computer->sending] = false;
    if (outcome == OUTCOME_SENT) {
        message_went(computer);
        return;
    }
    report(computer, computer->sending == SEND_INITIALIZE ? "PASSWORD REFUSED" : "LINE ERROR, STATUS 6");
    unlink_programs(computer);
}

/* Receiving */

static void take_data(Computer *computer, const uint8_t *data, size_t length)
{
    if (!computer->read_length)
        return;
    g_byte_array_append(g_byte_array_set_size(computer->read, 0), data, MIN(length, computer->read_length));
    g_autofree char *values = array1130_text(computer->read_element, computer->read->data, computer->read->len);
    report(computer, "%s:%s",
           length == computer->read_length ? "READ COMPLETE, STATUS 1" : "READ OF INCORRECT LENGTH, STATUS 7", values);
    computer->read_length = 0;
}

static void take_ready_to_read(Computer *computer, uint16_t length)
{
    computer->wanted_length = length;
    report(computer, "SYSTEM/370 READY TO READ %u BYTES", length);
    if (computer->read_length && !computer->waiting[SEND_DATA])
        report(computer, "BOTH SYSTEMS READY TO READ, STATUS 4");
}

static void take_status(Computer *computer, uint8_t type, uint16_t bit, uint16_t value)
{
    if (type == TYPE_RESPONSE && bit == BIT_READY_TO_READ) {
        take_ready_to_read(computer, value);
    } else if (type == TYPE_RESPONSE && bit == BIT_ASYNCHRONOUS) {
        report(computer, "SYSTEM/370 ASYNCHRONOUS ROUTINE ENDED");
    } else if (type == TYPE_COMMAND && bit == BIT_ASYNCHRONOUS) {
        report(computer, "ASYNCHRONOUS ROUTINE CALLED WITH %d", (int16_t)value);
        computer->waiting[SEND_ROUTINE_ENDED] = true;
    } else if (type == TYPE_COMMAND && (bit == BIT_TERMINATE || bit == BIT_CLOSE)) {
        report(computer, bit == BIT_CLOSE ? "LINK ENDED BY SYSTEM/370, STATUS 5" : "PROGRAM TERMINATED BY SYSTEM/370");
        unlink_programs(computer);
    } else {
        report(computer, "UNKNOWN MESSAGE IGNORED");
    }
}

static void take_message(Station *station, const uint8_t *message, size_t length)
{
    Computer *computer = (Computer *)station;
    if (!computer->linked || length < HEADER_LENGTH || message[AT_OFFSET] < HEADER_LENGTH ||
        message[AT_OFFSET] > length) {
        report(computer, "UNKNOWN MESSAGE IGNORED");
        return;
    }
    /* A message comes twice when its acknowledgement was lost. */
    if (message[AT_SEQUENCE] == (uint8_t)(computer->read_sequence - 1))
        return;
    if (message[AT_SEQUENCE] != computer->read_sequence++) {
        report(computer, "MESSAGE OUT OF SEQUENCE, STATUS 6");
        unlink_programs(computer);
        return;
    }
    const uint8_t *text = message + message[AT_OFFSET];
    length -= message[AT_OFFSET];
    computer->data_set = message[AT_DATA_SET];
    if (message[AT_TYPE] == TYPE_DATA)
        take_data(computer, text, length);
    else if (length < STATUS_TEXT_LENGTH)
        report(computer, "UNKNOWN MESSAGE IGNORED");
    else
        take_status(computer, message[AT_TYPE], load_be16(text), load_be16(text + 2));
}

/* Commands */

static bool start(Computer *computer, Words words, GError **error)
{
    uint8_t password[PASSWORD_LENGTH];
    memset(password, EBCDIC_BLANK, sizeof password);
    for (size_t i = 0; words[0][i]; i++) {
        if (i == PASSWORD_LENGTH || !g_ascii_isalnum(words[0][i]))
            return fail(error, "a password has at most %d letters and digits", PASSWORD_LENGTH);
        password[i] = code_page_encode(&computer->station.installation->code_page, g_ascii_toupper(words[0][i]));
    }
    if (computer->link.state == CONTENTION_SENDING)
        return fail(error, "a message is on the line; try again when it has gone");
    unlink_programs(computer);
    memcpy(computer->password, password, sizeof password);
    computer->waiting[SEND_INITIALIZE] = true;
    station_call(&computer->station);
    return true;
}

static bool read_array(Computer *computer, Words words, GError **error)
{
    int element = 0;
    int64_t count = 0;
    if (!text_to_choice(words[0], element1130_names, &element, error) ||
        !text_to_number(words[1], 1, MOST_DATA / (int64_t)element1130_size(element), &count, error))
        return false;
    if (computer->read_length)
        return fail(error, "the last read is not complete");
    computer->read_element = element;
    computer->read_length = count * element1130_size(element);
    computer->waiting[SEND_READY] = true;
    return true;
}

static bool queue_array(Computer *computer, const GByteArray *array, GError **error)
{
    if (computer->waiting[SEND_DATA])
        return fail(error, "the last write is not complete");
    if (!array->len || array->len > MOST_DATA)
        return fail(error, "an array has from 1 to %d words", MOST_DATA / 2);
    g_byte_array_append(g_byte_array_set_size(computer->written, 0), array->data, array->len);
    computer->waiting[SEND_DATA] = true;
    return true;
}

static bool write_array(Computer *computer, Words words, GError **error)
{
    int element = 0;
    g_autoptr(GByteArray) array = g_byte_array_new();
    return text_to_choice(words[0], element1130_names, &element, error) &&
           array1130_from_words(element, words + 1, array, error) && queue_array(computer, array, error);
}

static bool return_array(Computer *computer, Words words, GError **error)
{
    return computer->read->len ? queue_array(computer, computer->read, error) : fail(error, "no array has been read");
}

static bool interrupt(Computer *computer, Words words, GError **error)
{
    int64_t parameter = 0;
    if (!text_to_number(words[0], INT16_MIN, INT16_MAX, &parameter, error))
        return false;
    computer->parameter = (uint16_t)parameter;
    computer->waiting[SEND_ROUTINE_REQUEST] = true;
    return true;
}

static bool end(Computer *computer, Words words, GError **error)
{
    computer->waiting[SEND_CLOSE] = true;
    return true;
}

static const struct {
    const char *usage;
    unsigned least, most;
    bool (*perform)(Computer *computer, Words words, GError **error);
} commands[] = {
    {"start PASSWORD", 1, 1, start},
    {"read integers|reals|extended COUNT", 2, 2, read_array},
    {"write integers|reals|extended VALUE...", 2, UINT_MAX, write_array},
    {"return", 0, 0, return_array},
    {"interrupt NUMBER", 1, 1, interrupt},
    {"end", 0, 0, end},
};

static bool control(Station *station, Words words, GError **error)
{
    Computer *computer = (Computer *)station;
    unsigned count = g_strv_length((char **)words) - 1;
    g_autoptr(GString) usages = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        const char *usage = commands[i].usage;
        g_string_append_printf(usages, "%s%s", i ? ", " : "", usage);
        if (strlen(words[0]) != strcspn(usage, " ") || g_ascii_strncasecmp(words[0], usage, strlen(words[0])) != 0)
            continue;
        if (count < commands[i].least || count > commands[i].most)
            return fail(error, "expected: %s", usage);
        if (commands[i].perform != start && !computer->linked && !computer->waiting[SEND_INITIALIZE])
            return fail(error, "there is no link; begin with: start PASSWORD");
        if (!commands[i].perform(computer, words + 1, error))
            return false;
        contention_offer(&computer->link);
        return true;
    }
    return fail(error, "\"%s\" is not one of: %s", words[0], usages->str);
}

/* The console. A command reaches the paper when it is entered, so that reports do not break into it. */

static void run_typed_command(Computer *computer)
{
    g_autofree char *line =
        g_utf8_make_valid(computer->typed->len ? (char *)computer->typed->data : "", computer->typed->len);
    g_byte_array_set_size(computer->typed, 0);
    report(computer, "> %s", line);
    g_auto(GStrv) words = g_regex_split_simple("[ ,]+", g_strstrip(line), 0, 0);
    g_autoptr(GError) error = NULL;
    if (words[0] && !control(&computer->station, (Words)words, &error))
        report(computer, "%s", error->message);
}

static bool press(Terminal *terminal, const char *key, GError **error)
{
    Computer *computer = terminal->owner;
    if (g_str_equal(key, "ENTER"))
        run_typed_command(computer);
    else if (g_str_equal(key, "BACKSPACE"))
        g_byte_array_set_size(computer->typed, MAX(computer->typed->len, 1) - 1);
    else if (g_str_equal(key, "CNCL"))
        g_byte_array_set_size(computer->typed, 0);
    else
        return fail(error, "an 1130 has no key %s; it has ENTER BACKSPACE CNCL", key);
    return true;
}

static bool type(Terminal *terminal, gunichar character, GError **error)
{
    Computer *computer = terminal->owner;
    if (character > '~' || character < ' ')
        return fail(error, "an 1130 has no key for U+%04X", character);
    if (computer->typed->len == MOST_TYPED)
        return fail(error, "a command has at most %d characters", MOST_TYPED);
    g_byte_array_append(computer->typed, &(uint8_t){character}, 1);
    return true;
}

static void view(const Terminal *terminal, Screen *screen)
{
    const Computer *computer = terminal->owner;
    printout_show_paper(terminal, screen);
    int shown = MIN((int)computer->typed->len, 80);
    if (shown) {
        g_autofree char *typed = g_utf8_make_valid((char *)computer->typed->data + computer->typed->len - shown, shown);
        g_snprintf(screen->indicator, sizeof screen->indicator, "> %s_", typed);
    } else {
        g_strlcpy(screen->indicator,
                  computer->linked                     ? "Type a command: read, write, return, interrupt or end."
                  : computer->waiting[SEND_INITIALIZE] ? "Waiting for the program's GTNIT."
                                                       : "Type: start PASSWORD",
                  sizeof screen->indicator);
    }
}

static bool proceeds(const Terminal *terminal)
{
    return true;
}

/* The station */

static void init(Station *station, Settings *settings)
{
    static const ContentionClass link_class = {next_message, message_ended, take_message};
    static const TerminalClass console_class = {.press = press, .type = type, .view = view, .proceeds = proceeds};
    Computer *computer = (Computer *)station;
    contention_init(&computer->link, &link_class, station);
    computer->console = (Terminal){.class = &console_class, .owner = computer, .model = "1130", .typewriter = true};
    station_name_device(station, 0, computer->console.name);
    computer->typed = g_byte_array_new();
    computer->written = g_byte_array_new();
    computer->read = g_byte_array_new();
}

static void clear(Station *station)
{
    Computer *computer = (Computer *)station;
    contention_clear(&computer->link);
    byte_log_clear(&computer->console.transcript);
    g_byte_array_unref(computer->typed);
    g_byte_array_unref(computer->written);
    g_byte_array_unref(computer->read);
}

static void receive(Station *station, uint8_t character)
{
    contention_receive(&((Computer *)station)->link, character);
}

static void line_idle(Station *station)
{
    bsc_receiver_reset(&((Computer *)station)->link.receiver);
}

static void sent(Station *station)
{
    contention_sent(&((Computer *)station)->link);
}

static void connection(Station *station, bool up)
{
    Computer *computer = (Computer *)station;
    contention_connection(&computer->link, up);
    if (!up && computer->linked) {
        report(computer, "LINE DROPPED, STATUS 8");
        unlink_programs(computer);
    }
}

static Terminal *terminal(Station *station, unsigned index)
{
    return index ? NULL : &((Computer *)station)->console;
}

static const Field computer_fields[] = {
    FIELD_STRUCT(Computer, link, contention_fields),
    FIELD_LOG(Computer, console.transcript),
    FIELD_BUFFER(Computer, typed, MOST_TYPED),
    FIELD_BYTES(Computer, password),
    FIELD_BOOL(Computer, linked),
    FIELD_BOOLS(Computer, waiting),
    FIELD_NUMBER(Computer, sending, 0, SEND_COUNT - 1),
    FIELD_HEX(Computer, data_set),
    FIELD_HEX(Computer, read_sequence),
    FIELD_HEX(Computer, write_sequence),
    FIELD_HEX(Computer, parameter),
    FIELD_NUMBER(Computer, read_length, 0, MOST_DATA),
    FIELD_HEX(Computer, wanted_length),
    FIELD_ENUM(Computer, read_element, element1130_names),
    FIELD_BUFFER(Computer, written, MOST_DATA),
    FIELD_BUFFER(Computer, read, MOST_DATA),
    FIELD_END,
};

const StationClass station_1130 = {
    .type = "1130",
    .title = "1130 computer",
    .procedure = PROCEDURE_BSC,
    .size = sizeof(Computer),
    .fields = computer_fields,
    .init = init,
    .clear = clear,
    .receive = receive,
    .line_idle = line_idle,
    .connection = connection,
    .sent = sent,
    .control = control,
    .terminal = terminal,
};
