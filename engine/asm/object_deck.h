/* A program as 80-byte EBCDIC cards. */
#pragma once

#include "asm/program.h"

enum { OBJECT_CARD_LENGTH = 80 };

/* ESD, TXT, RLD and END cards, as IBM's linkage editors and loaders take them. */
GBytes *object_deck(const Program *program, GError **error);
/* The same behind a loader, so that program load from a reader or a tape runs it where it was assembled. References
 * between its own sections are filled in; any other external symbol is an error. */
GBytes *self_loading_deck(const Program *program, GError **error);
/* Those cards as a tape, in the format that the extension names. */
bool self_loading_tape_write(const Program *program, const char *path, GError **error);
/* Fills in those references in the program itself. */
bool program_link(Program *program, GError **error);
