/* An assembly in progress. The first pass expands macros into steps, and runs each step to learn its location and
 * symbols. The second runs the same steps again, this time giving text and diagnostics. */
#pragma once

#include "asm/notation.h"
#include "asm/statement_private.h"

enum { NO_SECTION = -1, MOST_TERMS = 4, REGISTER_COUNT = 16, ADDRESS_LIMIT = 1 << 24, DOUBLEWORD = 8 };

typedef struct Assembly Assembly;
typedef struct Macro Macro;

/* A number, plus so many times the origin of each section. */
typedef struct {
    int32_t number;
    unsigned term_count;
    struct {
        int section, times;
    } terms[MOST_TERMS];
    uint32_t length; /* the length attribute of its leftmost term */
} Value;

typedef struct {
    char type;
    uint32_t length;
    int scale, integer;
} Attributes;

typedef struct {
    const char *name;
    Value value;
    Attributes attributes;
    unsigned step;      /* that defines it */
    bool known_late;    /* an EQU that had to wait for the end of the first pass */
    GArray *references; /* steps */
} Symbol;

typedef struct {
    const char *name;
    ExternalKind kind;
    bool is_dsect;
    uint16_t number; /* of its external symbol; 0 if it has none */
    uint32_t origin, location, size;
    uint8_t alignment;
} Section;

typedef struct {
    const char *text; /* after the = */
    Value address;
    Value star; /* what * meant where it was used */
    uint32_t size;
} Literal;

typedef struct {
    GPtrArray *literals;
    GHashTable *by_text;
} Pool;

/* What a statement's name field, operands and so on are to be given to. One of these is set. */
typedef struct {
    void (*directive)(Assembly *assembly);
    const Instruction *instruction;
    const ExtendedMnemonic *extended; /* with `instruction` */
    Macro *macro;
} Operation;

typedef struct {
    bool off, no_generated, data;
} PrintOptions;

typedef enum { LIST_STATEMENT, LIST_TITLE, LIST_EJECT, LIST_SPACE } ListAction;

/* One statement of the listing, with its variable symbols replaced. */
typedef struct {
    const Statement *model;
    const Statement *call; /* the macro instruction in open code that it comes from, or NULL */
    const char *macro;     /* the name of the macro that holds its model */
    const char *label, *operation_name, *operands;
    const Operation *operation; /* NULL if it is only listed */
    Literal *literal;           /* if it is one in a pool */
    int end_section;            /* where the first pass was after it */
    uint32_t end_location;

    /* For the listing. */
    PrintOptions print;
    ListAction action;
    uint32_t spaces;
    bool has_location, has_address[2];
    uint32_t location, addresses[2];
    uint32_t text_start, text_end;
} Step;

typedef struct {
    bool active[REGISTER_COUNT];
    Value bases[REGISTER_COUNT];
} Usings;

struct Assembly {
    Program *program;
    const AssemblerOptions *options;
    CodePage code_page;
    Reader reader;
    GPtrArray *owned; /* plain blocks that last as long as the assembly */
    GHashTable *operations;

    GPtrArray *steps;
    Step *step;
    unsigned step_index;
    bool second_pass;
    bool muted;     /* diagnostics are dropped: they will be given another time */
    bool ended;     /* by END */
    bool abandoned; /* at a limit */

    GHashTable *symbols;
    GPtrArray *symbol_order;
    GArray *waiting_equates; /* of step indexes */
    GPtrArray *sections;
    GHashTable *sections_by_name; /* the key is a letter for the name space, then the name */
    int section, first_section;
    uint16_t external_count;
    Value star;

    GPtrArray *pools;
    unsigned pool;
    Usings usings;
    GArray *pushed_usings, *pushed_prints;
    PrintOptions print;
};

/* A place in a field that is being parsed. After the first fault of syntax it gives no more diagnostics. */
typedef struct {
    Assembly *assembly;
    const char *at;
    bool failed;
    bool doubtful;     /* a value is not to be trusted, for a reason that has been reported */
    bool earlier_only; /* a location depends on it, so its symbols must have been defined already */
    bool in_literal;
    unsigned depth;
} Scanner;

/* assembler.c */

