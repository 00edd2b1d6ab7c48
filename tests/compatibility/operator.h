/* A control program on the test bench, worked from its console. */
#pragma once

#include "support/rig.h"

#include "host/compatibility.h"

/* Where both control programs keep the emulated machine's storage. */
enum { CORE = 0x3000, WORD_MARK = 0x40 };

#define BCD_CHARACTERS " 1234567890#@:>{^/STUVWXYZ|,%~\\\"-JKLMNOPQR!$*];_&ABCDEFGHI?.)[<}"

static inline uint8_t bcd(char character)
{
    return strcspn(BCD_CHARACTERS, (const char[]){character, '\0'});
}

static inline const ByteLog *transcript_of(Rig *rig)
{
    return &console_terminal(machine_console(rig->machine))->transcript;
}

/* Runs until the emulated machine stops. Gives what the console has shown from an offset on. */
static inline const char *await_stop(Rig *rig, size_t from)
{
    for (int slices = 0; !compatibility_advance(rig->machine); slices++)
        assert_true(slices < 500);
    g_autofree char *shown = byte_log_text_from(transcript_of(rig), from);
    return g_string_chunk_insert(rig->strings, shown);
}

static inline const char *operate(Rig *rig, const char *command)
{
    size_t from = byte_log_length(transcript_of(rig));
    assert_true(compatibility_enter(rig->machine, command, NULL));
    return await_stop(rig, from);
}

static inline const char *drop_deck(Rig *rig, const char *path)
{
    rig_input(rig, "mount", "00C", path);
    rig_run_for(rig, MILLISECONDS(1));
    return await_stop(rig, 0);
}

static inline void start_control_program(Rig *rig, Compatibility kind)
{
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&rig->machine, machine_free);
    rig->machine = compatibility_start(kind, rig->folder, &error);
    if (error)
        fail_msg("%s", error->message);
    rig_input(rig, "mount", "00E", rig_path(rig, "printout.txt"));
}

/* Starts whatever is in storage, stops it if it has not stopped by itself, and sees that the console still works. */
static inline void assert_survives(Rig *rig, const char *start)
{
    assert_true(compatibility_enter(rig->machine, start, NULL));
    rig_run_for(rig, SECONDS(5));
    rig_input(rig, "key", "console", "INTRPT");
    await_stop(rig, 0);
    assert_contains(operate(rig, "help"), "AUTO ON/OFF");
}
