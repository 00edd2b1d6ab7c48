/* model115-cli: the machine and its tools, without a window. */
#include "host/helper.h"
#include "subcommands.h"

#include <locale.h>
#include <signal.h>
#include <stdio.h>

static const struct {
    const char *name, *summary;
    int (*run)(int argc, char **argv);
} subcommands[] = {
    {"run", "Run a machine, from a script or from commands", run_main},
    {"asm", "Assemble a System/370 program", asm_main},
    {"media", "Create, describe and convert disks, tapes and decks", media_main},
    {"convert", "Turn a Hercules configuration into a machine file", convert_main},
    {"1401", "Run an IBM 1401 deck to its halt", run1401_main},
    {"pdf", "Make a PDF of a printer's text file", pdf_main},
};

int report(const GError *error, int status)
{
    fprintf(stderr, "%s\n", error->message);
    return status;
}

static int usage(FILE *to, int status)
{
    fputs("Usage: model115-cli SUBCOMMAND [ARGUMENT]...\n\n", to);
    for (size_t i = 0; i < G_N_ELEMENTS(subcommands); i++)
        fprintf(to, "  %-9s %s\n", subcommands[i].name, subcommands[i].summary);
    fputs("\nEach has its own --help. --version gives the release.\n", to);
    return status;
}

int main(int argc, char **argv)
{
    /* Whatever the locale, text is written as UTF-8. */
    setlocale(LC_CTYPE, "C.UTF-8");
    /* A file that reaches its size limit is a fault to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2)
        return usage(stderr, EXIT_BAD_INPUT);
    if (g_str_equal(argv[1], "--help") || g_str_equal(argv[1], "-h") || g_str_equal(argv[1], "help"))
        return usage(stdout, EXIT_DONE);
    if (g_str_equal(argv[1], "--version"))
        return puts("model115-cli " MODEL115_VERSION) < 0;
    for (size_t i = 0; i < G_N_ELEMENTS(subcommands); i++) {
        if (!g_str_equal(argv[1], subcommands[i].name))
            continue;
        g_autofree char *name = g_strconcat("model115-cli ", argv[1], NULL);
        g_set_prgname(name);
        helper_start();
        return subcommands[i].run(argc - 1, argv + 1);
    }
    fprintf(stderr, "\"%s\" is not a subcommand.\n", argv[1]);
    return usage(stderr, EXIT_BAD_INPUT);
}
