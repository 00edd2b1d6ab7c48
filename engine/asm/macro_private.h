/* The macro language: definitions, variable symbols and conditional assembly. */
#pragma once

#include "asm/assembly_private.h"

enum { LONGEST_TEXT = 4064, LARGEST_DIMENSION = 32767 };

struct Macro {
    const Statement *prototype;   /* NULL for open code */
    GPtrArray *body;              /* of Statement */
    GHashTable *sequence_symbols; /* to an index in the body */
};

typedef struct {
    int32_t number;
    char *text;
} Element;

typedef struct {
    char type;          /* A, B or C for a SET symbol; P for a parameter or system variable */
    unsigned dimension; /* 0 if it takes no subscript */
    GArray *elements;   /* as far as they have been set */
} Variable;

/* Open code, or one call of a macro. */
typedef struct {
    const Macro *macro;
    unsigned next;
    GHashTable *variables; /* by name, without the ampersand */
    GPtrArray *syslist;    /* the name field, then the positional operands; NULL in open code */
    int32_t branches_left;
    bool finished;
} Frame;

typedef struct {
    Assembly *assembly;
    Frame *frame;
    unsigned depth;
    const Statement *call; /* in open code */
    GHashTable *globals;
    GPtrArray *macros;
    GHashTable *missing;   /* names that the library lacks */
    GHashTable *lookahead; /* statements of open code, by label */
    GStringChunk *scratch; /* lasts for one statement */
    Step current;
    unsigned call_count;
    uint64_t work;
} Expander;

/* variables.c */

GHashTable *variable_table_new(void);
Variable *variable_declare(GHashTable *table, const char *name, char type, unsigned dimension);
void variable_share(GHashTable *table, const char *name, Variable *variable);
void parameter_declare(GHashTable *table, const char *name, const char *value);
/* Counted from 0. */
Element *variable_element(Variable *variable, unsigned index);

/* What a variable symbol, with its subscripts, stands for. */
typedef struct {
    bool is_number;
    int32_t number;
    const char *text;
    int32_t count; /* its number attribute */
} Reference;

/* At an ampersand. */
Reference scan_reference(Expander *expander, Scanner *scanner);
/* Appends what the ampersand stands for in a model statement or string, and passes over it. */
void substitute_one(Expander *expander, Scanner *scanner, GString *text);
/* The field with its variable symbols replaced: the same pointer if it has none, and NULL after a fault. */
const char *substitute(Expander *expander, const char *field);
/* The operands between commas. NULL if quotes or parentheses do not balance. */
GPtrArray *split_operands(const char *text);

/* conditions.c */

int32_t scan_arithmetic(Expander *expander, Scanner *scanner);
const char *scan_characters(Expander *expander, Scanner *scanner);

/* conditional.c */

/* Does the current step if it is a statement of conditional assembly, and says whether it was. */
bool run_conditional(Expander *expander);
