/* The subcommands of model115-cli. Each gets its own name as argv[0], and gives the exit status. */
#pragma once

#include <glib.h>

enum { EXIT_DONE = 0, EXIT_COMMAND_FAILED = 1, EXIT_BAD_INPUT = 2 };

/* Prints the error on standard error, and gives the status back. */
int report(const GError *error, int status);

int run_main(int argc, char **argv);
int asm_main(int argc, char **argv);
int media_main(int argc, char **argv);
int convert_main(int argc, char **argv);
int run1401_main(int argc, char **argv);
int pdf_main(int argc, char **argv);
