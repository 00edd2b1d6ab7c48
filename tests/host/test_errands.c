/* Errands, and the helper thread that does them. */
#include "base/errands.h"
#include "host/helper.h"
#include "support/rig.h"

#include <stdatomic.h>

enum { MANY = 5000 };

typedef struct {
    atomic_int done;
    int misplaced;
} Tally;

typedef struct {
    Tally *tally;
    int number;
} Ticket;

static void count(void *data)
{
    g_autofree Ticket *ticket = data;
    ticket->tally->misplaced += ticket->number != ticket->tally->done;
    ticket->tally->done++;
}

static void send(Tally *tally, int first, int end)
{
    for (int number = first; number < end; number++)
        errand_send(count, g_memdup2(&(Ticket){tally, number}, sizeof(Ticket)));
}

static void an_errand_is_done_at_once_unless_it_is_deferred(void **state)
{
    Tally tally = {0};
    send(&tally, 0, 1);
    assert_int_equal(tally.done, 1);
    errands_defer(true);
    send(&tally, 1, 10);
    assert_int_equal(tally.done, 1);
    errands_finish();
    assert_int_equal(tally.done, 10);
    send(&tally, 10, MANY);
    errands_defer(false);
    assert_int_equal(tally.done, MANY);
    assert_int_equal(tally.misplaced, 0);
}

static void send_another(void *tally)
{
    send(tally, 0, 1);
}

static void an_errand_may_send_another(void **state)
{
    Tally tally = {0};
    errands_defer(true);
    errand_send(send_another, &tally);
    errands_finish();
    assert_int_equal(errands_waiting(), 1);
    errands_defer(false);
    assert_int_equal(tally.done, 1);
}

static void *send_many(void *tally)
{
    send(tally, 0, MANY);
    errands_finish();
    return NULL;
}

/* The pauses let it go to sleep, or catch it before it has. */
static void the_helper_does_errands_unasked(void **state)
{
    helper_start();
    Tally tally = {0};
    for (int number = 0; number < 40; number++) {
        send(&tally, number, number + 1);
        for (int naps = 0; tally.done <= number && naps < 100000; naps++)
            g_usleep(100);
        assert_int_equal(tally.done, number + 1);
        g_usleep(100UL * number);
    }
}

static void each_thread_has_its_errands_done_in_order(void **state)
{
    helper_start();
    Tally tallies[2] = {0};
    GThread *other = g_thread_new("sender", send_many, &tallies[1]);
    send_many(&tallies[0]);
    g_thread_join(other);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(tallies[i].done, MANY);
        assert_int_equal(tallies[i].misplaced, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_errand_is_done_at_once_unless_it_is_deferred),
        cmocka_unit_test(an_errand_may_send_another),
        cmocka_unit_test(the_helper_does_errands_unasked),
        cmocka_unit_test(each_thread_has_its_errands_done_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
