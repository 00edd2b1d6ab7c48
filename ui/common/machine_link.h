/* What a window holds of a running machine: it reads views under the lock, and changes things only by inputs and jobs.
 *
 * Signals:
 *   changed (Workstation *)  There may be something new to show. The workstation is locked while handlers run, so they
 *                            copy what they need and return. It follows an input or a job, and otherwise comes at
 *                            most 30 times a second. While the machine runs flat out it comes 7 times a second at
 *                            most, and while all is still not at all.
 *   screens-changed (Workstation *)  The same, but never put off: for what shows the user's typing.
 *   closed ()                The machine is going away. After this, locking gives NULL and requests are dropped.
 */
#pragma once

#include "host/runner.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(MachineLink, machine_link, UI, MACHINE_LINK, GObject)

/* Takes the workstation, and starts it running. */
MachineLink *machine_link_new(Workstation *workstation);
void machine_link_close(MachineLink *link);

/* For reading outside `changed`. NULL while a long job has the workstation; `changed` follows. Locks may nest. */
Workstation *machine_link_lock(MachineLink *link);
/* Only after a lock that succeeded. */
void machine_link_unlock(MachineLink *link);
/* Asks for a `changed` soon, though the machine may be still: when a window wants to show something else. */
void machine_link_refresh(MachineLink *link);

/* Comes on the main thread, and only if `origin` is still in a window. `error` is NULL on success. */
typedef void (*LinkDone)(GtkWidget *origin, const GError *error, void *data);

/* machine_link_send(link, widget, WORDS("key", "console", "START")). A refusal shows in the widget's window. */
void machine_link_send(MachineLink *link, GtkWidget *origin, const char *const *words);
/* The same, for a caller that shows the refusal itself, or goes on after success. */
void machine_link_send_then(MachineLink *link, GtkWidget *origin, const char *const *words, LinkDone done, void *data);
/* Runs a job on the machine's thread, in order with inputs. With no `done`, a failure shows in the widget's window.
 * `free_data`, unless NULL, is called in the end whatever happens. */
void machine_link_call(MachineLink *link, GtkWidget *origin, RunnerJob job, LinkDone done, void *data,
                       GDestroyNotify free_data);
/* Some input or job has yet to be answered. */
bool machine_link_busy(MachineLink *link);
