/* Every target on its seeds, and on a seeded set of mutations of them. */
#include "fuzz/fuzz.h"
#include "machine/catalogue.h"
#include "support/rig.h"

static void mutate(GRand *random, GByteArray *input)
{
    enum { ANY_BYTE, ONE_BIT, EDGE, DIGITS, REMOVE, REPEAT, CUT_SHORT, WAYS, LONGEST_PIECE = 16 };
    static const uint8_t edges[] = {0x00, 0x01, 0x7F, 0x80, 0xFF, '\n', '\'', '(', ',', '-'};
    /* Headers are at the start, so half of all changes fall near it. */
    unsigned at = g_rand_int(random) % (g_rand_boolean(random) ? input->len : MIN(input->len, 1100));
    unsigned length = 1 + g_rand_int(random) % MIN(input->len - at, LONGEST_PIECE);
    unsigned choice = g_rand_int(random);
    switch (g_rand_int(random) % WAYS) {
    case ANY_BYTE:
        input->data[at] = choice;
        break;
    case ONE_BIT:
        input->data[at] ^= 1 << choice % 8;
        break;
    case EDGE:
        input->data[at] = edges[choice % sizeof edges];
        break;
    case DIGITS:
        memset(input->data + at, '0' + (int)(choice % 10), length);
        break;
    case REMOVE:
        g_byte_array_remove_range(input, at, length);
        break;
    case REPEAT:
        g_byte_array_set_size(input, input->len + length);
        memmove(input->data + at + length, input->data + at, input->len - at - length);
        break;
    default:
        g_byte_array_set_size(input, choice % 4 ? input->len : at);
    }
}

static unsigned setting(const char *name, unsigned usual)
{
    const char *text = g_getenv(name);
    return text ? g_ascii_strtoull(text, NULL, 10) : usual;
}

/* The input is left in the folder, where it is found if the process ends. Its copy has no slack for ASan to miss. */
static bool run_input(const Target *target, Fuzz *fuzz, const void *bytes, size_t length)
{
    g_autofree uint8_t *exact = g_memdup2(bytes, length);
    g_free(fuzz_write(fuzz, "last-input", exact, length));
    return target->run(fuzz, exact, length);
}

static void test_target(void **state)
{
    const Target *target = *state;
    Fuzz *fuzz = fuzz_new(target);
    assert_int_not_equal(fuzz->seeds->len, 0);
    for (unsigned i = 0; i < fuzz->seeds->len; i++) {
        GBytes *seed = fuzz->seeds->pdata[i];
        if (!run_input(target, fuzz, g_bytes_get_data(seed, NULL), g_bytes_get_size(seed)))
            fail_msg("seed %u was refused: see %s/last-input", i, fuzz->folder);
    }
#ifdef __x86_64__
    assert_true(target->run != run_guest || fuzz->compiled > 0);
#endif
    g_autoptr(GRand) random = g_rand_new_with_seed(setting("FUZZ_SEED", 115));
    for (unsigned i = 0; fuzz->seeds->len && i < target->mutations * setting("FUZZ_SCALE", 1); i++) {
        g_autoptr(GByteArray) input = g_bytes_unref_to_array(g_bytes_ref(fuzz->seeds->pdata[i % fuzz->seeds->len]));
        for (int changes = g_rand_int_range(random, 1, 5); changes > 0 && input->len; changes--)
            mutate(random, input);
        run_input(target, fuzz, input->data, input->len);
    }
    fuzz_free(fuzz);
}

static void test_guest_has_every_type_of_unit(void **state)
{
    g_autofree char *one = every_unit_text(false);
    g_autofree char *other = every_unit_text(true);
    for (size_t i = 0; catalogue[i]; i++) {
        g_autofree char *member = g_strdup_printf("\"type\": \"%s\"", catalogue[i]->type);
        assert_contains(strstr(one, member) ? one : other, member);
    }
}

int main(void)
{
    const struct CMUnitTest first = cmocka_unit_test(test_guest_has_every_type_of_unit);
    g_autoptr(GArray) tests = g_array_new(false, false, sizeof first);
    g_array_append_val(tests, first);
    const char *only = g_getenv("FUZZ_TARGET");
    for (const Target *target = targets; target->name; target++) {
        struct CMUnitTest test = {target->name, test_target, .initial_state = (void *)target};
        if (!only || g_str_equal(only, target->name))
            g_array_append_val(tests, test);
    }
    return _cmocka_run_group_tests("fuzz", (const struct CMUnitTest *)tests->data, tests->len, NULL, NULL);
}
