#include "stations/print3270.h"

enum { PLATEN_WIDTH = 132 };

gunichar glyph3270(const CodePage *page, uint8_t code)
{
    if (code == CODE_DUPLICATE || code == CODE_FIELD_MARK)
        return code == CODE_DUPLICATE ? '*' : ';';
    gunichar graphic = code_page_graphic(page, code, ' ');
    /* The soft hyphen takes no room, and the no-break space is a blank. */
    return graphic == 0xAD ? '-' : g_unichar_isspace(graphic) ? ' ' : graphic;
}

static void end_line(GString *text)
{
    while (text->len && text->str[text->len - 1] == ' ')
        g_string_truncate(text, text->len - 1);
    g_string_append_c(text, '\n');
}

/* A line of nothing but nulls, attributes and hidden characters is left out. */
static void print_formatted(const DisplayBuffer *buffer, const Screen *screen, int width, GString *text)
{
    uint8_t attribute = buffer_attribute(buffer, 0);
    for (int start = 0; start < buffer_size(buffer); start += width) {
        size_t length = text->len;
        bool prints = false;
        for (int i = start; i < MIN(start + width, buffer_size(buffer)); i++) {
            if (buffer_holds_attribute(buffer, i))
                attribute = buffer->cells[i];
            else
                prints |= buffer->cells[i] != CODE_NULL && (attribute & ATTRIBUTE_DISPLAY) != ATTRIBUTE_HIDDEN;
            g_string_append_unichar(text, screen->cells[i]);
        }
        if (prints)
            end_line(text);
        else
            g_string_truncate(text, length);
    }
}

static void print_unformatted(const DisplayBuffer *buffer, const Screen *screen, GString *text)
{
    int column = 0, end = buffer_size(buffer);
    while (end && buffer->cells[end - 1] == CODE_NULL)
        end--;
    for (int i = 0; i < end && buffer->cells[i] != CODE_END_OF_MESSAGE; i++) {
        if (buffer->cells[i] == CODE_NEW_LINE || column == PLATEN_WIDTH) {
            end_line(text);
            column = 0;
        }
        if (buffer->cells[i] != CODE_NEW_LINE) {
            g_string_append_unichar(text, screen->cells[i]);
            column++;
        }
    }
    if (column)
        end_line(text);
}

char *print3270_text(const DisplayBuffer *buffer, const CodePage *page, uint8_t wcc)
{
    static const int widths[] = {0, 40, 64, 80};
    int width = widths[(wcc & WCC_PRINT_FORMAT) >> 4];
    Screen screen;
    buffer_view(buffer, page, glyph3270, &screen);
    GString *text = g_string_new(NULL);
    if (width)
        print_formatted(buffer, &screen, width, text);
    else
        print_unformatted(buffer, &screen, text);
    return g_string_free(text, false);
}
