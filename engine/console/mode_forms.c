/* Mode F: printer forms, the console's side of the 1403/3203 carriage control feature. The manual names its eight
 * functions; the layout of their displays is ours. */
#include "console/mode_private.h"
#include "devices/printer/printer.h"
#include "media/carriage_library.h"

enum { FIELD_FUNCTION, FIELD_NAME, FIELD_PRINTER };
/* On the displays that take a tape. A hole has two fields. */
enum { FIELD_LINES, FIELD_PITCH, FIELD_OPTION, FIELD_FIRST_HOLE };
enum { FIELD_DIRECTION, FIELD_COPIED_NAME };

enum { FIRST_HOLE_ROW = 4, HOLE_WIDTH = 8, HOLES_TO_A_ROW = 7, KEYED_HOLES = 42, MOST_KEYED_HOLES = 166 };
enum { NAMES_TO_A_ROW = 10, NAME_WIDTH = 5 };

/* What is kept between displays. Nothing in it is trusted. */
typedef struct {
    uint16_t printer;
    char name[CARRIAGE_NAME_LENGTH];
    uint16_t holes[CARRIAGE_MOST_LINES]; /* from the earlier screens of function F */
} Notes;

G_STATIC_ASSERT(sizeof(Notes) <= MANUAL_NOTES_SIZE);

static const Picture functions_picture, instructions_picture, keyed_picture, image_picture, transfer_picture,
    delete_picture, names_picture, copy_picture;

static Notes read_notes(const Console *console)
{
    Notes notes;
    memcpy(&notes, manual_notes(console), sizeof notes);
    return notes;
}

static void write_notes(Console *console, const Notes *notes)
{
    memcpy(manual_notes(console), notes, sizeof *notes);
}

static char *chosen_name(const Console *console)
{
    Notes notes = read_notes(console);
    g_autofree char *name = g_strndup(notes.name, sizeof notes.name);
    return g_utf8_make_valid(name, -1);
}

static Diskette *diskette_of(const Console *console)
{
    return &console_installation(console)->diskette;
}

/* The feature is the 3203's, but unless the machine is strict it serves every printer. */
static Printer *printer_at(const Console *console, uint16_t address)
{
    const Installation *installation = console_installation(console);
    Printer *printer = printer_of(device_at(installation, address));
    return printer && (printer->figures.identifies || !installation->strict) ? printer : NULL;
}

static Printer *usual_printer(const Console *console)
{
    GPtrArray *devices = device_list(console_installation(console));
    Printer *found = NULL;
    for (unsigned i = 0; i < devices->len; i++) {
        Printer *printer = printer_at(console, ((Device *)devices->pdata[i])->address);
        if (printer && (!found || (printer->figures.identifies && !found->figures.identifies)))
            found = printer;
    }
    return found;
}

static bool installed(const Console *console)
{
    return usual_printer(console) != NULL;
}

static Printer *chosen_printer(Console *console)
{
    Printer *printer = printer_at(console, read_notes(console).printer);
    if (!printer)
        manual_message(console, INVALID_ADDRESS);
    return printer;
}

static void show_functions(Console *console)
{
    manual_show(console, &functions_picture);
}

static void finish(Console *console, const char *message)
{
    show_functions(console);
    manual_message(console, "%s", message);
}

/* Tapes on the screen */

static bool read_decimal(Console *console, int field, int least, int most, int *value)
{
    g_autofree char *text = manual_field(console, field);
    gint64 number = 0;
    if (!*text)
        return manual_refuse(console, field, 0, INCOMPLETE_ENTRY);
    if (!g_ascii_string_to_signed(g_strchug(text), 10, least, most, &number, NULL))
        return manual_refuse(console, field, 0, g_ascii_isdigit(*text) ? "INVALID NUMBER" : INVALID_CHARACTER);
    *value = (int)number;
    return true;
}

static void set_decimal(Console *console, int field, int digits, int value)
{
    g_autofree char *text = g_strdup_printf("%0*d", digits, value);
    manual_set_field(console, field, text);
}

