/* A macro assembler for IBM's System/370 assembler language. docs/assembler.md describes what it takes. */
#pragma once

#include "asm/program.h"
#include "base/code_page.h"

typedef struct {
    const char *const *folders; /* searched for macros and COPY members before the built-in library; may be NULL */
    const CodePage *code_page;  /* NULL for 037 */
    const char *sysparm;        /* &SYSPARM; NULL for none */
    GDateTime *now;             /* for &SYSDATE and &SYSTIME; NULL for a fixed day */
    bool listing;
} AssemblerOptions;

/* Always gives a program: program_check says whether it is a good one. The text is UTF-8 with LF line ends, `name`
 * goes into diagnostics, and the options may be NULL. */
Program *assemble(const char *text, const char *name, const AssemblerOptions *options);
/* The same for a file, whose own folder is searched first. NULL only if it cannot be read as text. */
Program *assemble_file(const char *path, const AssemblerOptions *options, GError **error);

/* A file that is built in, by its path under data/, such as "samples/hello.asm". NULL if there is none. */
const char *built_in_source(const char *path);
/* The names of those in one folder, sorted. */
GStrv built_in_sources(const char *folder);
