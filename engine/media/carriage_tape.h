/* A carriage tape, or the forms control buffer that stands for one: a form's length, and the holes on each line. */
#pragma once

#include "base/fields.h"

#include <stdint.h>

enum { CARRIAGE_CHANNELS = 12, CARRIAGE_MOST_LINES = 192, CARRIAGE_NAME_LENGTH = 2, CARRIAGE_TITLE_LENGTH = 30 };

/* Plain data, with nothing set beyond the last line or the end of a string, so that memcmp compares two. */
typedef struct {
    char name[CARRIAGE_NAME_LENGTH * 4 + 4]; /* on the diskette; empty for none */
    char title[CARRIAGE_TITLE_LENGTH * 4 + 4];
    int lines;
    int lines_per_inch;
    uint16_t holes[CARRIAGE_MOST_LINES]; /* for line 1 first */
} CarriageTape;

extern const Field carriage_tape_fields[];

static inline uint16_t carriage_hole(int channel)
{
    return channel > 0 ? 1 << (channel - 1) : 0;
}

/* The tapes that come with the product, the usual one first. False after the last. */
bool carriage_tape_standard(CarriageTape *tape, unsigned index);
void carriage_tape_set_length(CarriageTape *tape, int lines);
/* Up to two characters, which are put in capitals, and a title of up to 30. */
bool carriage_tape_set_name(CarriageTape *tape, const char *name, const char *title, GError **error);
int carriage_tape_hole_count(const CarriageTape *tape);
/* How many lines on from `line` the channel next has a hole: at least 1, or 0 if it has none. */
int carriage_tape_distance(const CarriageTape *tape, int line, int channel);

/* A tape in words, quoted as in a shell: name=PY title=Payroll lpp=21 lpi=6 fcb=3:1,20:12. The holes may be given
 * in any of Hercules' ways: fcb=LINE:CHANNEL,... or, channel by channel, fcb=LINE,... or cctape=(LINE,(LINE,LINE),...).
 */
bool carriage_tape_parse(CarriageTape *tape, const char *text, GError **error);
typedef enum { CARRIAGE_WORDS, CARRIAGE_FCB, CARRIAGE_CCTAPE } CarriageNotation;
char *carriage_tape_format(const CarriageTape *tape, CarriageNotation notation);

/* The same from any text, such as a Hercules device statement, whose other words are passed over. */
bool carriage_tape_pick_out(CarriageTape *tape, const char *text, GError **error);

/* A file of ours, or any text with a Hercules list in it. */
bool carriage_tape_read(CarriageTape *tape, const char *path, GError **error);
/* As a Hercules list if the name ends in .fcb or .cctape. */
bool carriage_tape_write(const CarriageTape *tape, const char *path, GError **error);
