#include "base/terminal.h"

void terminal_write(Terminal *terminal, const char *text)
{
    byte_log_append(&terminal->transcript, text, strlen(text));
}

void screen_init(Screen *screen, int rows, int columns)
{
    *screen = (Screen){.rows = rows, .columns = columns, .cursor = -1};
    for (int i = 0; i < rows * columns; i++)
        screen->cells[i] = ' ';
}

char *screen_text(const Screen *screen)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < screen->rows * screen->columns; i++) {
        g_string_append_unichar(text, screen->cells[i]);
        if ((i + 1) % screen->columns == 0)
            g_string_append_c(text, '\n');
    }
    return g_string_free(text, false);
}
