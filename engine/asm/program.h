/* What an assembly gives: text, symbols, what a loader needs, and what went wrong. */
#pragma once

#include "base/error.h"

#include <stdint.h>

/* Bytes that go to consecutive addresses. A later run may overlay an earlier one. */
typedef struct {
    uint32_t address, length;
    uint32_t offset;   /* in the program's `text` */
    uint16_t section;  /* its external symbol's number */
    bool instructions; /* rather than constants */
} TextRun;

typedef struct {
    const char *name;
    int32_t value;
    uint32_t length;
    bool is_address; /* in the program: not a number, nor in a dummy section */
} ProgramSymbol;

/* The values are those on an ESD card. */
typedef enum {
    EXTERNAL_SECTION = 0x00,
    EXTERNAL_ENTRY = 0x01,
    EXTERNAL_REFERENCE = 0x02,
    EXTERNAL_PRIVATE = 0x04,
    EXTERNAL_COMMON = 0x05,
    EXTERNAL_DUMMY = 0x06,
    EXTERNAL_WEAK = 0x0A,
} ExternalKind;

typedef struct {
    const char *name;
    ExternalKind kind;
    uint16_t number; /* from 1; for an entry, that of its section */
    uint32_t address, length;
    uint8_t alignment; /* of an external dummy section */
} ExternalSymbol;

/* In the order of their codes on an RLD card. */
typedef enum { RELOCATE_A, RELOCATE_V, RELOCATE_Q, RELOCATE_CXD } RelocationKind;

typedef struct {
    RelocationKind kind;
    uint16_t section, target; /* numbers of external symbols: where the constant is, and what it refers to */
    uint32_t address;
    uint8_t length;
    bool subtract;
} Relocation;

typedef struct {
    const char *file;
    unsigned line, column;
    bool is_error; /* or else a warning */
    const char *message;
    unsigned statement; /* its place in the listing */
} Diagnostic;

typedef struct {
    const char *name;
    GArray *diagnostics; /* in the order of the source */
    GByteArray *text;
    GArray *runs;           /* of TextRun */
    GArray *symbols;        /* of ProgramSymbol, in the order of their definitions */
    GArray *externals;      /* of ExternalSymbol */
    GArray *relocations;    /* of Relocation */
    GByteArray *punched;    /* cards from PUNCH and REPRO */
    uint32_t start, end;    /* of its control sections, with the storage that they reserve */
    uint32_t entry;         /* END's operand, or else `start` */
    uint16_t entry_section; /* 0 if END has no operand */
    char *listing;          /* UTF-8, with a form feed between pages; NULL unless asked for */
    GStringChunk *strings;
} Program;

Program *program_new(const char *name);
void program_free(Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)

/* Every diagnostic as "FILE:LINE:COLUMN: error: cause", one to a line. */
char *program_report(const Program *program);
/* Fails, with that report, if any of them is an error. */
bool program_check(const Program *program, GError **error);
/* The name is in capitals. NULL if there is none. */
const ProgramSymbol *program_symbol(const Program *program, const char *name);
/* Storage from `start` to `end` as the program would have it, with zeros where it sets nothing. */
GBytes *program_image(const Program *program);
