/* The names in the programs that have been assembled for a machine, for showing beside addresses. A program's names
 * count only while its code is found in storage, wherever a loader has put it. They are no part of machine state. */
#pragma once

#include "asm/program.h"

typedef struct Symbols Symbols;

Symbols *symbols_new(void);
void symbols_free(Symbols *symbols);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Symbols, symbols_free)

/* Takes the place of an earlier program of the same name. Only the latest few are kept. */
void symbols_add(Symbols *symbols, const Program *program);
/* Looks for each program in real storage. Call it before a batch of the questions below. */
void symbols_locate(Symbols *symbols, const uint8_t *storage, uint32_t size);

/* The name of exactly this address, or NULL. */
const char *symbols_label(const Symbols *symbols, uint32_t address);
/* "NAME" or "NAME+12" for an address inside a program; otherwise NULL. */
char *symbols_describe(const Symbols *symbols, uint32_t address);
/* In either case of letters. */
bool symbols_find(const Symbols *symbols, const char *name, uint32_t *address);
