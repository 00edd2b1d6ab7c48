/* A print train and the universal character set buffer that describes it: which slug, if any, a code strikes. */
#pragma once

#include "base/code_page.h"
#include "base/fields.h"

enum { UCS_LENGTH = 240 };

/* The train "any" has whatever graphics the buffer asks for, and every graphic until a buffer is loaded. */
typedef enum { TRAIN_ANY, TRAIN_AN, TRAIN_HN, TRAIN_PN } Train;
extern const char *const train_names[];

typedef struct {
    bool loaded; /* or else it is as it left the factory, and matches the train */
    bool folding;
    uint8_t codes[UCS_LENGTH];
} UcsBuffer;

extern const Field ucs_buffer_fields[];

/* What each code prints, or 0 where nothing on the train matches. Without the UCS feature, lower case prints as
 * capitals. */
void train_graphics(Train train, const UcsBuffer *buffer, bool has_ucs, const CodePage *page, gunichar graphics[256]);
