/* The mode selection display, and the table of modes. */
#include "console/mode_private.h"

enum { FIRST_ROW = 2, ROWS = 8, LEFT_COLUMN = 2, RIGHT_COLUMN = 27 };

/* The two columns of Figure 49, each ending with NULL. */
static const Mode *const modes[2][ROWS + 1] = {
    {
        &reset_mode,
        &compare_mode,
        &load_mode,
        &timer_mode,
        &check_control_mode,
        &dump_mode,
        &forms_mode,
        &line_modes_mode,
    },
    {
        &alter_mode,
        &step_mode,
        &restart_mode,
        &maintenance_mode,
        &store_status_mode,
        &usage_mode,
    },
};

static const Mode *mode_selected_by(char selector)
{
    for (size_t column = 0; column < G_N_ELEMENTS(modes); column++)
        for (const Mode *const *mode = modes[column]; *mode; mode++)
            if ((*mode)->selector == selector)
                return *mode;
    return NULL;
}

const Picture *picture_named(const char *name)
{
    for (int selector = 'A'; selector <= 'Z'; selector++) {
        const Mode *mode = mode_selected_by((char)selector);
        for (const Picture *const *picture = mode ? mode->pictures : NULL; picture && *picture; picture++)
            if (g_str_equal((*picture)->name, name))
                return *picture;
    }
    if (g_str_equal(name, inline_tests_picture.name))
        return &inline_tests_picture;
    return g_str_equal(name, selection_picture.name) ? &selection_picture : NULL;
}

static void list_modes(Console *console)
{
    for (size_t column = 0; column < G_N_ELEMENTS(modes); column++)
        for (int row = 0; modes[column][row]; row++)
            manual_print(console, FIRST_ROW + row, column ? RIGHT_COLUMN : LEFT_COLUMN, "%c %s",
                         modes[column][row]->selector, modes[column][row]->title);
}

static void begin(Console *console, const Mode *mode, const char *specification)
{
    memset(manual_notes(console), 0, MANUAL_NOTES_SIZE);
    if (mode->select)
        mode->select(console);
    else
        manual_show(console, mode->pictures[0]);
    if (*specification)
        manual_key_in(console, specification);
}

static void select_mode(Console *console)
{
    g_autofree char *text = manual_field(console, 0);
    const Mode *mode = mode_selected_by(text[0]);
    if (!*text)
        manual_refuse(console, 0, 0, INCOMPLETE_ENTRY);
    else if (!mode)
        manual_refuse(console, 0, 0, INVALID_CHARACTER);
    else if (text[1] && !mode->fast)
        manual_refuse(console, 0, 1, INVALID_CHARACTER);
    else if (mode->installed && !mode->installed(console))
        manual_refuse(console, 0, 0, NOT_INSTALLED);
    else
        begin(console, mode, text + 1);
}

const Picture selection_picture = {
    .name = "mode-selection",
    .lines = {"                    *MODE SELECTION*", [10] = "  MODE SPECIFICATION: ____________"},
    .advice = "Type a mode's letter and press ENTER, or click its line. CNCL gives the screen back to the program.",
    .enter = select_mode,
    .shown = list_modes,
    .menu = true,
};
