/* Message switching and remote job entry, on the starter machine's own lines. */
#include "asm/object_deck.h"
#include "support/rig_starter.h"

#define BATCH "036.0.0"

static const char *const displays[] = {"0C0", "030.0.0", "030.0.1", "020.0.0", "020.0.1", NULL};

static Rig *start(void **state)
{
    Rig *rig = *state;
    rig_load_starter(rig, "{'address': '020', 'type': 'start-stop', 'stations': [{'type': '2848', 'displays': 2}]},"
                          "{'address': '030', 'type': 'bsc', 'stations': [{'type': '3271', 'displays': 2}]},"
                          "{'address': '036', 'type': 'bsc', 'stations': [{'type': '2780'}]},"
                          "{'address': '0C0', 'type': '3277'}, {'address': '00C', 'type': '2540R'}");
    for (const char *const *display = displays; *display; display++)
        rig_expect(rig, *display, "SEND A TERMINAL A MESSAGE");
    return rig;
}

static void submit(Rig *rig, const char *cards)
{
    rig_input(rig, "mount", "036", rig_write_text(rig, "job.txt", cards));
}

static void submit_blank_cards(Rig *rig, size_t count)
{
    g_autofree char *blanks = g_strnfill(count, '\n'), *cards = g_strconcat("LIST\n", blanks, NULL);
    submit(rig, cards);
}

static void submit_program(Rig *rig, const char *source)
{
    g_autoptr(Program) program = assemble(source, "source", NULL);
    g_autoptr(GBytes) deck = object_deck(program, NULL);
    rig_input(rig, "mount", "036", rig_write(rig, "job.deck", g_bytes_get_data(deck, NULL), g_bytes_get_size(deck)));
}

static void send_message(Rig *rig, const char *from, const char *to, const char *text, const char *answer)
{
    g_autofree char *line = g_strdup_printf("msg %s %s", to, text);
    if (g_str_equal(from, BATCH))
        submit(rig, line);
    else
        rig_enter_at(rig, from, line);
    rig_expect(rig, from, answer);
}

static void every_terminal_reaches_every_other_over_bad_lines(void **state)
{
    static const char *const all[] = {"0C0", "030.0.0", "030.0.1", "020.0.0", "020.0.1", BATCH, NULL};
    Rig *rig = start(state);
    for (const char *const *line = WORDS("020", "030", "036"); *line; line++)
        rig_input(rig, "unit", *line, "spoil", "both", "4");
    for (int from = 0, number = 10; all[from]; from++) {
        for (int to = 0; all[to]; to++, number++) {
            g_autofree char *text = g_strdup_printf("NUMBER %d", number);
            g_autofree char *shown = g_strdup_printf("FROM %s: %s", all[from], text);
            send_message(rig, all[from], all[to], text, "ACCEPTED FOR");
            rig_expect(rig, all[to], shown);
            rig_run_for(rig, SECONDS(10));
        }
    }
}

static void a_message_leaves_a_3270s_input_alone(void **state)
{
    Rig *rig = start(state);
    for (const char *const *to = WORDS("0C0", "030.0.1"); *to; to++) {
        rig_input(rig, "type", *to, "20");
        send_message(rig, "030.0.0", *to, "Lunch?", "ACCEPTED");
        rig_expect(rig, *to, "FROM 030.0.0: Lunch?");
        rig_enter_at(rig, *to, "03");
        rig_expect(rig, *to, "WRITE RING");
        rig_enter_at(rig, *to, "msg");
        rig_expect(rig, *to, "FROM 030.0.0: Lunch?");
    }
}

static void messages_wait_for_a_terminal_that_is_off(void **state)
{
    Rig *rig = *state;
    for (const char *const *to = WORDS("0C0", "030.0.1"); *to; to++) {
        start(state);
        rig_input(rig, "key", *to, "POWEROFF");
        for (const char *const *text = WORDS("A", "B", "C", "D"); *text; text++)
            send_message(rig, "030.0.0", *to, *text, "ACCEPTED");
        send_message(rig, "030.0.0", *to, "E", "TOO MANY MESSAGES ARE WAITING");
        rig_save_and_restore(rig);
        rig_input(rig, "key", *to, "POWERON");
        rig_expect(rig, *to, ": A\n FROM 030.0.0: B\n FROM 030.0.0: C\n FROM 030.0.0: D\n");
    }
    send_message(rig, "0C0", "030.0", "X", "THERE IS NO SUCH TERMINAL");
    send_message(rig, "0C0", "030.0.0", "", "THIS IS 0C0");
}

