/* Temporary folders, for the tests and the fuzzing targets alike. */
#pragma once

#include <stdbool.h>

/* Removes a folder and all that is in it, without following links. */
bool remove_folder(const char *path);
