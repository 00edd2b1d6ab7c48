/* What any file is, by its content: for a file that is dropped on the window, or handed to `media`. */
#pragma once

#include "channel/device.h"

typedef enum {
    FILE_DISK,
    FILE_TAPE,
    FILE_DECK, /* and any other text that fits on cards */
    FILE_MACHINE,
    FILE_SESSION,
    FILE_HERCULES,
} FileKind;

typedef struct {
    FileKind kind;
    const char *unit_type; /* for a disk, the one type of drive that takes it; otherwise NULL */
    char description[96];  /* "3340-35 disk WORK01", "AWS tape", "deck of 212 cards" */
} Recognition;

/* Fails, with the likeliest cause, for a file that is none of these or cannot be used. */
bool file_recognise(const char *path, const CodePage *page, Recognition *found, GError **error);
/* Whether a unit of the class can read such a file. */
bool recognition_fits(const Recognition *found, const DeviceClass *class);
