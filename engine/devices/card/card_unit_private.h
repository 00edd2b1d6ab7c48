/* What the classes of card machines are built from. */
#pragma once

#include "devices/card/card_unit.h"

extern const Field card_unit_fields[], card_station_fields[];
extern const char *const card_reader_keys[], *const card_punch_keys[];

void card_unit_init(Device *device, Settings *settings);
void card_unit_init_as(CardUnit *unit, const CardFigures *figures, Settings *settings);
void card_unit_clear(Device *device);
bool card_unit_restored(Device *device, GError **error);
void card_unit_view(const Device *device, DeviceView *view);
bool card_unit_mount(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error);
void card_unit_unmount(Device *device);
bool card_unit_export(Device *device, const char *path, GError **error);
bool card_unit_control(Device *device, const char *const *words, GError **error);
void card_socket_init(CardUnit *unit, Settings *settings);
Port *card_socket_port(Device *device, unsigned index);

#define CARD_UNIT_METHODS                                                                                             \
    .kind = DEVICE_CARD, .clear = card_unit_clear, .restored = card_unit_restored, .view = card_unit_view,            \
    .mount = card_unit_mount, .unmount = card_unit_unmount, .export = card_unit_export, .control = card_unit_control, \
    .port = card_socket_port

/* Why it can do nothing, whatever is in its hoppers; or NULL. */
const char *card_unit_hindrance(const CardUnit *unit);
bool card_unit_ready(const CardUnit *unit);
/* As the START key does after the operator has seen to it. */
void card_unit_restart(CardUnit *unit, bool was_ready);
MachineTime card_unit_cycle_time(const CardUnit *unit);
/* The pocket is counted from 0. */
void card_unit_stack(CardUnit *unit, int pocket, const Card *card);
/* Sends a station's card, if it has one, to its stacker. */
void card_unit_stack_station(CardUnit *unit, CardStation *station);
/* Fills a station from a hopper, or leaves it empty if that is. */
void card_unit_fill_station(CardUnit *unit, CardStation *station, int feed);
/* Puts a card's data in the unit's input. False if a column has no code. */
bool card_unit_read(CardUnit *unit, const Card *card, bool column_binary);
/* Punches what the channel gives, and says how many columns that was. */
int card_unit_punch(CardUnit *unit, Card *card, bool column_binary);
/* The ending for a read that finds no card: unit exception after END OF FILE, or else not ready. */
uint8_t card_unit_no_card(CardUnit *unit, CardFeed *feed);

/* Whether a file with no format given is assembler source for us, rather than cards for a program in the machine. */
bool card_unit_takes_as_source(const CardUnit *unit, int feed, const char *path);
/* Assembles it into a deck that loads itself. */
bool card_unit_load_source(CardUnit *unit, int feed, const char *path, const CodePage *page, GError **error);
