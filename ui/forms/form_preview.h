/* The form beside a carriage tape, line for line: the last page printed, as it would fall under that tape. */
#pragma once

#include "media/paper.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(FormPreview, form_preview, UI, FORM_PREVIEW, GtkWidget)

/* Takes the paper over, and shows its first page. */
void form_preview_show(FormPreview *preview, Paper *paper);
const Paper *form_preview_paper(FormPreview *preview);
