/* Work that only saves time later, such as compiling. It is done at once unless the host has a helper for it, so
 * nothing that a machine does may depend on when. One thread's errands are done in order, and one at a time. */
#pragma once

#include <stdbool.h>

typedef void (*Errand)(void *data);

/* It never waits for other errands, so one errand may send another. */
void errand_send(Errand errand, void *data);
/* How many have been sent and are not yet done. */
unsigned errands_waiting(void);
/* Returns when those are done, doing them itself if need be. Not for use in an errand, or under a lock that one takes.
 */
void errands_finish(void);

/* While errands are deferred, they wait for errands_finish, which is what a helper calls. */
void errands_defer(bool deferred);
bool errands_deferred(void);
void errands_sleep_until_sent(void);