static void show_tape(Console *console, const CarriageTape *tape, int places)
{
    for (int place = 0; place < places; place++)
        manual_print(console, FIRST_HOLE_ROW + place / HOLES_TO_A_ROW, 1 + place % HOLES_TO_A_ROW * HOLE_WIDTH,
                     "___-__");
    set_decimal(console, FIELD_LINES, 3, tape->lines);
    set_decimal(console, FIELD_PITCH, 1, tape->lines_per_inch);
    manual_set_field(console, FIELD_OPTION, "N");
    int field = FIELD_FIRST_HOLE;
    for (int line = 1; line <= tape->lines; line++) {
        for (int channel = 1; channel <= CARRIAGE_CHANNELS; channel++) {
            if (tape->holes[line - 1] & carriage_hole(channel) && field < FIELD_FIRST_HOLE + 2 * places) {
                set_decimal(console, field++, 3, line);
                set_decimal(console, field++, 2, channel);
            }
        }
    }
}

/* Adds the holes on the screen to those that the tape has. */
static bool read_tape(Console *console, int places, CarriageTape *tape, int *option)
{
    int lines = 0;
    int pitch = 0;
    if (!read_decimal(console, FIELD_LINES, 1, CARRIAGE_MOST_LINES, &lines) ||
        !manual_choice(console, FIELD_PITCH, "68", &pitch) || !manual_choice(console, FIELD_OPTION, "NY", option))
        return false;
    carriage_tape_set_length(tape, lines);
    tape->lines_per_inch = pitch ? 8 : 6;
    for (int field = FIELD_FIRST_HOLE; field < FIELD_FIRST_HOLE + 2 * places; field += 2) {
        int line = 0;
        int channel = 0;
        if (manual_field_empty(console, field) && manual_field_empty(console, field + 1))
            continue;
        if (!read_decimal(console, field, 1, lines, &line) ||
            !read_decimal(console, field + 1, 1, CARRIAGE_CHANNELS, &channel))
            return false;
        tape->holes[line - 1] |= carriage_hole(channel);
    }
    return true;
}

static bool load_tape(Console *console, const CarriageTape *tape)
{
    static const char *const messages[] = {
        [TAPE_NO_CHANNEL_1] = "NO CHANNEL 1",
        [TAPE_TOO_LONG] = "FORM TOO LONG",
        [TAPE_SHARED_LINE] = "TWO CHANNELS ON ONE LINE",
        [TAPE_HOLE_AT_END] = "CHANNEL ON END-OF-SHEET LINE",
    };
    Printer *printer = chosen_printer(console);
    if (!printer)
        return false;
    int line = 0;
    TapeMisfit misfit = printer_tape_misfit(&printer->figures, tape, &line);
    if (misfit != TAPE_FITS)
        return manual_refuse(console, FIELD_FIRST_HOLE, 0, messages[misfit]);
    return printer_load_tape(printer, tape, NULL);
}

static void paint_image(const Console *console, Screen *screen)
{
    g_autofree char *name = chosen_name(console);
    CarriageTape tape;
    if (!carriage_library_find(diskette_of(console), name, &tape, NULL))
        return;
    screen_print(screen, 2, 1, "NAME: %-2s  LINES: %03d  LINES PER INCH: %d", name, tape.lines, tape.lines_per_inch);
    int place = 0;
    for (int line = 1; line <= tape.lines; line++) {
        for (int channel = 1; channel <= CARRIAGE_CHANNELS && place < KEYED_HOLES; channel++) {
            if (tape.holes[line - 1] & carriage_hole(channel)) {
                screen_print(screen, FIRST_HOLE_ROW + place / HOLES_TO_A_ROW, 1 + place % HOLES_TO_A_ROW * HOLE_WIDTH,
                             "%03d-%02d", line, channel);
                place++;
            }
        }
    }
}

/* Function F */

