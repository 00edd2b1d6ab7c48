/* The desktop application: its command line, its styles, the actions of every window, and one main window. */
#pragma once

#include "main_window.h"

#define APPLICATION_ID "org.model115.Model115"

G_DECLARE_FINAL_TYPE(Application, application, UI, APPLICATION, GtkApplication)

Application *application_new(void);
/* Makes and shows it when it is first wanted. */
MainWindow *application_window(Application *application);
