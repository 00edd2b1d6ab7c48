/* What the files of the workstation share. */
#pragma once

#include "base/state.h"
#include "host/session.h"
#include "host/sockets.h"

typedef struct FileTable FileTable;
typedef struct Recording Recording;

struct Workstation {
    Machine *machine;
    char *path;
    bool is_session;
    GStrv windows;
    Sockets *sockets;

    Speed speed;
    int64_t host_anchor; /* paced, the machine was at `machine_anchor` at this time of the host's */
    MachineTime machine_anchor;
    MachineTime skipped; /* idle time, during one script command */

    GArray *watches;
    bool held;
    int watch_hit;

    History *history;
    int64_t work_since_checkpoint, checkpoint_cost; /* the host's microseconds */
    Recording *recording;

    uint64_t changes;                     /* counts inputs, and slices in which something happened */
    uint64_t changes_saved, changes_kept; /* at the last save of any kind, and at the last that the user asked for */
    GHashTable *checksums;
    Packer *packer;
};

/* workstation.c */
Workstation *workstation_adopt(Machine *machine, const char *path);

/* pacing.c: from now on, the machine's present is the host's. */
void workstation_anchor(Workstation *workstation);

/* timeline.c: after a stretch of running that took this many of the host's microseconds. */
void workstation_note_running(Workstation *workstation, int64_t microseconds);

/* session.c */
bool session_recognise(JsonNode *root);
Workstation *session_open(JsonNode *root, const char *path, SessionOptions *options, GError **error);
/* Everything but the table of files. */
GVariant *session_describe(Workstation *workstation, const char *path, FileTable *files, GError **error);
bool session_write_recording(const char *path, GVariant *body, FileTable *files, GError **error);
/* A slip of the hand must not put a session in the place of a mounted image or of the machine file. */
bool session_may_replace(const char *path, GError **error);
GVariant *session_save_words(const char *const *words);
GStrv session_load_words(GVariant *group, const char *name, GError **error);

/* recording.c */
/* Before the input is applied, so that a file that it mounts is carried as it was. */
void recording_add(Recording *recording, MachineTime time, const char *const *words);
/* After it: the one if it was taken, the other if not. */
void recording_complete(Recording *recording, Machine *machine, const char *const *words);
void recording_retract(Recording *recording);
bool recording_replay(Workstation *workstation, GVariant *body, FileTable *files, SessionOptions *options,
                      GError **error);
void recording_free(Recording *recording);

/* session_files.c: a session's table of files, and the paths in its state. */
FileTable *file_table_new(const char *session_path, bool carry, GHashTable *checksums);
void file_table_free(FileTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FileTable, file_table_free)
/* Enters an image that is read, and gives the name that stands for it. */
char *file_table_add(FileTable *table, const char *path, GError **error);
/* The state with its paths made relative, and its images entered. */
GVariant *file_table_pack(FileTable *table, GVariant *state, GError **error);
GVariant *file_table_save(const FileTable *table);
/* Finds and checks every image, and unpacks those that are carried. */
FileTable *file_table_load(const char *session_path, GVariant *files, SessionOptions *options, GError **error);
/* The path of a carried image, or else a place for a new file beside those. */
char *file_table_place(const FileTable *table, const char *name, GError **error);
GVariant *file_table_unpack(FileTable *table, GVariant *state, GError **error);
/* Before a file that we supplied is replaced by a later release's: sessions that name it will find this copy. */
bool file_table_keep_earlier(const char *path, GBytes *contents, GError **error);
/* The paths that the state just packed or unpacked writes to. */
GPtrArray *file_table_written(const FileTable *table);

/* session_trust.c: a line for each file outside the session's folder that is written, and for each socket. */
char *trust_requests(const char *session_path, GPtrArray *written, Machine *machine);
/* Marks requests as this user's own. NULL if there are none, or no key can be kept. */
char *trust_seal(const char *requests);
bool trust_check(const char *requests, const char *seal);
