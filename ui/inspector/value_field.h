/* An entry for some bits of the machine, in hexadecimal. Enter alters them and Escape gives up; a value that does not
 * fit is refused in place. Signal: entered (guint64 value). */
#pragma once

#include "inspector/panel.h"

G_DECLARE_FINAL_TYPE(ValueField, value_field, UI, VALUE_FIELD, GtkEntry)

/* The name is the field's accessible name, and its tooltip. */
void value_field_describe(ValueField *field, const char *name, unsigned bits);
/* Leaves alone what the user is typing. The field is marked if the former value differs. */
void value_field_show(ValueField *field, uint64_t value, uint64_t former, bool editable);
