/* What every part of one machine shares. */
#pragma once

#include "asm/symbols.h"
#include "base/code_page.h"
#include "cpu/cpu.h"
#include "media/diskette.h"

typedef struct {
    Scheduler scheduler;
    Storage storage;
    Cpu *cpu;
    Channels *channels;
    Diskette diskette;
    CodePage code_page;
    Model model;
    bool strict;
    Symbols *symbols; /* of the source files that have been mounted */

    /* A stretch that has run before is being run again, for rewind: nothing is appended to a host file. */
    bool replaying;
    /* Why the run cannot be taken back past this moment, or NULL. The history takes it. */
    char *irreversible;
    GQueue notices; /* of strings, for the user */
} Installation;

/* Tells the user of something that no command asked about, such as a full disk or a damaged block. */
void installation_notify(Installation *installation, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* For a write to a medium in `write` mode. */
void installation_mark_irreversible(Installation *installation, const MediaFile *file);
/* Writes the diskette to its file, and notifies the user if that fails. */
void installation_flush_diskette(Installation *installation);
