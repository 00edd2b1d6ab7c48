/* The assembler instructions, but for those that define data or belong to the macro language. */
#include "asm/assembly_private.h"

#include <string.h>

enum { CARD_LENGTH = 80, DEEPEST_PUSH = 255, MOST_EQUATE_ROUNDS = 32 };

/* A lone comma stands for no operands, so that remarks can follow. */
static bool has_operands(const Assembly *assembly)
{
    const char *operands = assembly->step->operands;
    return *operands && strcmp(operands, ",") != 0;
}

static void refuse_label(Assembly *assembly)
{
    if (*assembly->step->label)
        report_error(assembly, assembly->step->label, "%s takes no name", assembly->step->operation_name);
}

static void show_address(Assembly *assembly, Value value)
{
    assembly->step->has_address[1] = true;
    assembly->step->addresses[1] = value_address(assembly, value);
}

static void begin_section(Assembly *assembly, ExternalKind kind, bool is_dsect)
{
    const char *name = label_name(assembly);
    if (!name && kind == EXTERNAL_SECTION)
        kind = EXTERNAL_PRIVATE;
    int index = section_named(assembly, name ? name : "", kind, is_dsect);
    section_enter(assembly, index);
    mark_location(assembly);
    const Symbol *symbol = name ? find_symbol(assembly, name) : NULL;
    if (name && !(symbol && symbol->attributes.type == 'J' && value_section(symbol->value) == index))
        define_symbol(assembly, name, assembly->step->label, value_in_section(index, 0), (Attributes){'J', 1});
}

static void directive_csect(Assembly *assembly)
{
    begin_section(assembly, EXTERNAL_SECTION, false);
}

static void directive_dsect(Assembly *assembly)
{
    begin_section(assembly, EXTERNAL_DUMMY, true);
}

static void directive_com(Assembly *assembly)
{
    begin_section(assembly, EXTERNAL_COMMON, false);
}

static bool section_started_before(const Assembly *assembly)
{
    for (unsigned i = assembly->step_index; i-- > 0;) {
        int section = ((const Step *)assembly->steps->pdata[i])->end_section;
        if (section == NO_SECTION || section_at(assembly, section)->kind != EXTERNAL_DUMMY)
            return section != NO_SECTION;
    }
    return false;
}

static void directive_start(Assembly *assembly)
{
    Scanner scanner = scan_operands(assembly);
    uint32_t origin = 0;
    if (has_operands(assembly)) {
        origin = scan_known_number(&scanner, "origin", 0, ADDRESS_LIMIT - DOUBLEWORD);
        scan_finish(&scanner);
    }
    bool first = assembly->first_section == NO_SECTION;
    if (assembly->second_pass && section_started_before(assembly))
        report_error(assembly, NULL, "START must come before any other section, instruction or constant");
    directive_csect(assembly);
    if (first)
        current_section(assembly)->origin = (origin + DOUBLEWORD - 1) & -DOUBLEWORD;
}

static void directive_using(Assembly *assembly)
{
    refuse_label(assembly);
    Scanner scanner = scan_operands(assembly);
    Value base = scan_expression(&scanner);
    if (!scanner.doubtful && base.term_count && value_section(base) == NO_SECTION)
        scan_doubt(&scanner, assembly->step->operands, "the base is not an address in one section");
    show_address(assembly, base);
    scan_expect(&scanner, ',');
    do {
        unsigned number = scan_number(&scanner, "register", 0, REGISTER_COUNT - 1);
        if (!scanner.doubtful) {
            assembly->usings.active[number] = true;
            assembly->usings.bases[number] = base;
        }
        base.number = (int32_t)((uint32_t)base.number + LARGEST_DISPLACEMENT + 1);
    } while (scan_accept(&scanner, ','));
    scan_finish(&scanner);
}

static void directive_drop(Assembly *assembly)
{
    refuse_label(assembly);
    if (!has_operands(assembly)) {
        assembly->usings = (Usings){0};
        return;
    }
    Scanner scanner = scan_operands(assembly);
    do {
        const char *start = scanner.at;
        unsigned number = scan_number(&scanner, "register", 0, REGISTER_COUNT - 1);
        if (!scanner.doubtful && !assembly->usings.active[number])
            report_warning(assembly, start, "register %u is not a base register", number);
        assembly->usings.active[number] = false;
    } while (scan_accept(&scanner, ','));
    scan_finish(&scanner);
}

static char type_from_code(const Assembly *assembly, uint8_t code)
{
    gunichar character = code_page_graphic(&assembly->code_page, code, 'U');
    return character <= UINT8_MAX ? (char)character : 'U';
}

