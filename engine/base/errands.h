/* Work that only saves time later, such as compiling. It is done at once unless the host has a helper for it, so
 * nothing that a machine does may depend on when. One thread's errands are done in order, and one at a time. */
#pragma once

#include <stdbool.h>

typedef void (*Errand)(void *data);

void errand_send(Errand errand, void *data);
/* Returns when every errand that has been sent is done, doing them itself if need be. Not for use in an errand. */
void errands_finish(void);

/* For the helper. While errands are deferred, they wait for errands_finish. */
void errands_defer(bool deferred);
bool errands_deferred(void);
bool errands_waiting(void);
void errands_sleep_until_sent(void);
