/* A disk pack or data module: Hercules CKD files, read on demand, and the changes kept on top of them. */
#pragma once

#include "media/disk_track.h"
#include "media/media_file.h"

enum { DISK_MOST_CYLINDERS = 2048, DISK_MOST_SHADOWS = 8, DISK_MOST_EXPANDED_MEGABYTES = 512 };

typedef struct DiskImage DiskImage;

/* The path is that of a plain or compressed image, gzipped or not, or of the first part of a split one. `shadows` is
 * NULL or a name as in Hercules' sf= option, where the character before the extension stands for 1 to 8. */
DiskImage *disk_image_open(const char *path, MediaMode mode, const char *shadows, GError **error);
/* The path at which that looks for the first shadow file. */
char *disk_image_first_shadow(const char *shadows);
/* Formatted as at the plant, in `keep` mode, with no file. */
DiskImage *disk_image_new(const DiskType *type, unsigned cylinders);
void disk_image_free(DiskImage *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DiskImage, disk_image_free)
/* Gives up the locks on its files, or takes them again. */
void disk_image_set_locked(DiskImage *image, bool locked);

const DiskType *disk_image_type(const DiskImage *image);
const DiskModel *disk_image_model(const DiskImage *image);
unsigned disk_image_cylinders(const DiskImage *image);
MediaMode disk_image_mode(const DiskImage *image);
/* The base file first, then further parts or shadow files; NULL after the last. */
const MediaFile *disk_image_file(const DiskImage *image, unsigned index);
const MediaFile *disk_image_lowest_shadow(const DiskImage *image);
/* "compressed CKD with 2 shadow files", and so on. */
char *disk_image_format(const DiskImage *image);
/* Something that the user should know about its files, or NULL. */
char *disk_image_warning(const DiskImage *image);
/* It holds changes that have not been written to any file. */
bool disk_image_unexported(const DiskImage *image);

/* A damaged track fails alone. */
bool disk_image_read(DiskImage *image, unsigned cylinder, unsigned head, DiskTrack *track, GError **error);
/* Files can hold only a track's own home address with no flags. Any other is kept as a change, even in `write` mode. */
bool disk_image_write(DiskImage *image, unsigned cylinder, unsigned head, const DiskTrack *track, GError **error);

/* Writes the disk as it now is, atomically: compressed for .cckd, plain for .ckd, .img, .dasd or a number. */
bool disk_image_export(DiskImage *image, const char *path, Progress progress, void *data, GError **error);

/* Its files and its changes, as a floating state tree. The image may be NULL. */
GVariant *disk_image_save(DiskImage *image);
/* Replaces the image, but keeps it open if its files are the same. */
bool disk_image_load(DiskImage **image, GVariant *state, GError **error);
