/* Line modes, and the one set of rules for them. The 'set line mode' command, console mode E, machine files, scripts
 * and the editor all come here. */
#pragma once

#include "base/settings.h"
#include "media/diskette.h"
#include "stations/station.h"

typedef enum {
    OPTION_PERMANENT_REQUEST_TO_SEND,
    OPTION_SWITCHED,
    OPTION_SUPPRESS_UNIT_EXCEPTION,
    OPTION_DOWNSHIFT_ON_SPACE,
    OPTION_READ_INTERRUPT,
    OPTION_WRITE_INTERRUPT,
    OPTION_NEW_SYNC,
    OPTION_SWEDISH_OR_UK_MODEM,
    OPTION_EIB,
    OPTION_TRANSPARENT,
    OPTION_ASCII,
    OPTION_COUNT,
} LineOption;

typedef struct {
    const char *key; /* in machine files and scripts */
    const char *title;
    unsigned procedures; /* one bit for each Procedure that has it */
    uint8_t start_stop_bit, bsc_bit;
} LineOptionInfo;

typedef enum { CLOCK_MODEM, CLOCK_HALF_SPEED, CLOCK_600, CLOCK_1200 } LineClock;

typedef struct {
    bool options[OPTION_COUNT];
    LineClock clock;         /* BSC */
    uint8_t station_address; /* BSC: a tributary station's, or 0 */
    uint8_t eom, eot;        /* World Trade: the X and Y of the ending sequences */
} LineMode;

enum { LINE_MODE_MOST_BYTES = 3, LINE_GROUP_SIZE = 8 };

extern const LineOptionInfo line_options[OPTION_COUNT];
extern const char *const line_clock_names[];
extern const Field line_mode_fields[];

/* The manual's default values. */
LineMode line_mode_default(void);
bool line_option_applies(LineOption option, Procedure procedure);
/* The option that is on and rules this one out, or OPTION_COUNT. */
LineOption line_mode_excluded_by(const LineMode *mode, LineOption option);
bool line_mode_check(const LineMode *mode, GError **error);
/* How many settings differ, of those that the procedure has. */
int line_mode_differences(const LineMode *one, const LineMode *other, Procedure procedure);

/* How many bytes 'set line mode' takes at most. */
size_t line_mode_length(Procedure procedure);
/* The bytes of a 'set line mode' command. `internal_clock` says how the speed bits are to be read. */
void line_mode_from_bytes(LineMode *mode, Procedure procedure, bool internal_clock, const uint8_t *bytes,
                          size_t length);

/* Changes the mode by KEY=VALUE words, and checks the result. After a failure it is as it was. */
bool line_mode_from_words(LineMode *mode, Procedure procedure, const char *const *words, GError **error);
/* Adds a word for every setting that the procedure has. */
void line_mode_to_words(const LineMode *mode, Procedure procedure, GStrvBuilder *words);
/* The same keys, in a machine file's object. */
void line_mode_from_settings(LineMode *mode, Procedure procedure, Settings *settings);

/* Leaves the mode as it is where the diskette says nothing. */
bool line_mode_load(const Diskette *diskette, uint16_t address, LineMode *mode, GError **error);
/* The EOM and EOT identifiers of a start/stop line hold for its whole group of eight. */
void line_mode_store(Diskette *diskette, uint16_t address, bool start_stop, const LineMode *mode);
void line_mode_erase(Diskette *diskette, uint16_t address);