static void jobs_run_in_turn_and_their_output_comes_back(void **state)
{
    Rig *rig = start(state);
    g_autoptr(GString) cards = g_string_new("list\n"), listed = g_string_new("REMOTE JOB: LIST\n");
    for (int i = 1; i <= 320; i++) {
        g_string_append_printf(cards, "card %d\n", i);
        g_string_append_printf(listed, "%6d  card %d\n", i, i);
    }
    rig_input(rig, "unit", "036", "spoil", "both", "10");
    submit(rig, cards->str);
    submit_program(rig, built_in_source("samples/primes.asm"));
    rig_expect(rig, "console", "REMOTE JOB: LIST");
    rig_save_and_restore(rig);
    rig_expect(rig, BATCH, g_string_append(listed, "CARDS LISTED: 320\n")->str);
    rig_expect(rig, BATCH, "   983   991   997\nPRIMES FOUND: 168\nTHE PROGRAM HAS ENDED WITH CODE 0\n");
    submit(rig, "REPORT\n");
    rig_expect(rig, BATCH, "80 SALES ON 5 PAGES");
    submit(rig, "REPORT\nNO FIGURES\n");
    rig_expect(rig, BATCH, "BAD FIGURES: 1");
    submit(rig, "FROB\n");
    rig_expect(rig, BATCH, "THERE IS NO COMMAND FROB");
}

static void a_remote_job_waits_for_the_local_one_and_can_be_cancelled(void **state)
{
    Rig *rig = start(state);
    rig_input(rig, "mount", "00C", rig_assemble_deck(rig, "wait.deck", "P PROGRAM\n TAKE E\nE DC F'0'\n END"));
    rig_enter_at(rig, "console", "run");
    submit_program(rig, "P PROGRAM\n WTO 'ASLEEP'\n TAKE E\nE DC F'0'\n END");
    rig_run_for(rig, SECONDS(30));
    assert_null(strstr(rig_transcript_at(rig, "console"), "REMOTE JOB"));
    rig_input(rig, "key", "console", "INTRPT");
    rig_expect(rig, "console", "ASLEEP");
    rig_input(rig, "key", "console", "INTRPT");
    rig_expect(rig, BATCH, "REMOTE JOB: RUN\nASLEEP\nTHE JOB IS CANCELLED\n");
}

static void a_dropped_line_loses_no_output_and_runs_no_half_deck(void **state)
{
    Rig *rig = start(state);
    submit(rig, "VTOC\n");
    rig_expect(rig, BATCH, "REMOTE JOB");
    rig_input(rig, "unit", "036", "fault", "dropped");
    rig_enter_at(rig, "030.0.0", "2003");
    rig_expect(rig, "030.0.0", "WRITE RING");
    rig_run_for(rig, SECONDS(20));
    rig_input(rig, "unit", "036", "fault", "none");
    rig_expect(rig, BATCH, "STARTER.MONITOR");
    rig_expect(rig, BATCH, "FILES ON 160: 3");

    submit_blank_cards(rig, 100);
    rig_run_for(rig, SECONDS(5));
    rig_input(rig, "unmount", "036");
    rig_run_for(rig, SECONDS(60));
    assert_null(strstr(rig_transcript_at(rig, "console"), "JOB: LIST"));
}

static void a_job_that_overfills_the_spool_is_ended(void **state)
{
    Rig *rig = start(state);
    submit_blank_cards(rig, 5981);
    rig_run_for(rig, SECONDS(1200));
    rig_expect(rig, BATCH, "THE DECK DOES NOT FIT IN THE SPOOL");
    submit_program(rig, "P PROGRAM\nAGAIN PUTLINE 'MORE'\n B AGAIN\n END");
    rig_expect(rig, "console", "THE JOB PRINTS MORE THAN THE SPOOL HOLDS\nREADY");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_terminal_reaches_every_other_over_bad_lines),
        RIG_TEST(a_message_leaves_a_3270s_input_alone),
        RIG_TEST(messages_wait_for_a_terminal_that_is_off),
        RIG_TEST(jobs_run_in_turn_and_their_output_comes_back),
        RIG_TEST(a_remote_job_waits_for_the_local_one_and_can_be_cancelled),
        RIG_TEST(a_dropped_line_loses_no_output_and_runs_no_half_deck),
        RIG_TEST(a_job_that_overfills_the_spool_is_ended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
