/* Reads a PDF back with Poppler's pdftotext, as a peer. Without it the test skips, and says so. */
#pragma once

#include "support/rig.h"

/* Where a word stands on its page of six lines and ten columns to the inch, as "PAGE:LINE:COLUMN", all from 1. */
const char *pdf_place_of(Rig *rig, const char *name, const char *word);