/* False if it cannot be worked out, at least not yet. */
static bool equate(Assembly *assembly)
{
    const char *name = label_name(assembly);
    if (!*assembly->step->label)
        report_error(assembly, NULL, "EQU needs a name");
    Scanner scanner = scan_operands(assembly);
    Value value = scan_expression(&scanner);
    Attributes attributes = {'U', value.length};
    if (scan_accept(&scanner, ',') && *scanner.at != ',')
        attributes.length = scan_number(&scanner, "length attribute", 0, UINT16_MAX);
    if (scan_accept(&scanner, ','))
        attributes.type = type_from_code(assembly, scan_number(&scanner, "type attribute", 0, UINT8_MAX));
    scan_finish(&scanner);
    show_address(assembly, value);
    if (name && !scanner.doubtful)
        define_symbol(assembly, name, assembly->step->label, value, attributes);
    return !scanner.doubtful;
}

static void directive_equ(Assembly *assembly)
{
    if (!equate(assembly) && !assembly->second_pass)
        g_array_append_val(assembly->waiting_equates, assembly->step_index);
    const char *label = assembly->step->label;
    if (assembly->second_pass && !assembly->abandoned && *label && assembly->program->diagnostics->len == 0 &&
        !find_symbol(assembly, keep_name(assembly, label, strlen(label))))
        report_error(assembly, label, "the value of %s depends on too many later statements", label);
}

static bool retry_equate(Assembly *assembly, unsigned index)
{
    Step *step = assembly->steps->pdata[index];
    assembly->step = step;
    assembly->step_index = index;
    assembly->star =
        step->end_section == NO_SECTION ? (Value){0} : value_in_section(step->end_section, step->end_location);
    unsigned known = assembly->symbol_order->len;
    bool done = equate(assembly);
    if (assembly->symbol_order->len > known)
        ((Symbol *)assembly->symbol_order->pdata[known])->known_late = true;
    return done;
}

/* Each round goes through them in the other direction, so a chain in either order takes one or two. */
void resolve_waiting_equates(Assembly *assembly)
{
    assembly->muted = true;
    bool progress = true;
    for (unsigned round = 0; progress && round < MOST_EQUATE_ROUNDS; round++) {
        GArray *waiting = assembly->waiting_equates;
        assembly->waiting_equates = g_array_new(false, false, sizeof(unsigned));
        for (unsigned i = waiting->len; i-- > 0;) {
            if (!retry_equate(assembly, g_array_index(waiting, unsigned, i)))
                g_array_append_vals(assembly->waiting_equates, &g_array_index(waiting, unsigned, i), 1);
        }
        progress = assembly->waiting_equates->len < waiting->len;
        g_array_unref(waiting);
    }
    assembly->muted = false;
}

static void directive_org(Assembly *assembly)
{
    mark_location(assembly);
    define_label(assembly, (Attributes){'U', 1});
    if (!has_operands(assembly)) {
        set_location(assembly, current_section(assembly)->size);
        return;
    }
    Scanner scanner = scan_operands(assembly);
    scanner.earlier_only = true;
    Value value = scan_expression(&scanner);
    scan_finish(&scanner);
    if (!scanner.doubtful && (value_section(value) != assembly->section || value.number < 0))
        scan_doubt(&scanner, assembly->step->operands,
                   "ORG takes an address in the current section, such as its name plus a number");
    if (!scanner.doubtful)
        set_location(assembly, value.number);
    show_address(assembly, value);
}

static void directive_cnop(Assembly *assembly)
{
    static const uint8_t no_operation[] = {0x07, 0x00};
    Scanner scanner = scan_operands(assembly);
    unsigned byte = scan_known_number(&scanner, "byte", 0, 6);
    scan_expect(&scanner, ',');
    unsigned boundary = scan_known_number(&scanner, "boundary", 4, DOUBLEWORD);
    scan_finish(&scanner);
    if (!scanner.doubtful && (byte % 2 || boundary % 4 || byte >= boundary))
        scan_doubt(&scanner, assembly->step->operands, "CNOP takes an even byte within a boundary of 4 or 8");
    align(assembly, 2, true);
    mark_location(assembly);
    define_label(assembly, (Attributes){'I', 1});
    unsigned gap = scanner.doubtful ? 0 : (byte - current_section(assembly)->location) % boundary;
    for (; gap; gap -= sizeof no_operation)
        emit(assembly, no_operation, sizeof no_operation);
}

static void directive_ltorg(Assembly *assembly)
{
    align(assembly, DOUBLEWORD, false);
    mark_location(assembly);
    define_label(assembly, (Attributes){'U', 1});
    close_pool(assembly);
}

