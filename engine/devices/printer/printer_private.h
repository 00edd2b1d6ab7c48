/* What the printer's commands and its operator's controls share. */
#pragma once

#include "devices/printer/printer.h"

extern const char *const printer_keys[];

/* Why it is not ready, or NULL. */
const char *printer_hindrance(const Printer *printer);
/* Moves the forms. Like everything that marks the paper, it is followed by printer_write_file. */
void printer_advance(Printer *printer, int lines, bool skip);
void printer_change_forms(Printer *printer, const CarriageTape *tape, bool from_operator);
/* Adds to the file what the paper has gained since its text had that length. */
void printer_write_file(Printer *printer, size_t since);
void printer_record_setup(Printer *printer);
/* Leaves the setup as it is if the diskette has none for this printer. */
bool printer_recall_setup(const Printer *printer, PrinterSetup *setup, GError **error);
void printer_find_graphics(Printer *printer);

void printer_init(Device *device, Settings *settings);
void printer_clear(Device *device);
void printer_microprogram_loaded(Device *device);
void printer_view(const Device *device, DeviceView *view);
bool printer_mount(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error);
void printer_unmount(Device *device);
bool printer_export(Device *device, const char *path, GError **error);
bool printer_control(Device *device, const char *const *words, GError **error);
