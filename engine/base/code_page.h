/* EBCDIC code pages, taken from the C library's converters. */
#pragma once

#include "base/error.h"

#include <stdint.h>

enum { EBCDIC_BLANK = 0x40 };

typedef struct {
    const char *name;
    gunichar to_unicode[256];
    int16_t from_latin1[256]; /* -1 where the page lacks the character */
} CodePage;

/* "037", "500", "1047" and the national pages; ends with NULL. */
extern const char *const code_page_names[];

bool code_page_init(CodePage *page, const char *name, GError **error);
/* The character's code, or -1 if the page lacks it. */
int code_page_encode(const CodePage *page, gunichar character);
/* The character that a code shows as. Control codes show as `otherwise`. */
gunichar code_page_graphic(const CodePage *page, uint8_t code, gunichar otherwise);
/* UTF-8 for some codes, with control codes as `otherwise`. */
char *code_page_text(const CodePage *page, const uint8_t *codes, size_t length, gunichar otherwise);
