#include "room/unit_menu.h"

#include "common/tool_registry.h"
#include "common/widgets.h"

#include <glib/gi18n.h>

static bool suits(const Tool *tool, const Unit *unit)
{
    return tool->subject != TOOL_FOR_MACHINE && tool->units & UNITS(unit->class->kind);
}

static Offer first_tool(const Unit *unit, const char *const *terminals)
{
    for (const Tool *tool = tools; tool->name; tool++) {
        const char *argument = tool->subject == TOOL_FOR_UNIT ? unit->name : terminals[0];
        if (suits(tool, unit) && argument)
            return (Offer){tool->subject == TOOL_FOR_TERMINAL ? _("Open") : _(tool->label), "app.tool",
                           g_variant_new("(ss)", tool->name, argument)};
    }
    return (Offer){NULL};
}

Offer unit_offer(const Unit *unit, const char *const *terminals, bool program_loaded)
{
    if (unit_reads_cards(unit->class))
        return (Offer){_("Add Deck"), "card.mount", g_variant_new_int32(MEDIA_DEFAULT)};
    if (!unit_takes_volumes(unit->class))
        return first_tool(unit, terminals);
    if (!unit->view.loaded)
        return (Offer){_("Mount"), "card.mount", g_variant_new_int32(MEDIA_DEFAULT)};
    if (unit->class->kind == DEVICE_TAPE && program_loaded)
        return (Offer){_("Rewind"), "card.key", g_variant_new_string("rewind")};
    return (Offer){_("Load"), "card.load", NULL};
}

static void add_tools(GMenu *section, const Unit *unit, const char *const *terminals)
{
    for (const Tool *tool = tools; tool->name; tool++) {
        if (suits(tool, unit) && tool->subject == TOOL_FOR_UNIT)
            menu_append(section, _(tool->label), "app.tool", g_variant_new("(ss)", tool->name, unit->name));
        for (size_t i = 0; suits(tool, unit) && tool->subject == TOOL_FOR_TERMINAL && terminals[i]; i++) {
            g_autofree char *label = g_strjoin(" ", _(tool->label), terminals[i], NULL);
            menu_append(section, label, "app.tool", g_variant_new("(ss)", tool->name, terminals[i]));
        }
    }
}

/* A key's legend is its name in capitals, as on the unit. */
static void add_keys(GMenu *section, const Unit *unit)
{
    for (const char *const *key = unit->class->keys; *key; key++) {
        g_autofree char *legend = g_strdelimit(g_ascii_strup(*key, -1), "-_", ' ');
        menu_append(section, legend, "card.key", g_variant_new_string(*key));
    }
}

static void add_mount(GMenu *section, const char *label, MediaMode mode)
{
    menu_append(section, label, "card.mount", g_variant_new_int32(mode));
}

static void add_media(GMenu *section, const Unit *unit)
{
    if (unit_takes_volumes(unit->class)) {
        add_mount(section, _("Mount, _Keeping the File as It Is…"), MEDIA_KEEP);
        add_mount(section, _("Mount _Read-Only…"), MEDIA_READ_ONLY);
        add_mount(section, _("Mount to _Write in the File…"), MEDIA_WRITE);
        menu_append(section, unit->class->kind == DEVICE_TAPE ? _("New _Blank Tape…") : _("New _Blank Disk…"),
                    "card.blank", NULL);
    } else if (unit->class->mount) {
        add_mount(section, unit_writes_only(unit->class) ? _("_Write to a File…") : _("_Add a Deck…"), MEDIA_DEFAULT);
    }
    if (unit->class->export && (unit->view.loaded || !unit_takes_volumes(unit->class)))
        menu_append(section, _("_Export…"), "card.export", NULL);
    if (unit->class->unmount && unit->view.loaded)
        menu_append(section, unit_reads_cards(unit->class) ? _("Empty the _Hopper") : _("_Unmount"), "card.take-off",
                    g_variant_new_string("unmount"));
}

GMenuModel *unit_menu_new(const Unit *unit, const char *const *terminals)
{
    GMenu *menu = g_menu_new();
    add_tools(menu_add_section(menu, NULL), unit, terminals);
    if (unit->class->keys && unit->class->keys[0])
        add_keys(menu_add_section(menu, _("Keys on the unit")), unit);
    add_media(menu_add_section(menu, NULL), unit);
    GMenu *last = menu_add_section(menu, NULL);
    if (unit_reads_cards(unit->class) || unit_takes_volumes(unit->class))
        menu_append(last, _("_Load a Program from Here"), "card.load", NULL);
    menu_append(last, _("Remove the _Device"), "card.take-off", g_variant_new_string("detach"));
    return G_MENU_MODEL(menu);
}
