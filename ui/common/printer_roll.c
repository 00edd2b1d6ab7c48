#include "common/printer_roll.h"

#include "common/theme.h"
#include "common/widgets.h"

#include <glib/gi18n.h>

enum { WITNESS_LENGTH = 256, MOST_AT_ONCE = 1 << 19, FEWEST_LINES = 3 };

struct _PrinterRoll {
    GtkBox parent_instance;
    VteTerminal *paper;
    GtkWidget *caption;
    bool typewriter;
    size_t shown;
    char witness[WITNESS_LENGTH]; /* the last bytes shown, by which a rewound roll is told from a longer one */
    bool line_ended;              /* the line feed waits for the next line, so that no row is wasted */
};

G_DEFINE_FINAL_TYPE(PrinterRoll, printer_roll, GTK_TYPE_BOX)

static void read_witness(const ByteLog *paper, size_t end, char witness[WITNESS_LENGTH])
{
    size_t length = MIN(end, WITNESS_LENGTH);
    memset(witness, 0, WITNESS_LENGTH);
    byte_log_read(paper, end - length, witness, length);
}

static bool was_rewound(PrinterRoll *self, const ByteLog *paper)
{
    if (byte_log_length(paper) < self->shown)
        return true;
    char witness[WITNESS_LENGTH];
    read_witness(paper, self->shown, witness);
    return memcmp(witness, self->witness, sizeof witness) != 0;
}

/* No control character gets through, so a program cannot write an escape sequence. */
static void print(PrinterRoll *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) output = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (self->line_ended)
            g_string_append(output, "\r\n");
        self->line_ended = character == '\n' && !self->typewriter;
        if (character == '\n' && self->typewriter)
            g_string_append(output, "\r\n");
        if (!g_unichar_iscntrl(character))
            g_string_append_unichar(output, character);
    }
    vte_terminal_feed(self->paper, output->str, (gssize)output->len);
}

static void tear_off(PrinterRoll *self)
{
    vte_terminal_reset(self->paper, true, true);
    if (!self->typewriter)
        vte_terminal_feed(self->paper, "\033[?25l", -1); /* a printer has no cursor */
    self->line_ended = false;
}

void printer_roll_follow(PrinterRoll *roll, const ByteLog *paper)
{
    size_t length = byte_log_length(paper);
    if (was_rewound(roll, paper) || length - roll->shown > MOST_AT_ONCE) {
        tear_off(roll);
        roll->shown = length - MIN(length, MOST_AT_ONCE);
    }
    if (length > roll->shown) {
        g_autofree char *text = byte_log_text_from(paper, roll->shown);
        print(roll, text);
    }
    roll->shown = length;
    read_witness(paper, length, roll->witness);
}

VteTerminal *printer_roll_make_typewriter(PrinterRoll *roll)
{
    roll->typewriter = true;
    gtk_widget_hide(roll->caption);
    gtk_widget_set_focusable(GTK_WIDGET(roll->paper), false);
    vte_terminal_set_cursor_shape(roll->paper, VTE_CURSOR_SHAPE_UNDERLINE);
    tear_off(roll);
    return roll->paper;
}

static void copy(GtkWidget *widget, const char *action, GVariant *parameter)
{
    vte_terminal_copy_clipboard_format(UI_PRINTER_ROLL(widget)->paper, VTE_FORMAT_TEXT);
}

static void select_all(GtkWidget *widget, const char *action, GVariant *parameter)
{
    vte_terminal_select_all(UI_PRINTER_ROLL(widget)->paper);
}

static void printer_roll_css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    GTK_WIDGET_CLASS(printer_roll_parent_class)->css_changed(widget, change);
    if (!gtk_widget_get_root(widget))
        return;
    GdkRGBA ink = theme_colour(widget, "paper_fg"), ground = theme_colour(widget, "paper_bg");
    VteTerminal *paper = UI_PRINTER_ROLL(widget)->paper;
    vte_terminal_set_color_foreground(paper, &ink);
    vte_terminal_set_color_background(paper, &ground);
}

static void printer_roll_class_init(PrinterRollClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->css_changed = printer_roll_css_changed;
    g_type_ensure(VTE_TYPE_TERMINAL);
    gtk_widget_class_install_action(widget_class, "roll.copy", NULL, copy);
    gtk_widget_class_install_action(widget_class, "roll.select-all", NULL, select_all);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/printer_roll.ui");
    gtk_widget_class_bind_template_child(widget_class, PrinterRoll, paper);
    gtk_widget_class_bind_template_child(widget_class, PrinterRoll, caption);
}

static void printer_roll_init(PrinterRoll *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string(THEME_MACHINE_FONT " 12");
    vte_terminal_set_font(self->paper, font);
    vte_terminal_set_size(self->paper, 40, FEWEST_LINES);
    tear_off(self);
    add_context_menu(GTK_WIDGET(self),
                     (const char *const[]){_("_Copy"), "roll.copy", _("Select _All"), "roll.select-all", NULL});
}