/* `at` points into a field of the current step; NULL means its operation. */
void report_error(Assembly *assembly, const char *at, const char *format, ...) G_GNUC_PRINTF(3, 4);
void report_warning(Assembly *assembly, const char *at, const char *format, ...) G_GNUC_PRINTF(3, 4);
void report_fault(Assembly *assembly, const Statement *statement);
const char *keep_string(Assembly *assembly, const char *text);
/* The first `length` characters, in capitals. */
const char *keep_name(Assembly *assembly, const char *text, size_t length);
void *keep_block(Assembly *assembly, const void *block, size_t size);
/* Adds a copy of the step, and gives it its first pass. */
void add_step(Assembly *assembly, const Step *step);

/* scanner.c */

Scanner scan_operands(Assembly *assembly);
void scan_fail(Scanner *scanner, const char *at, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* For a wrong value in good syntax: the scan goes on. */
void scan_doubt(Scanner *scanner, const char *at, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool scan_accept(Scanner *scanner, char character);
bool scan_expect(Scanner *scanner, char character);
void scan_finish(Scanner *scanner);
/* Bounds the nesting of parentheses. If it gives true, lower `depth` again afterwards. */
bool scan_deeper(Scanner *scanner);
/* In capitals; NULL after a fault. */
const char *scan_name(Scanner *scanner);
/* A quoted string, with doubled quotes and ampersands made single, in EBCDIC. */
GByteArray *scan_string(Scanner *scanner);
bool at_self_defining_term(const char *text);
int32_t scan_self_defining_term(Scanner *scanner);

/* expression.c */

Value scan_expression(Scanner *scanner);
/* An absolute expression in a range. Gives `minimum` if it is not one. */
int32_t scan_number(Scanner *scanner, const char *what, int32_t minimum, int32_t maximum);
/* The same, where a location depends on it. */
int32_t scan_known_number(Scanner *scanner, const char *what, int32_t minimum, int32_t maximum);
Value value_in_section(int section, uint32_t offset);
/* The section of a simply relocatable value, or NO_SECTION. */
int value_section(Value value);
int32_t value_address(const Assembly *assembly, Value value);

/* sections.c */

Section *section_at(const Assembly *assembly, int index);
/* Finds or makes it. */
int section_named(Assembly *assembly, const char *name, ExternalKind kind, bool is_dsect);
void section_enter(Assembly *assembly, int index);
uint16_t section_number(Assembly *assembly, Section *section);
/* The current section, which is private code if none has been started. */
Section *current_section(Assembly *assembly);
Value current_location(Assembly *assembly);
/* Whether text and relocations made here are kept. */
bool generating(Assembly *assembly);
void set_location(Assembly *assembly, uint64_t location);
void reserve(Assembly *assembly, uint64_t length);
void emit(Assembly *assembly, const uint8_t *bytes, uint32_t length);
void align(Assembly *assembly, unsigned boundary, bool with_zeros);
/* The step's own text starts here: sets * and the listing's location. */
void mark_location(Assembly *assembly);
void place_sections(Assembly *assembly);
void collect_externals(Assembly *assembly);

Symbol *find_symbol(const Assembly *assembly, const char *name);
void define_symbol(Assembly *assembly, const char *name, const char *at, Value value, Attributes attributes);
/* The step's label in capitals, or NULL if it has none or a bad one. */
const char *label_name(Assembly *assembly);
/* Gives the step's label, if it has one, the value of *. */
void define_label(Assembly *assembly, Attributes attributes);
void symbol_free(void *symbol);

/* operands.c */

void assemble_instruction(Assembly *assembly);
unsigned assembled_length(const Instruction *instruction);
/* D(B), or an implied address: gives the base and displacement as a halfword. */
uint16_t scan_base_displacement(Scanner *scanner);

/* constants.c */

void directive_dc(Assembly *assembly);
void directive_ds(Assembly *assembly);
void directive_dxd(Assembly *assembly);
void directive_cxd(Assembly *assembly);
void directive_ccw(Assembly *assembly);
/* Passes over one operand of DC, or of DS, and gives its size. */
uint64_t measure_constant(Scanner *scanner, bool needs_value, Attributes *attributes);
void assemble_literal(Assembly *assembly);

/* literals.c */

Value scan_literal(Scanner *scanner);
/* Adds a step for each literal that waits, and starts the next pool. */
void close_pool(Assembly *assembly);
void pool_free(void *data);

/* directives.c */

extern const Operation end_operation;

void add_directives(Assembly *assembly);
void resolve_waiting_equates(Assembly *assembly);

/* macros.c */

/* The first pass. */
void expand_source(Assembly *assembly, GPtrArray *statements);

/* listing.c */

char *make_listing(const Assembly *assembly);
