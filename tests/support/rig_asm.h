/* Test programs in assembler language. An error in one fails the test, with the assembler's diagnostics. */
#pragma once

#include "asm/assembler.h"
#include "support/rig.h"

/* Assembles the source and puts its text in storage where it was assembled: START X'800' is RIG_CODE. END may be left
 * out, and the macros of data/macros are at hand. The caller frees the program. */
Program *rig_assemble(Rig *rig, const char *source);
/* Gives the path of a new EBCDIC deck of that name, which loads itself and starts the program. */
const char *rig_assemble_deck(Rig *rig, const char *name, const char *source);
/* The value of a symbol, whose name is in capitals. */
uint32_t address_of(const Program *program, const char *name);
