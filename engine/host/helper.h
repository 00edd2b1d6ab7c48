/* The thread that does the engine's errands (base/errands.h) on another core. */
#pragma once

/* It serves every machine of the process until that ends. A host with one core gets none. */
void helper_start(void);
