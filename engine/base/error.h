/* The engine's one error domain. A message names the file, the place, the cause and, where there is one, the remedy. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define MODEL115_ERROR model115_error_quark()
GQuark model115_error_quark(void);

/* Sets the error. Always false, so that a function can end with `return fail(...)`. */
#define fail(error, ...) (error_set((error), __VA_ARGS__), false)
/* The same for a function that returns a pointer. */
#define fail_null(error, ...) (error_set((error), __VA_ARGS__), NULL)
/* Puts the place in front of an error that is already set. Always false. */
#define fail_within(error, ...) (g_prefix_error((error), __VA_ARGS__), false)

void error_set(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
