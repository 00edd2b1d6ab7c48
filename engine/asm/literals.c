/* Literal pools. The first pass gathers and places them; the second looks each literal up again. */
#include "asm/assembly_private.h"

#include <string.h>

void pool_free(void *data)
{
    Pool *pool = data;
    g_ptr_array_unref(pool->literals);
    g_hash_table_unref(pool->by_text);
    g_free(pool);
}

static Pool *open_pool(Assembly *assembly)
{
    while (assembly->pool >= assembly->pools->len) {
        Pool pool = {g_ptr_array_new_with_free_func(g_free),
                     g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
        g_ptr_array_add(assembly->pools, g_memdup2(&pool, sizeof pool));
    }
    return assembly->pools->pdata[assembly->pool];
}

/* An asterisk where a term may stand, in an address constant, is the location counter. */
static bool refers_to_location(const char *text)
{
    const char *values = strpbrk(text, "('");
    if (!values || !g_str_has_suffix(text, ")"))
        return false;
    for (const char *star = strchr(values, '*'); star; star = strchr(star + 1, '*')) {
        if (strchr("(,+-*/'", star[-1]))
            return true;
    }
    return false;
}

static Literal *pooled(Assembly *assembly, const char *text, uint32_t size)
{
    Pool *pool = open_pool(assembly);
    g_autofree char *key = g_strdup_printf("%s %u", text, refers_to_location(text) ? assembly->step_index + 1 : 0);
    Literal *literal = g_hash_table_lookup(pool->by_text, key);
    if (literal || assembly->second_pass)
        return literal;
    literal = g_new(Literal, 1);
    *literal = (Literal){keep_string(assembly, text), .star = assembly->star, .size = size};
    g_ptr_array_add(pool->literals, literal);
    g_hash_table_insert(pool->by_text, g_steal_pointer(&key), literal);
    return literal;
}

Value scan_literal(Scanner *scanner)
{
    const char *start = scanner->at++;
    const Operation *operation = scanner->assembly->step->operation;
    bool allowed = operation && (operation->instruction || operation->directive == directive_ccw);
    if (!allowed || scanner->in_literal) {
        scan_fail(scanner, start, "a literal can only be an operand of an instruction or CCW");
        return (Value){.length = 1};
    }
    Attributes attributes;
    scanner->in_literal = true;
    uint64_t size = measure_constant(scanner, true, &attributes);
    scanner->in_literal = false;
    if (size == 0 || size >= ADDRESS_LIMIT)
        scan_fail(scanner, start, size ? "the literal is larger than storage" : "a literal cannot be empty");

    g_autofree char *text = g_strndup(start + 1, scanner->at - start - 1);
    const Literal *literal = scanner->failed ? NULL : pooled(scanner->assembly, text, size);
    Value value = literal ? literal->address : (Value){0};
    scanner->doubtful |= value.term_count == 0;
    value.length = attributes.length;
    return value;
}

/* Those whose size is a multiple of eight come first, then of four, then of two, so that each is aligned. */
void close_pool(Assembly *assembly)
{
    Pool *pool = open_pool(assembly);
    assembly->pool++;
    if (assembly->second_pass)
        return;
    Step step = *assembly->step;
    for (unsigned multiple = DOUBLEWORD; multiple; multiple /= 2) {
        for (unsigned i = 0; i < pool->literals->len; i++) {
            Literal *literal = pool->literals->pdata[i];
            if (MIN(literal->size & -literal->size, DOUBLEWORD) == multiple)
                add_step(assembly,
                         &(Step){step.model, step.call, step.macro, "", "", literal->text, .literal = literal});
        }
    }
}
