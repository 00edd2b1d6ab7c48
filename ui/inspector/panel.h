/* What the widgets of the alter/display window have in common. Each `widget` is one that is in that window. */
#pragma once

#include "common/machine_link.h"
#include "inspector/sight.h"

enum { PANEL_MARGIN = 6 };

MachineLink *panel_link(void *widget);
/* Marks the widget until panel_accept, and says why. */
void panel_refuse(void *widget, const char *reason);
void panel_accept(void *widget);
/* Refuses an alteration to a machine that is running. */
void panel_refuse_running(void *widget);
/* Reads an address or a name from an entry, or refuses it. */
bool panel_read_address(GtkWidget *entry, uint32_t *address);
/* Adds a breakpoint or watchpoint, or removes it if it is there. */
void panel_toggle_watch(void *widget, Watch watch);

/* For the views that draw their own lines of text. */
typedef struct {
    double width;
    int height;
} CharacterSize;

CharacterSize panel_character_size(void *widget);
/* The attributes may be NULL. */
void panel_draw_text(void *widget, GtkSnapshot *snapshot, double x, double y, const char *text,
                     PangoAttrList *attributes);
/* The colour is a name of the palette. */
void panel_fill(void *widget, GtkSnapshot *snapshot, const char *colour, graphene_rect_t area);
/* Makes a view focusable, and connects its handlers for keys, clicks and scrolling. Each gets the view first. */
void panel_take_input(void *widget, GCallback key_pressed, GCallback pressed, GCallback scrolled);
double panel_scrolled_lines(GtkEventControllerScroll *controller, double distance);
