/* TOS and OS/VS1, broken off at random points, must end as they do unbroken. The run is a chain: each link is a new
 * process that restores the last one's session, runs on and saves, so every point lies on the way to the end. */
#include "bench.h"

#ifdef __SANITIZE_ADDRESS__
enum { POINTS = 8 };
#else
enum { POINTS = 100 }; /* in each system */
#endif

typedef struct {
    MachineTime time;
    int64_t instructions;
    char *digest;
    bool mid_operation;
} Point;

typedef struct {
    Workstation *workstation; /* has the unbroken run in its history */
    const char *printout;
    Point points[POINTS + 1]; /* the last is the end */
} Run;

static void no_echo(void *data)
{
}

static int compare_times(const void *a, const void *b)
{
    return (((const Point *)a)->time > ((const Point *)b)->time) -
           (((const Point *)a)->time < ((const Point *)b)->time);
}

static Point point_of(Machine *machine)
{
    Installation *installation = machine_installation(machine);
    return (Point){machine_time(machine), cpu_instructions(installation->cpu), machine_digest(machine),
                   channels_working(installation->channels)};
}

/* The points are found by rewinding, latest first. */
static void record(Rig *rig, const char *system, Run *run)
{
    rig_copy_shared_folder(rig, system);
    RUN(rig, 0, "machine.json", "-e", "set clock 8800000000000000", "-e", "save start.json", "-e", "record run.json",
        "--script", "jobs.script");
    run->printout = rig_read_text(rig, "printer.txt");
    run->workstation = workstation_open(rig_path(rig, "run.json"), NULL);
    assert_non_null(run->workstation);
    assert_int_equal(machine_installation(workstation_machine(run->workstation))->notices.length, 0);
    run->points[POINTS] = point_of(workstation_machine(run->workstation));

    g_autoptr(GRand) random = g_rand_new_with_seed(1974);
    for (int i = 0; i < POINTS; i++)
        run->points[i] = (Point){(MachineTime)(g_rand_double(random) * (double)run->points[POINTS].time)};
    qsort(run->points, POINTS, sizeof(Point), compare_times);
    for (int i = POINTS; i-- > 0;) {
        assert_true(workstation_rewind(run->workstation, run->points[i].time, NULL));
        run->points[i] = point_of(workstation_machine(run->workstation));
    }
}

/* One link, in this program run again: restores a session, and follows the inputs up to a time. */
static int run_link(const char *from, const char *inputs_file, const char *until, const char *to)
{
    g_autoptr(Workstation) workstation = workstation_open(from, NULL);
    g_autofree char *text = NULL;
    if (!workstation || !g_file_get_contents(inputs_file, &text, NULL, NULL))
        return 1;
    g_autoptr(GVariant) inputs = g_variant_parse(G_VARIANT_TYPE("a(xas)"), text, NULL, NULL, NULL);
    for (size_t i = 0; i < g_variant_n_children(inputs); i++) {
        gint64 time = 0;
        g_auto(GStrv) words = NULL;
        g_variant_get_child(inputs, i, "(x^as)", &time, &words);
        machine_run(workstation_machine(workstation), &(RunLimits){.time = time});
        workstation_input(workstation, (const char *const *)words, NULL);
    }
    machine_run(workstation_machine(workstation), &(RunLimits){.time = g_ascii_strtoll(until, NULL, 10)});
    g_autofree char *digest = machine_digest(workstation_machine(workstation));
    g_print("%s", digest);
    return !workstation_save(workstation, to, SAVE_PLAIN, NULL);
}

static void follow_chain(Rig *rig, const Run *run)
{
    const GArray *log = history_inputs(workstation_history(run->workstation));
    rig_write_text(rig, "printer.txt", "");
    for (unsigned i = 0, next = 0; i <= POINTS; i++) {
        GVariantBuilder builder = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a(xas)"));
        for (; next < log->len && g_array_index(log, HistoryInput, next).time <= run->points[i].time; next++)
            g_variant_builder_add(&builder, "(x^as)", g_array_index(log, HistoryInput, next).time,
                                  g_array_index(log, HistoryInput, next).words);
        g_autoptr(GVariant) inputs = g_variant_ref_sink(g_variant_builder_end(&builder));
        g_autofree char *text = g_variant_print(inputs, false);
        g_autofree char *until = g_strdup_printf("%" G_GINT64_FORMAT, run->points[i].time);
        g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
        g_autofree char *digest = NULL;
        int status = 0;
        const char *const *words =
            WORDS(program, i ? "link.json" : "start.json", rig_write_text(rig, "inputs", text), until, "link.json");
        assert_true(g_spawn_sync(rig->folder, (char **)words, NULL, 0, NULL, NULL, &digest, NULL, &status, NULL));
        assert_int_equal(status, 0);
        assert_string_equal(digest, run->points[i].digest);
    }
    assert_string_equal(rig_read_text(rig, "printer.txt"), run->printout);
}

/* A stretch at 1974 speed, from a point where the processor is busy, against the same stretch at full speed. */
static void compare_speeds(const Run *run)
{
    char *digests[2] = {NULL};
    for (int speed = SPEED_1974; speed <= SPEED_MAX; speed++) {
        assert_true(workstation_rewind(run->workstation, run->points[POINTS / 2].time, NULL));
        workstation_set_speed(run->workstation, speed);
        RunLimits limits = {.instructions = run->points[POINTS / 2].instructions + 20000, .stop_when_quiet = true};
        assert_int_not_equal(workstation_run(run->workstation, limits, 600, no_echo, NULL), RUN_TIME);
        digests[speed] = machine_digest(workstation_machine(run->workstation));
    }
    assert_string_equal(digests[0], digests[1]);
    g_free(digests[0]);
    g_free(digests[1]);
}

static void check(Rig *rig, const char *system)
{
    g_autofree Run *run = NULL;
    rig_shared(rig, system);
    run = g_new0(Run, 1);
    record(rig, system, run);
    follow_chain(rig, run);
    compare_speeds(run);
    int mid_operation = 0;
    for (int i = 0; i <= POINTS; i++) {
        mid_operation += run->points[i].mid_operation;
        g_free(run->points[i].digest);
    }
    assert_in_range(mid_operation, POINTS / 8, POINTS);
    workstation_free(run->workstation);
}

static void tos(void **state)
{
    check(*state, "software/tos360");
}

static void os_vs1(void **state)
{
    check(*state, "software/osvs1");
}

int main(int argc, char **argv)
{
    if (argc == 5)
        return run_link(argv[1], argv[2], argv[3], argv[4]);
    const struct CMUnitTest tests[] = {RIG_TEST(tos), RIG_TEST(os_vs1)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
