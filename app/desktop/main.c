#include "application.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, LOCALE_FOLDER);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* A file that reaches its size limit is a fault to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    g_set_application_name(_("Model 115"));
    g_autoptr(Application) application = application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
