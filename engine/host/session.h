/* Sessions and recordings: a workstation in a file. docs/sessions.md has the formats. */
#pragma once

#include "host/workstation.h"

/* What stands in the way of opening a session that the user can do something about. Other faults are plain errors. */
typedef enum {
    SESSION_NO_OBSTACLE,
    SESSION_IMAGE_MISSING,
    SESSION_IMAGE_CHANGED,
    SESSION_NEEDS_CONSENT, /* the error lists the files outside its folder that it would write, and its sockets */
    SESSION_TAKES_LONG,    /* a recording is still replaying */
} SessionObstacle;

typedef struct {
    bool agreed;              /* to those files and sockets, and to a replay of any length */
    double patience;          /* the host's seconds that a replay may otherwise take; 0 for the usual */
    bool accept_changed;      /* use images that have changed as they are */
    GHashTable *replacements; /* from an image's name as the session has it, or its last part, to a path; may be NULL */

    /* Set on failure. The caller frees `image`: the name to put in `replacements`. */
    SessionObstacle obstacle;
    char *image;
} SessionOptions;

/* As workstation_open, which gives no options. A recording opens held at its end, with its run in the history. */
Workstation *workstation_open_with(const char *path, SessionOptions *options, GError **error);
/* It was opened from a session, so Save may write to workstation_path. */
bool workstation_is_session(const Workstation *workstation);

typedef enum {
    SAVE_PLAIN,
    SAVE_SELF_CONTAINED, /* carries its media */
    SAVE_AUTOMATIC,      /* plain, and not counted as the user's having saved `keep`-mode changes */
} SaveKind;

/* Atomic and synced. */
bool workstation_save(Workstation *workstation, const char *path, SaveKind kind, GError **error);

/* Which windows are open: names of the front end's choosing, ending with NULL, kept in sessions. */
const char *const *workstation_windows(const Workstation *workstation);
void workstation_set_windows(Workstation *workstation, const char *const *windows);

/* A recording is a self-contained session and every input after it. The file is written now, and again at the stop. */
bool workstation_start_recording(Workstation *workstation, const char *path, GError **error);
bool workstation_stop_recording(Workstation *workstation, GError **error);
bool workstation_recording(const Workstation *workstation);
