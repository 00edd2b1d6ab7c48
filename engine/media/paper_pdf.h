/* Paper as a PDF with selectable text, a sheet to a page. */
#pragma once

#include "media/paper.h"

bool paper_names_pdf(const char *path);
bool paper_write_pdf(const Paper *paper, const char *path, GError **error);
