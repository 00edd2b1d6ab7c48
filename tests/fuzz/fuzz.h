/* The fuzzing targets, which test_targets.c and libFuzzer both drive. A fault ends the process. */
#pragma once

#include "machine/machine.h"

/* Where a target works, and what it keeps from one input to the next. */
typedef struct {
    char *folder; /* temporary; nothing outside it is written */
    CodePage page;
    GPtrArray *seeds; /* of GBytes */
    bool has_media;
    unsigned compiled; /* inputs whose code has been compiled */
    GVariant *state;   /* of a busy machine */
    GPtrArray *places; /* of GArray: the way to each value in that state */
} Fuzz;

typedef struct {
    const char *name;
    void (*seed)(Fuzz *fuzz);
    /* Gives whether the product accepted the input. It accepts every seed. */
    bool (*run)(Fuzz *fuzz, const uint8_t *bytes, size_t length);
    unsigned mutations; /* in the short run */
} Target;

/* Ends with a NULL name. */
extern const Target targets[];

Fuzz *fuzz_new(const Target *target);
void fuzz_free(Fuzz *fuzz);

/* The path of a file in the folder. */
char *fuzz_path(const Fuzz *fuzz, const char *name);
/* Makes such a file, and gives its path. */
char *fuzz_write(const Fuzz *fuzz, const char *name, const void *bytes, size_t length);
/* For an input that may make or change files: moves into a new folder with deck.txt, tape.aws and 2311.cckd, and gives
 * the current one as it was. Leaving removes the new folder. */
char *fuzz_enter(Fuzz *fuzz);
void fuzz_leave(const Fuzz *fuzz, const char *before);
GBytes *contents_of(const char *path);
void seed_bytes(Fuzz *fuzz, const void *bytes, size_t length);
void seed_text(Fuzz *fuzz, const char *text);
void seed_file(Fuzz *fuzz, const char *path);
/* Ends the process, with the error if there is one, unless the condition holds. */
void require(bool condition, GError *const *error);
/* Gives `accepted`, after requiring an error for a refusal and none otherwise. */
bool answered(bool accepted, GError *const *error);

/* media.c */
void seed_tape(Fuzz *fuzz);
bool run_tape(Fuzz *fuzz, const uint8_t *bytes, size_t length);
void seed_disk(Fuzz *fuzz);
bool run_disk(Fuzz *fuzz, const uint8_t *bytes, size_t length);
void seed_deck(Fuzz *fuzz);
bool run_deck(Fuzz *fuzz, const uint8_t *bytes, size_t length);
/* Makes deck.txt, tape.aws and, for each type of disk, TYPE.cckd. */
void make_media(Fuzz *fuzz);

/* texts.c */
void seed_machine_file(Fuzz *fuzz);
bool run_machine_file(Fuzz *fuzz, const uint8_t *bytes, size_t length);
void seed_hercules(Fuzz *fuzz);
bool run_hercules(Fuzz *fuzz, const uint8_t *bytes, size_t length);
void seed_assembler(Fuzz *fuzz);
bool run_assembler(Fuzz *fuzz, const uint8_t *bytes, size_t length);

/* scripts.c */
void seed_script(Fuzz *fuzz);
bool run_script(Fuzz *fuzz, const uint8_t *bytes, size_t length);

/* sessions.c */
void seed_session(Fuzz *fuzz);
bool run_session(Fuzz *fuzz, const uint8_t *bytes, size_t length);
void seed_state(Fuzz *fuzz);
bool run_state(Fuzz *fuzz, const uint8_t *bytes, size_t length);

/* terminals.c */
void seed_display(Fuzz *fuzz);
bool run_display(Fuzz *fuzz, const uint8_t *bytes, size_t length);
void seed_line(Fuzz *fuzz);
bool run_line(Fuzz *fuzz, const uint8_t *bytes, size_t length);

/* guests.c */
void seed_guest(Fuzz *fuzz);
bool run_guest(Fuzz *fuzz, const uint8_t *bytes, size_t length);

/* machines.c */
/* A machine file with these entries in its list of devices, which have ' for ". */
char *machine_text(const char *devices);
/* A machine file with one unit of every type. The two disk compatibility features exclude each other. */
char *every_unit_text(bool emulate_2311);
Machine *every_unit_machine(Fuzz *fuzz, bool emulate_2311, bool without_media);
/* That machine with its processor running and an operation under way on each unit. */
Machine *busy_machine(Fuzz *fuzz);
/* Runs it a little, reads and writes on each unit, and looks at it as the windows would. */
void exercise(Machine *machine);