static void show_blank_tape(Console *console, int places)
{
    const Printer *printer = printer_at(console, read_notes(console).printer);
    CarriageTape blank = {.lines = printer ? printer->paper.lines : 1,
                          .lines_per_inch = printer ? printer->paper.lines_per_inch : 6};
    show_tape(console, &blank, places);
}

static void show_keyed(Console *console)
{
    show_blank_tape(console, KEYED_HOLES);
}

static void enter_keyed(Console *console)
{
    Notes notes = read_notes(console);
    CarriageTape tape = {0};
    int more = 0;
    for (int i = 0; i < CARRIAGE_MOST_LINES; i++)
        tape.holes[i] = notes.holes[i] & (carriage_hole(CARRIAGE_CHANNELS + 1) - 1);
    if (!read_tape(console, KEYED_HOLES, &tape, &more))
        return;
    if (carriage_tape_hole_count(&tape) > MOST_KEYED_HOLES) {
        manual_message(console, "MORE THAN %d CHANNELS", MOST_KEYED_HOLES);
    } else if (more) {
        memcpy(notes.holes, tape.holes, sizeof notes.holes);
        write_notes(console, &notes);
        manual_show(console, &keyed_picture);
        set_decimal(console, FIELD_LINES, 3, tape.lines);
        set_decimal(console, FIELD_PITCH, 1, tape.lines_per_inch);
        manual_message(console, "%d SO FAR", carriage_tape_hole_count(&tape));
    } else if (load_tape(console, &tape)) {
        finish(console, "BUFFER LOADED");
    }
}

/* Functions S and A */

static void show_image(Console *console)
{
    g_autofree char *name = chosen_name(console);
    CarriageTape tape;
    if (carriage_library_find(diskette_of(console), name, &tape, NULL))
        show_tape(console, &tape, CARRIAGE_LIBRARY_HOLES);
    else
        show_blank_tape(console, CARRIAGE_LIBRARY_HOLES);
}

static void paint_name(const Console *console, Screen *screen)
{
    g_autofree char *name = chosen_name(console);
    screen_print(screen, 1, 1, "NAME: %s", name);
}

static void enter_image(Console *console)
{
    g_autofree char *name = chosen_name(console);
    CarriageTape tape = {0};
    int load = 0;
    carriage_library_find(diskette_of(console), name, &tape, NULL);
    memset(tape.holes, 0, sizeof tape.holes);
    if (!read_tape(console, CARRIAGE_LIBRARY_HOLES, &tape, &load))
        return;
    if (!carriage_tape_set_name(&tape, name, tape.title, NULL) ||
        !carriage_library_store(diskette_of(console), &tape, NULL)) {
        manual_message(console, "LIBRARY FULL");
        return;
    }
    installation_flush_diskette(console_installation(console));
    if (!load || load_tape(console, &tape))
        finish(console, load ? "STORED AND LOADED" : "IMAGE STORED");
}

/* Functions T, D and N */

static void enter_transfer(Console *console)
{
    g_autofree char *name = chosen_name(console);
    CarriageTape tape;
    if (!carriage_library_find(diskette_of(console), name, &tape, NULL))
        finish(console, "NAME NOT FOUND");
    else if (load_tape(console, &tape))
        finish(console, "BUFFER LOADED");
}

static void enter_delete(Console *console)
{
    g_autofree char *name = chosen_name(console);
    bool deleted = carriage_library_delete(diskette_of(console), name, NULL);
    installation_flush_diskette(console_installation(console));
    finish(console, deleted ? "IMAGE DELETED" : "NAME NOT FOUND");
}

static void paint_names(const Console *console, Screen *screen)
{
    g_autoptr(GArray) tapes = carriage_library_tapes(diskette_of(console));
    for (int i = 0; i < (int)tapes->len; i++)
        screen_print(screen, 2 + i / NAMES_TO_A_ROW, 4 + i % NAMES_TO_A_ROW * NAME_WIDTH, "%s",
                     g_array_index(tapes, CarriageTape, i).name);
    screen_print(screen, 8, 4, "%u OF %d", tapes->len, CARRIAGE_LIBRARY_TAPES);
}

/* Function C */

