/* What the user has chosen for every machine, kept in the XDG configuration folder. Each choice is a property:
 *
 *   appearance  "system", "light" or "dark"         sound      whether the alarm is heard
 *   phosphor    "green", "amber" or "white"         toured     the first-run tour has been dismissed
 *   intensity   percent, 30 to 100                  recent     paths, the latest first
 */
#pragma once

#include <glib-object.h>

G_DECLARE_FINAL_TYPE(Preferences, preferences, UI, PREFERENCES, GObject)

/* The one instance, read from its file when first wanted and written at every change. */
Preferences *preferences_get(void);
/* Lets go of it, at shutdown. */
void preferences_release(void);
void preferences_add_recent(Preferences *preferences, const char *path);
