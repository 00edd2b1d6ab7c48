#include "stations/printout.h"

enum { VIEW_ROWS = 14, VIEW_COLUMNS = 132 };

const Field printout_fields[] = {
    FIELD_LOG(Printout, terminal.transcript),
    FIELD_STRING(Printout, printing),
    FIELD_EVENT(Printout, done),
    FIELD_END,
};

static bool press(Terminal *terminal, const char *key, GError **error)
{
    return fail(error, "%s is a %s printer, and has no keyboard", terminal->name, terminal->model);
}

static bool type(Terminal *terminal, gunichar character, GError **error)
{
    return press(terminal, NULL, error);
}

void printout_show_paper(const Terminal *terminal, Screen *screen)
{
    screen_init(screen, VIEW_ROWS, VIEW_COLUMNS);
    size_t length = byte_log_length(&terminal->transcript), most = VIEW_ROWS * (VIEW_COLUMNS * 3 + 1);
    g_autofree char *tail = byte_log_text_from(&terminal->transcript, length - MIN(length, most));
    g_autofree char *valid = g_utf8_make_valid(tail, -1);
    g_auto(GStrv) lines = g_strsplit(valid, "\n", -1);
    int count = (int)g_strv_length(lines), first = MAX(count - VIEW_ROWS, 0);
    for (int row = 0; first + row < count; row++) {
        const char *next = lines[first + row];
        for (int column = 0; column < VIEW_COLUMNS && *next; column++, next = g_utf8_next_char(next))
            if (g_unichar_isprint(g_utf8_get_char(next)))
                screen->cells[row * VIEW_COLUMNS + column] = g_utf8_get_char(next);
        screen->cursor = row * VIEW_COLUMNS + (int)MIN(g_utf8_strlen(lines[first + row], -1), VIEW_COLUMNS - 1);
    }
}

static void view(const Terminal *terminal, Screen *screen)
{
    printout_show_paper(terminal, screen);
    screen->cursor = -1;
    screen->locked = true;
    g_strlcpy(screen->indicator, printout_busy(terminal->owner) ? "Printing." : "", sizeof screen->indicator);
}

static bool proceeds(const Terminal *terminal)
{
    return false;
}

static void finish(void *owner)
{
    Printout *printout = owner;
    g_autofree char *text = g_steal_pointer(&printout->printing);
    terminal_write(&printout->terminal, text ? text : "");
    if (printout->finished)
        printout->finished(printout->owner);
}

void printout_init(Printout *printout, Scheduler *scheduler, const char *name, const char *model,
                   void (*finished)(void *owner), void *owner)
{
    static const TerminalClass class = {.press = press, .type = type, .view = view, .proceeds = proceeds};
    *printout = (Printout){
        .terminal = {.class = &class, .owner = printout, .model = model, .typewriter = true},
        .characters_a_second = g_str_equal(model, "3286")   ? 66
                               : g_str_equal(model, "3284") ? 40
                                                            : 15,
        .finished = finished,
        .owner = owner,
    };
    g_strlcpy(printout->terminal.name, name, sizeof printout->terminal.name);
    event_init(&printout->done, scheduler, finish, printout);
}

void printout_clear(Printout *printout)
{
    event_cancel(&printout->done);
    g_clear_pointer(&printout->printing, g_free);
    byte_log_clear(&printout->terminal.transcript);
}

void printout_start(Printout *printout, const char *text)
{
    g_free(printout->printing);
    printout->printing = g_strdup(text);
    event_schedule(&printout->done, SECONDS(g_utf8_strlen(text, -1)) / printout->characters_a_second);
}
