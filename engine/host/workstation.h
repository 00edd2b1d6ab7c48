/* A machine on this host: opened from a file, paced against the host's clock, joined to its sockets, and with its
 * history kept. A script drives one directly; a window drives one through a Runner. */
#pragma once

#include "machine/history.h"

typedef struct Workstation Workstation;

/* A machine file, a session or a Hercules configuration, told apart by content. */
Workstation *workstation_open(const char *path, GError **error);
/* The same for a machine file's text, which came from or belongs at `path`. */
Workstation *workstation_new(const char *text, const char *path, GError **error);
void workstation_free(Workstation *workstation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workstation, workstation_free)

/* Rewinding may replace the machine, so ask again each time. */
Machine *workstation_machine(Workstation *workstation);
/* The file that it was opened from. */
const char *workstation_path(const Workstation *workstation);
/* Gives the machine an input, and logs it. */
bool workstation_input(Workstation *workstation, const char *const *words, GError **error);

Speed workstation_speed(const Workstation *workstation);
void workstation_set_speed(Workstation *workstation, Speed speed);

/* Breakpoints and watchpoints: an array of Watch. Call workstation_watches_changed after editing it. */
GArray *workstation_watches(Workstation *workstation);
void workstation_watches_changed(Workstation *workstation);
/* Held, machine time stands still: at a watch's hit, or for stepping. Unlike STOP it leaves no mark on the run. */
bool workstation_held(const Workstation *workstation);
void workstation_hold(Workstation *workstation, bool held);
/* The index of the watch that caused the hold, or -1. */
int workstation_watch_hit(const Workstation *workstation);
/* Runs that many instructions, or until the machine is idle or a watch hits, and holds. */
void workstation_step(Workstation *workstation, int64_t count);

/* Runs for a millisecond or so of the host's time, paced, within the limits (whose `time` and `effort` it sets). With
 * `skip_idle`, idle time is skipped while nothing outside is connected. Gives in `rest` the microseconds for which
 * there is nothing to do, or -1 for no end. */
RunEnd workstation_advance(Workstation *workstation, RunLimits limits, bool skip_idle, int64_t *rest);
/* Adds the sockets that would end a rest, to an array of GPollFD. */
void workstation_add_polls(Workstation *workstation, GArray *polls);
/* Sleeps for such a rest, or until one of the GPollFDs is ready. */
void workstation_rest(GArray *polls, int64_t rest);
/* For scripts: advances and rests until a limit is met, or `seconds` of the host's time pass (RUN_TIME), or nothing
 * more can happen (RUN_NOTHING_LEFT). `tick` is called between slices. */
RunEnd workstation_run(Workstation *workstation, RunLimits limits, double seconds, void (*tick)(void *), void *data);

/* Rewind. A script asks for history only if it needs it; a runner always does. 0 turns it off. */
#define DEFAULT_HISTORY_BUDGET ((size_t)256 << 20)
void workstation_keep_history(Workstation *workstation, size_t budget);
/* NULL if none is kept. */
const History *workstation_history(const Workstation *workstation);
/* These leave the workstation held. What lies ahead can be reached again, until the machine runs or gets an input. */
bool workstation_rewind(Workstation *workstation, MachineTime time, GError **error);
bool workstation_step_back(Workstation *workstation, int64_t count, GError **error);
/* To just after the last store into a real address. */
bool workstation_back_to_write(Workstation *workstation, uint32_t address, GError **error);

/* Goes up whenever something happens in the machine. */
uint64_t workstation_change_count(const Workstation *workstation);
/* It has run or had an input since it was opened or saved. */
bool workstation_changed(const Workstation *workstation);
/* Lines that name the units whose `keep`-mode changes are in no file and no session; NULL if there are none. */
char *workstation_unsaved_media(Workstation *workstation);
