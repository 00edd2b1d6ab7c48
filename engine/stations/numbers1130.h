/* Arrays as an 1130 stores them: 16-bit integers, reals of two words or three, and the last element first. */
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef enum { ELEMENT_INTEGER, ELEMENT_REAL, ELEMENT_EXTENDED } Element1130;

/* In the enum's order; ends with NULL. */
extern const char *const element1130_names[];

size_t element1130_size(Element1130 element);
/* The values end with NULL. A real is cut short to the precision that the format has. */
bool array1130_from_words(Element1130 element, const char *const *values, GByteArray *array, GError **error);
/* The values, first to last, each after a blank. */
char *array1130_text(Element1130 element, const uint8_t *array, size_t length);