static bool is_in_control_section(const Assembly *assembly, Value value)
{
    int index = value_section(value);
    ExternalKind kind = index == NO_SECTION ? EXTERNAL_DUMMY : section_at(assembly, index)->kind;
    return kind == EXTERNAL_SECTION || kind == EXTERNAL_PRIVATE;
}

static void set_entry_point(Assembly *assembly)
{
    Scanner scanner = scan_operands(assembly);
    Value value = scan_expression(&scanner);
    scan_finish(&scanner);
    int index = value_section(value);
    bool external = index != NO_SECTION && section_at(assembly, index)->kind == EXTERNAL_REFERENCE;
    if (!scanner.doubtful && !external && !is_in_control_section(assembly, value))
        scan_doubt(&scanner, assembly->step->operands, "the entry point must be an address in a control section");
    if (scanner.doubtful || !assembly->second_pass)
        return;
    assembly->program->entry = value_address(assembly, value);
    assembly->program->entry_section = section_at(assembly, index)->number;
    show_address(assembly, value);
}

/* Literals that no LTORG has taken go at the end of the first control section. */
static void directive_end(Assembly *assembly)
{
    refuse_label(assembly);
    if (has_operands(assembly))
        set_entry_point(assembly);
    assembly->ended = true;
    if (assembly->pool >= assembly->pools->len || assembly->second_pass)
        return;
    assembly->section = assembly->first_section;
    set_location(assembly, current_section(assembly)->size);
    align(assembly, DOUBLEWORD, false);
    close_pool(assembly);
}

static void directive_entry(Assembly *assembly)
{
    Program *program = assembly->program;
    refuse_label(assembly);
    Scanner scanner = scan_operands(assembly);
    do {
        const char *start = scanner.at;
        const char *name = scan_name(&scanner);
        const Symbol *symbol = name ? find_symbol(assembly, name) : NULL;
        if (name && (!symbol || !is_in_control_section(assembly, symbol->value))) {
            scan_doubt(&scanner, start, "%s is not defined in a control section", name);
        } else if (symbol && assembly->second_pass && symbol->attributes.type != 'J') {
            ExternalSymbol entry = {g_string_chunk_insert(program->strings, name), EXTERNAL_ENTRY,
                                    section_at(assembly, value_section(symbol->value))->number,
                                    value_address(assembly, symbol->value)};
            g_array_append_val(program->externals, entry);
        }
    } while (scan_accept(&scanner, ','));
    scan_finish(&scanner);
}

static void declare_externals(Assembly *assembly, ExternalKind kind, char type)
{
    refuse_label(assembly);
    Scanner scanner = scan_operands(assembly);
    do {
        const char *start = scanner.at;
        const char *name = scan_name(&scanner);
        if (!name)
            return;
        int index = section_named(assembly, name, kind, false);
        section_at(assembly, index)->kind = kind;
        define_symbol(assembly, name, start, value_in_section(index, 0), (Attributes){type, 1});
    } while (scan_accept(&scanner, ','));
    scan_finish(&scanner);
}

static void directive_extrn(Assembly *assembly)
{
    declare_externals(assembly, EXTERNAL_REFERENCE, 'T');
}

static void directive_wxtrn(Assembly *assembly)
{
    declare_externals(assembly, EXTERNAL_WEAK, '$');
}

/* The index of the next operand among the choices, which end with NULL; -1 if it is none of them. */
static int scan_choice(Scanner *scanner, const char *const *choices)
{
    const char *start = scanner->at;
    const char *name = scan_name(scanner);
    for (int i = 0; name && choices[i]; i++) {
        if (strcmp(name, choices[i]) == 0)
            return i;
    }
    g_autofree char *all = g_strjoinv(", ", (char **)choices);
    scan_fail(scanner, start, "the operand must be one of %s", all);
    return -1;
}

static void directive_print(Assembly *assembly)
{
    static const char *const choices[] = {"ON", "OFF", "GEN", "NOGEN", "NODATA", "DATA", NULL};
    bool *options[] = {&assembly->print.off, &assembly->print.no_generated, &assembly->print.data};
    Scanner scanner = scan_operands(assembly);
    do {
        int choice = scan_choice(&scanner, choices);
        if (choice >= 0)
            *options[choice / 2] = choice % 2;
    } while (scan_accept(&scanner, ','));
    scan_finish(&scanner);
    assembly->step->print.off &= assembly->print.off;
}

