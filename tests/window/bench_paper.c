/* A program prints 10,000 full pages with the paper window open; then the window is scrolled all over them. Prints the
 * time that frames take and the process's peak memory. */
#include "support/desk.h"

#include "forms/paper_view.h"
#include "support/rig_asm.h"

#include <sys/resource.h>

enum { FRAMES = 300 };

static const char listing[] = "         START X'800'\n"
                              "         BALR  12,0\n"
                              "         USING *,12\n"
                              "         LA    1,CCWS\n"
                              "         ST    1,72\n"
                              "         MVC   120(8),WAKE\n"
                              "         L     2,PAGES\n"
                              "PAGE     SIO   X'00E'\n"
                              "SLEEP    LPSW  WAIT\n"
                              "WOKEN    TM    68,X'04'\n"
                              "         BZ    SLEEP\n"
                              "         BCT   2,PAGE\n"
                              "         LPSW  DONE\n"
                              "WAIT     DC    0D'0',X'8002000000000000'\n"
                              "WAKE     DC    A(0,WOKEN)\n"
                              "DONE     DC    X'0002000000000000'\n"
                              "CCWS     DC    59A(X'09000000'+LINE,X'40000084')\n"
                              "         CCW   X'89',LINE,0,132\n"
                              "PAGES    DC    F'10000'\n"
                              "LINE     DC    6C'MVC  TOTAL(8),0(12) 47'\n";

static double thread_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void scroll(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '00C', 'type': '2540R'}, {'address': '00E', 'type': '1403'}]");
    GtkWidget *window = desk_tool(desk, "paper", "00E");
    GtkWidget *view = desk_find(window, "view");
    desk_input(desk, "mount", "00C", rig_assemble_deck(desk->rig, "listing.deck", listing));
    desk_input(desk, "load", "00C");
    desk_wait(paper_page_count(paper_view_paper(UI_PAPER_VIEW(view))) > 10000);

    GtkAdjustment *position = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view));
    double longest = 0, total = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        double start = thread_milliseconds();
        gtk_adjustment_set_value(position, gtk_adjustment_get_upper(position) * (frame * 77 % FRAMES) / FRAMES);
        desk_settle(view);
        total += thread_milliseconds() - start;
        longest = MAX(longest, thread_milliseconds() - start);
    }
    desk_screenshot("long-listing");
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    print_message("%zu MB of text; a jump takes %.1f ms of processor time, at most %.1f; peak memory %ld MB\n",
                  byte_log_length(&paper_view_paper(UI_PAPER_VIEW(view))->text) >> 20, total / FRAMES, longest,
                  usage.ru_maxrss >> 10);
    assert_in_range(usage.ru_maxrss >> 10, 0, 200);
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {DESK_TEST(scroll)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