static const char *copy_images(const Diskette *from, Diskette *to, const char *name)
{
    g_autoptr(GArray) tapes = carriage_library_tapes(from);
    const char *message = "NAME NOT FOUND";
    for (unsigned i = 0; i < tapes->len; i++) {
        const CarriageTape *tape = &g_array_index(tapes, CarriageTape, i);
        if (*name && !g_str_equal(name, tape->name))
            continue;
        if (!carriage_library_store(to, tape, NULL))
            return "LIBRARY FULL";
        message = "COPIED";
    }
    return message;
}

static void enter_copy(Console *console)
{
    Installation *installation = console_installation(console);
    Printer *printer = chosen_printer(console);
    int outward = 0;
    if (!printer || !manual_choice(console, FIELD_DIRECTION, "FT", &outward))
        return;
    Diskette *other = &printer->other_diskette;
    if (!other->file.file_path) {
        manual_message(console, "NO OTHER DISKETTE");
        return;
    }
    g_autofree char *name = manual_field(console, FIELD_COPIED_NAME);
    g_autoptr(GError) error = NULL;
    finish(console, outward ? copy_images(&installation->diskette, other, name)
                            : copy_images(other, &installation->diskette, name));
    installation_flush_diskette(installation);
    if (!installation->replaying && !diskette_flush(other, &error))
        installation_notify(installation, "%s", error->message);
}

/* Function selection */

static void show_printer(Console *console)
{
    const Printer *printer = printer_at(console, read_notes(console).printer);
    printer = printer ? printer : usual_printer(console);
    g_autofree char *address = printer ? g_strdup_printf("%03X", printer->record.device.address) : g_strdup("");
    manual_set_field(console, FIELD_PRINTER, address);
}

static void enter_function(Console *console)
{
    enum { ANY_NAME, NEW_NAME, STORED_NAME };
    static const struct {
        const Picture *picture;
        int name;
    } functions[] = {
        {&instructions_picture},
        {&keyed_picture},
        {&image_picture, NEW_NAME},
        {&transfer_picture, STORED_NAME},
        {&image_picture, STORED_NAME},
        {&delete_picture, STORED_NAME},
        {&names_picture},
        {&copy_picture},
    };
    int function = 0;
    uint32_t address = 0;
    if (!manual_choice(console, FIELD_FUNCTION, "IFSTADNC", &function) || !manual_hex(console, FIELD_PRINTER, &address))
        return;
    g_autofree char *name = g_strchug(manual_field(console, FIELD_NAME));
    CarriageTape tape;
    int wanted = functions[function].name;
    bool stored = carriage_library_find(diskette_of(console), name, &tape, NULL);
    if (!printer_at(console, address)) {
        manual_refuse(console, FIELD_PRINTER, 0, INVALID_ADDRESS);
    } else if (wanted != ANY_NAME && !*name) {
        manual_refuse(console, FIELD_NAME, 0, INCOMPLETE_ENTRY);
    } else if (wanted != ANY_NAME && stored != (wanted == STORED_NAME)) {
        manual_refuse(console, FIELD_NAME, 0, stored ? "NAME IN USE" : "NAME NOT FOUND");
    } else {
        write_notes(console, &(Notes){address, {name[0], name[0] ? name[1] : '\0'}});
        manual_show(console, functions[function].picture);
    }
}

static const Picture functions_picture = {
    .name = "printer-forms",
    .lines =
        {
            "                    *PRINTER FORMS*",
            "  I INSTRUCTIONS",
            "  F FORMS CONTROL BUFFER FROM KEYBOARD",
            "  S STORE IMAGE ON DISKETTE",
            "  T TRANSFER IMAGE TO BUFFER",
            "  A ALTER/DISPLAY IMAGE",
            "  D DELETE IMAGE",
            "  N NAMES OF ALL IMAGES",
            "  C COPY IMAGES",
            "",
            "  FUNCTION: _   NAME: __   PRINTER: ___",
        },
    .advice = "Type a function's letter and, for S, T, A or D, the tape's name. Then press ENTER.",
    .enter = enter_function,
    .shown = show_printer,
    .menu = true,
};

