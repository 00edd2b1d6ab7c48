#include "channel/installation.h"

enum { MOST_NOTICES = 100 };

void installation_notify(Installation *installation, const char *format, ...)
{
    if (installation->replaying || installation->notices.length >= MOST_NOTICES)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_queue_push_tail(&installation->notices, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void installation_mark_irreversible(Installation *installation, const MediaFile *file)
{
    if (!installation->irreversible)
        installation->irreversible = g_strdup_printf("%s was written in place", media_file_name(file));
}

void installation_flush_diskette(Installation *installation)
{
    g_autoptr(GError) error = NULL;
    if (!installation->replaying && !diskette_flush(&installation->diskette, &error))
        installation_notify(installation, "The console diskette was not saved. %s", error->message);
}
