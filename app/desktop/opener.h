/* Opens a file off the main thread, asking the user whatever it takes: whether to resume, where a missing image is,
 * whether to accept a changed one, and whether a stranger's session may write files and open sockets. */
#pragma once

#include "host/session.h"

#include <gtk/gtk.h>

typedef struct {
    const char *path; /* absolute */
    bool starter;     /* it is the starter machine */
    bool afresh;      /* do not offer to resume */
    /* Opens it in place of workstation_open, for a machine that loads its own system. May be NULL. */
    Workstation *(*launch)(GError **error);
} OpenRequest;

/* The workstation is NULL if it failed, which the user has been told, or was cancelled. `is_session` is about the
 * requested file, even if it was the automatic save that was opened. */
typedef void (*Opened)(Workstation *workstation, const OpenRequest *request, bool is_session, void *data);

/* Gives up any earlier request in the same window. */
void opener_start(GtkWidget *window, const OpenRequest *request, Opened opened, void *data);
/* After this, no callback comes. */
void opener_cancel(GtkWidget *window);
/* Where the machine that was opened from a file is saved automatically. */
char *autosave_path(const char *origin);