static const Picture instructions_picture = {
    .name = "forms-instructions",
    .lines =
        {
            "                     *INSTRUCTIONS*",
            " KEY THE NUMBER OF LINES ON THE FORM, THEN EACH HOLE",
            " OF THE TAPE AS LINE-CHANNEL: 001-01 061-12.",
            " CHANNEL 1 IS REQUIRED. A BUFFER TAKES ONE CHANNEL TO",
            " A LINE, AND NONE ON THE LAST LINE.",
            " F LOADS UP TO 166 HOLES, WITHOUT THE DISKETTE.",
            " S STORES 24 UNDER A NAME. THERE IS ROOM FOR 50 NAMES.",
            " LOADING GOES TO THE TOP OF A NEW FORM, AND MAKES A",
            " 3203 SENSE AS A 1403 UNTIL A PROGRAM LOADS ITS BUFFER.",
            "",
            " PRESS ENTER TO RETURN",
        },
    .advice = "Press ENTER to return to the functions.",
    .enter = show_functions,
    .parent = &functions_picture,
};

static const Picture keyed_picture = {
    .name = "forms-buffer",
    .lines = {"                 *FORMS CONTROL BUFFER*", "", " LINES: ___  LINES PER INCH: _  MORE TO COME (Y/N): _",
              " LINE-CHANNEL:"},
    .advice = "Type the form's length, then each hole as three digits of line and two of channel, and press ENTER.",
    .enter = enter_keyed,
    .shown = show_keyed,
    .parent = &functions_picture,
};

static const Picture image_picture = {
    .name = "forms-image",
    .lines = {"                  *CONTROL TAPE IMAGE*", "", " LINES: ___  LINES PER INCH: _  LOAD BUFFER (Y/N): _",
              " LINE-CHANNEL:"},
    .advice =
        "Each hole is three digits of line and two of channel. ENTER stores the tape; MODE SEL leaves it as it was.",
    .enter = enter_image,
    .shown = show_image,
    .paint = paint_name,
    .parent = &functions_picture,
};

static const Picture transfer_picture = {
    .name = "forms-transfer",
    .lines = {"               *TRANSFER IMAGE TO BUFFER*", [3] = " LINE-CHANNEL:", [10] = " PRESS ENTER TO LOAD"},
    .advice = "ENTER loads this tape into the printer; MODE SEL goes back.",
    .enter = enter_transfer,
    .paint = paint_image,
    .parent = &functions_picture,
};

static const Picture delete_picture = {
    .name = "forms-delete",
    .lines = {"                     *DELETE IMAGE*", [3] = " LINE-CHANNEL:", [10] = " PRESS ENTER TO DELETE"},
    .advice = "ENTER deletes this tape from the diskette; MODE SEL goes back.",
    .enter = enter_delete,
    .paint = paint_image,
    .parent = &functions_picture,
};

static const Picture names_picture = {
    .name = "forms-names",
    .lines = {"                 *CONTROL TAPE IMAGES*", [10] = " PRESS ENTER TO RETURN"},
    .advice = "Press ENTER to return to the functions.",
    .enter = show_functions,
    .paint = paint_names,
    .parent = &functions_picture,
};

static const Picture copy_picture = {
    .name = "forms-copy",
    .lines = {"                     *COPY IMAGES*", "", "  F FROM THE OTHER DISKETTE",
              "  T TO THE OTHER DISKETTE", [10] = "  DIRECTION: _   NAME (BLANK FOR ALL): __"},
    .advice = "Choose the other diskette in the carriage-tape editor's menu, then type F or T and press ENTER.",
    .enter = enter_copy,
    .parent = &functions_picture,
};

const Mode forms_mode = {
    'F',
    "PRINTER FORMS",
    PICTURES(&functions_picture, &instructions_picture, &keyed_picture, &image_picture, &transfer_picture,
             &delete_picture, &names_picture, &copy_picture),
    .fast = true,
    .installed = installed,
};
