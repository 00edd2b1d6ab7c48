#include "base/error.h"

G_DEFINE_QUARK(model115, model115_error)

void error_set(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(MODEL115_ERROR, 0, format, arguments));
    va_end(arguments);
}
