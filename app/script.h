/* Scripts for `model115-cli run`: reading them, and what their commands are written with. */
#pragma once

#include "host/session.h"

typedef struct {
    Workstation *workstation;
    char *terminal; /* the name of the one that key, type, expect and screen use */
    char *folder;   /* of the script that is running, or NULL */
    size_t echoed;  /* how much of the console's transcript has been printed */
    bool mid_line;
    int64_t began; /* when the present command did, by the host's clock */
} Script;

enum { ANY_NUMBER = G_MAXINT };

typedef struct {
    const char *name;
    const char *operands; /* for messages and help */
    unsigned fewest, most;
    /* The words are those after the name. */
    bool (*run)(Script *script, const char *const *words, GError **error);
    bool needs_history;
} ScriptCommand;

/* Each ends with an entry that has no name. script.c lists them. */
extern const ScriptCommand operator_commands[];
extern const ScriptCommand terminal_commands[];
extern const ScriptCommand session_commands[];
extern const ScriptCommand debug_commands[];

/* One line of a script, checked but not yet run. */
typedef struct {
    char *place; /* "FILE:LINE" */
    char *folder;
    const ScriptCommand *command;
    GStrv words;
} ScriptLine;

GPtrArray *script_lines_new(void);
/* Adds the commands of a text. `name` is its file, or how it was given. */
bool script_parse(GPtrArray *lines, const char *text, const char *name, const char *folder, GError **error);
bool script_execute(Script *script, const ScriptLine *line, GError **error);
/* A line for each command, with its operands. */
char *script_summary(void);

Machine *script_machine(Script *script);
/* Gives an input: the verb, the first word unless that is NULL, and the rest. */
bool script_give(Script *script, const char *verb, const char *first, const char *const *rest, GError **error);
/* Prints what the console has written and the machine has to say, as far as that has not been done. Takes the Script.
 */
void script_echo(void *data);
/* A command's own output, which starts on a new line. */
void script_print(Script *script, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Runs the machine within the limits, until the command has had SECONDS of the host's (60 if NULL). Fails on a
 * time-out, saying that it was waiting for `what`. `end`, unless NULL, gets which limit was met; without it a watch's
 * hit is a failure. */
bool script_run_until(Script *script, RunLimits limits, const char *seconds, const char *what, RunEnd *end,
                      GError **error);
/* An absolute path. A file that is not in the current folder is looked for beside the script, then the machine file. */
char *script_path(Script *script, const char *name);
