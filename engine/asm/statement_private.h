/* Source text cut into statements and their fields. Fields are in Latin-1, so that a byte is a column. */
#pragma once

#include "asm/assembler.h"

enum {
    LONGEST_SYMBOL = 63,
    UNKNOWN_CHARACTER = 0x1A, /* stands for one that Latin-1 lacks */
};

typedef struct {
    unsigned line, column;
} Place;

/* The part of an operand field that is on one line. */
typedef struct {
    unsigned offset;
    Place place;
} Piece;

typedef struct {
    const char *file;
    unsigned line;
    const char *written; /* its lines as they stand, in UTF-8 */
    bool is_comment;
    const char *label, *operation, *operands, *remarks; /* the operation is in capitals; none is NULL */
    unsigned label_column, operation_column;
    GArray *pieces;
    const char *card;  /* the line after REPRO */
    const char *fault; /* what is wrong with its form, or NULL */
    Place fault_place;
} Statement;

/* Holds every statement read for one assembly. */
typedef struct {
    GStringChunk *strings;
    GPtrArray *statements;
    GPtrArray *folders;
    size_t bytes_read;
    bool copy_runs_away; /* no more is copied, or a member that copies itself twice would take very long */
    const char *source;  /* its name: a built-in source finds the members that are beside it */
} Reader;

/* Appends the statements of a text, with each COPY followed by those of its member. */
void read_statements(Reader *reader, const char *text, const char *file, GPtrArray *statements);
void statement_free(void *statement);
/* Where a byte of the operand field was written. */
Place statement_place(const Statement *statement, unsigned offset);

typedef enum { MEMBER_MACRO, MEMBER_COPY } MemberKind;

/* The text of a member of the library, and its file's name. NULL with no error if there is none. */
char *library_read(const Reader *reader, const char *name, MemberKind kind, char **file, GError **error);
char *source_read(const char *path, GError **error);

bool is_symbol_start(char character);
/* How many characters at the start of the text make a symbol. */
size_t symbol_span(const char *text);
/* Whether the quote is that of an attribute, as in L'NAME, rather than the start of a string. */
bool is_attribute_quote(const char *text, const char *quote);
/* The comma, unmatched right parenthesis or NUL that ends the operand. NULL if a quote or parenthesis stays open. */
const char *operand_end(const char *operand);
char *to_latin1(const char *utf8);
char *from_latin1(const char *latin1);
