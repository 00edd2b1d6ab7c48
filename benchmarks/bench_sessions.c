/* Times saving, restoring and stepping back, at ten moments of a recorded run: bench_sessions RECORDING */
#include "host/session.h"

enum { MOMENTS = 10, STEPS = 5 };

static void note_longest(double *longest, GTimer *timer)
{
    *longest = MAX(*longest, 1000 * g_timer_elapsed(timer, NULL));
    g_timer_start(timer);
}

static bool measure(Workstation *workstation, GError **error)
{
    double save = 0, resave = 0, restore = 0, step = 0;
    MachineTime end = machine_time(workstation_machine(workstation));
    g_autoptr(GTimer) timer = g_timer_new();
    for (int moment = MOMENTS; moment > 0; moment--) {
        if (!workstation_rewind(workstation, end / MOMENTS * moment, error))
            return false;
        g_timer_start(timer);
        if (!workstation_save(workstation, "bench.json", SAVE_PLAIN, error))
            return false;
        note_longest(moment == MOMENTS ? &save : &resave, timer);
        g_autoptr(Workstation) restored = workstation_open("bench.json", error);
        if (!restored)
            return false;
        note_longest(&restore, timer);
        for (int i = 0; i < STEPS; i++) {
            if (!workstation_step_back(workstation, 1, error))
                return false;
            note_longest(&step, timer);
        }
    }
    g_print("at worst: first save %.0f ms, later save %.0f ms, restore %.0f ms, step back %.0f ms\n", save, resave,
            restore, step);
    return true;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Workstation) workstation = workstation_open(argc > 1 ? argv[1] : "run.json", &error);
    if (workstation && measure(workstation, &error))
        return 0;
    g_printerr("%s\n", error->message);
    return 1;
}