static void push_or_pop(Assembly *assembly, bool push)
{
    static const char *const choices[] = {"USING", "PRINT", NULL};
    Scanner scanner = scan_operands(assembly);
    do {
        const char *start = scanner.at;
        int choice = scan_choice(&scanner, choices);
        if (choice < 0)
            return;
        GArray *stack = choice ? assembly->pushed_prints : assembly->pushed_usings;
        void *state = choice ? (void *)&assembly->print : &assembly->usings;
        size_t size = g_array_get_element_size(stack);
        if (stack->len == (push ? DEEPEST_PUSH : 0)) {
            scan_doubt(&scanner, start, push ? "PUSH is nested too deeply" : "there has been no PUSH for this POP");
        } else if (push) {
            g_array_append_vals(stack, state, 1);
        } else {
            memcpy(state, stack->data + (stack->len - 1) * size, size);
            g_array_set_size(stack, stack->len - 1);
        }
    } while (scan_accept(&scanner, ','));
    scan_finish(&scanner);
}

static void directive_push(Assembly *assembly)
{
    push_or_pop(assembly, true);
}

static void directive_pop(Assembly *assembly)
{
    push_or_pop(assembly, false);
}

static void directive_title(Assembly *assembly)
{
    const char *operands = assembly->step->operands;
    if (strlen(operands) < 2 || *operands != '\'' || !g_str_has_suffix(operands, "'"))
        report_error(assembly, operands, "TITLE takes a string in quotes");
    else
        assembly->step->action = LIST_TITLE;
}

static void directive_eject(Assembly *assembly)
{
    assembly->step->action = LIST_EJECT;
}

static void directive_space(Assembly *assembly)
{
    Scanner scanner = scan_operands(assembly);
    assembly->step->spaces = has_operands(assembly) ? scan_number(&scanner, "number of lines", 0, INT32_MAX) : 1;
    assembly->step->action = LIST_SPACE;
}

static void punch_card(Scanner *scanner)
{
    const char *start = scanner->at;
    g_autoptr(GByteArray) codes = scan_string(scanner);
    scan_finish(scanner);
    if (codes->len > CARD_LENGTH)
        scan_fail(scanner, start, "a card holds at most %d characters", CARD_LENGTH);
    while (codes->len < CARD_LENGTH)
        g_byte_array_append(codes, &(uint8_t){EBCDIC_BLANK}, 1);
    if (scanner->assembly->second_pass)
        g_byte_array_append(scanner->assembly->program->punched, codes->data, CARD_LENGTH);
}

static void directive_punch(Assembly *assembly)
{
    Scanner scanner = scan_operands(assembly);
    punch_card(&scanner);
}

static void directive_repro(Assembly *assembly)
{
    const char *card = assembly->step->model->card;
    g_autoptr(GString) quoted = g_string_new(card);
    g_string_replace(quoted, "'", "''", 0);
    g_string_replace(quoted, "&", "&&", 0);
    g_string_append_c(g_string_prepend_c(quoted, '\''), '\'');
    punch_card(&(Scanner){assembly, quoted->str});
}

/* COPY and ICTL have done their work as the source was read, and sequence numbers are not checked. */
static void directive_listed_only(Assembly *assembly)
{
    refuse_label(assembly);
}

const Operation end_operation = {directive_end};

void add_directives(Assembly *assembly)
{
    static const struct {
        const char *name;
        Operation operation;
    } directives[] = {
        {"START", {directive_start}},
        {"CSECT", {directive_csect}},
        {"DSECT", {directive_dsect}},
        {"COM", {directive_com}},
        {"DXD", {directive_dxd}},
        {"CXD", {directive_cxd}},
        {"ENTRY", {directive_entry}},
        {"EXTRN", {directive_extrn}},
        {"WXTRN", {directive_wxtrn}},
        {"USING", {directive_using}},
        {"DROP", {directive_drop}},
        {"EQU", {directive_equ}},
        {"DC", {directive_dc}},
        {"DS", {directive_ds}},
        {"CCW", {directive_ccw}},
        {"ORG", {directive_org}},
        {"CNOP", {directive_cnop}},
        {"LTORG", {directive_ltorg}},
        {"END", {directive_end}},
        {"PRINT", {directive_print}},
        {"PUSH", {directive_push}},
        {"POP", {directive_pop}},
        {"TITLE", {directive_title}},
        {"EJECT", {directive_eject}},
        {"SPACE", {directive_space}},
        {"PUNCH", {directive_punch}},
        {"REPRO", {directive_repro}},
        {"COPY", {directive_listed_only}},
        {"ICTL", {directive_listed_only}},
        {"ISEQ", {directive_listed_only}},
    };
    for (unsigned i = 0; i < G_N_ELEMENTS(directives); i++)
        g_hash_table_insert(assembly->operations, (char *)directives[i].name, (void *)&directives[i].operation);
}
