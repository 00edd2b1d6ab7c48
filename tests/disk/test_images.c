/* Disk images: formats, modes, damage, and what is written on volumes. */
#include "base/bytes.h"
#include "base/errands.h"
#include "base/files.h"
#include "bench.h"
#include "media/disk_volume.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

enum { HEADER = 512, SLOT_2311 = 4096, CYLINDER_2311 = 10 * SLOT_2311 };

static GByteArray *contents(const char *path)
{
    return g_bytes_unref_to_array(file_read(path, MEBIBYTES(64), NULL));
}

static DiskImage *open_disk(const char *path, MediaMode mode, const char *shadows)
{
    DiskImage *image = NULL;
    assert_ok(image = disk_image_open(path, mode, shadows, &error));
    return image;
}

static unsigned records_on(DiskImage *image, unsigned cylinder, unsigned head)
{
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    assert_ok(disk_image_read(image, cylinder, head, track, &error));
    return track->records;
}

static void a_plain_image_is_laid_out_as_hercules_has_it(void **state)
{
    static const uint8_t empty_track[] = {0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF};
    g_autoptr(GByteArray) file = contents(make_disk(*state, "pack.ckd", "2311", 0));
    assert_int_equal(file->len, 8315392);
    assert_memory_equal(file->data, "CKD_P370\x0A\0\0\0\0\x10\0\0\x11\0\0\0", 20);
    assert_memory_equal(file->data + HEADER + SLOT_2311, empty_track, sizeof empty_track);
}

static void the_model_comes_from_the_number_of_cylinders(void **state)
{
    const DiskType *type = &disk_types[DISK_3340];
    assert_string_equal(disk_model_for(type, 348)->name, "3340-35");
    assert_string_equal(disk_model_for(type, 350)->name, "3340-35");
    assert_string_equal(disk_model_for(type, 696)->name, "3340-70");
    assert_string_equal(disk_model_for(type, 699)->name, "3340-70");
}

static void a_gzipped_image_is_read_but_not_written(void **state)
{
    Rig *rig = *state;
    g_autoptr(GByteArray) file = contents(make_disk(rig, "pack.ckd", "2311", 3));
    gzFile packed = gzopen(rig_path(rig, "any.name"), "wb");
    gzwrite(packed, file->data, file->len);
    gzclose(packed);
    assert_refused(disk_image_open(rig_path(rig, "any.name"), MEDIA_WRITE, NULL, &error), "gzipped");
    g_autoptr(DiskImage) image = open_disk(rig_path(rig, "any.name"), MEDIA_KEEP, NULL);
    assert_int_equal(records_on(image, 1, 1), 5);
}

static void a_split_image_is_one_disk(void **state)
{
    Rig *rig = *state;
    g_autoptr(GByteArray) file = contents(make_disk(rig, "whole.ckd", "2311", 4));
    file->data[17] = 1;
    file->data[18] = 1;
    const char *first = rig_write(rig, "pack_1.ckd", file->data, HEADER + 2 * CYLINDER_2311);
    assert_refused(disk_image_open(first, MEDIA_KEEP, NULL, &error), "pack_2.ckd: No such file");
    file->data[17] = 2;
    file->data[18] = 0;
    g_byte_array_remove_range(file, HEADER, 2 * CYLINDER_2311);
    const char *second = rig_write(rig, "pack_2.ckd", file->data, file->len);
    assert_refused(disk_image_open(second, MEDIA_KEEP, NULL, &error), "mount part 1");

    g_autoptr(DiskImage) image = open_disk(first, MEDIA_WRITE, NULL);
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    assert_int_equal(disk_image_cylinders(image), 4);
    assert_ok(disk_image_read(image, 3, 0, track, &error));
    disk_track_add(track, (DiskAddress){3, 0, 1}, 0, 1).data[0] = 0x5A;
    assert_ok(disk_image_write(image, 3, 0, track, &error));
    g_autoptr(GByteArray) written = contents(second);
    assert_int_equal(written->data[HEADER + CYLINDER_2311 + 5 + 16 + 8], 0x5A);
}

/* A shadow file that has only one track of cylinder 1, with so many records. */
static void write_shadow(Rig *rig, const char *name, unsigned head, unsigned records)
{
    g_autoptr(DiskImage) image = disk_image_new(&disk_types[DISK_2311], 203);
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    disk_track_format(track, 1, head);
    for (unsigned number = 1; number < records; number++)
        disk_track_add(track, (DiskAddress){1, head, number}, 0, 100);
    disk_image_write(image, 1, head, track, NULL);
    disk_image_export(image, rig_path(rig, name), NULL, NULL, NULL);
    g_autoptr(GByteArray) file = contents(rig_path(rig, name));
    file->data[4] = 'S';
    uint8_t *table = file->data + load_le32(file->data + 1024);
    memset(file->data + 1028, 0xFF, 7 * sizeof(uint32_t));
    for (size_t number = 0; number < 256; number++)
        if (number != 10 + head)
            memset(table + 8 * number, 0xFF, 8);
    rig_write(rig, name, file->data, file->len);
}

static void the_latest_shadow_file_wins(void **state)
{
    Rig *rig = *state;
    const char *base = make_disk(rig, "base.cckd", "2311", 0);
    write_shadow(rig, "shadow_1.cckd", 0, 7);
    write_shadow(rig, "shadow_2.cckd", 2, 8);
    write_shadow(rig, "shadow_3.cckd", 2, 9);
    g_autoptr(DiskImage) image = open_disk(base, MEDIA_KEEP, rig_path(rig, "shadow_*.cckd"));
    assert_int_equal(records_on(image, 1, 0), 7);
    assert_int_equal(records_on(image, 1, 1), 5);
    assert_int_equal(records_on(image, 1, 2), 9);
    assert_refused(disk_image_export(image, base, NULL, NULL, &error), "one of the files that make up this disk");
    assert_refused(disk_image_open(rig_path(rig, "shadow_1.cckd"), MEDIA_KEEP, NULL, &error), "mount its base image");

    rig_build(rig, "'devices': [{'address': '160', 'type': '2311', 'file': 'base.cckd', 'shadow': 'shadow_*.cckd'}]");
    rig_save_and_restore(rig);
    aim(rig, 1, 2, 8);
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x06, IN_AT, 0, 100}).unit, DONE);
}

static void a_recording_carries_the_shadow_files_mounted_in_it(void **state)
{
    Rig *rig = *state;
    make_disk(rig, "base.cckd", "2311", 0);
    assert_int_equal(g_mkdir_with_parents(rig_path(rig, "apart"), 0777), 0);
    write_shadow(rig, "apart/shadow_1.cckd", 0, 7);
    write_shadow(rig, "apart/shadow_2.cckd", 2, 8);
    rig_write_text(rig, "m.json",
                   "{\"format\": \"model115-machine\", \"version\": 1, \"devices\": [{\"address\": \"160\", "
                   "\"type\": \"2311\"}]}");
    rig_cli(rig, 0,
            WORDS("run", "m.json", "-e", "record r.json", "-e", "mount 160 base.cckd shadow=apart/shadow_*.cckd"));
    assert_int_equal(rename(rig_path(rig, "apart"), rig_path(rig, "gone")), 0);

    assert_string_equal(rig_cli(rig, 0, WORDS("run", "r.json", "-e", "export 160 out.cckd")), "");
    g_autoptr(DiskImage) image = open_disk(rig_path(rig, "out.cckd"), MEDIA_KEEP, NULL);
    assert_int_equal(records_on(image, 1, 0), 7);
    assert_int_equal(records_on(image, 1, 2), 8);
}

static void inconsistent_images_are_refused_with_the_cause(void **state)
{
    static const struct {
        const char *name;
        size_t offset;
        uint8_t value;
        size_t cut;
        const char *cause;
    } faults[] = {
        {"pack.ckd", 0, 'X', 0, "not a CKD disk image"},
        {"pack.ckd", 0, 'C', 100, "part way through cylinder 2"},
        {"pack.ckd", 0, 'C', 3 * CYLINDER_2311, "it has 0 cylinders"},
        {"pack.ckd", 0, 'C', 3 * CYLINDER_2311 + 1, "inside its header"},
        {"pack.ckd", 8, 11, 0, "11 heads"},
        {"pack.ckd", 16, 0x90, 0, "ends in 90"},
        {"pack.cckd", 0, 'C', 1, "cut short"},
        {"pack.cckd", 516, 0, 0, "track tables"},
        {"pack.cckd", 555, 0x7F, 0, "1 to 2048"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GByteArray) file = contents(make_disk(rig, faults[i].name, "2311", 3));
        file->data[faults[i].offset] = faults[i].value;
        const char *path = rig_write(rig, "bad.img", file->data, file->len - faults[i].cut);
        assert_refused(disk_image_open(path, MEDIA_KEEP, NULL, &error), faults[i].cause);
    }
    assert_refused(disk_image_open(rig->folder, MEDIA_KEEP, NULL, &error), "folder");
    assert_refused(disk_image_open(rig_path(rig, "pack.cckd"), MEDIA_WRITE, NULL, &error), "compressed");
}

static void a_damaged_track_gives_a_data_check_alone(void **state)
{
    Rig *rig = *state;
    g_autoptr(GByteArray) file = contents(make_disk(rig, "disk.ckd", "3340", 2));
    store_be16(file->data + HEADER + 12 * 8704 + 5 + 16 + 6, 0xF000);
    rig_write(rig, "disk.ckd", file->data, file->len);
    g_autoptr(DiskImage) image = open_disk(rig_path(rig, "disk.ckd"), MEDIA_KEEP, NULL);
    assert_ok(disk_image_export(image, rig_path(rig, "copy.cckd"), NULL, NULL, &error));
    rig_build(rig, "'devices': [{'address': '160', 'type': '3340', 'file': 'disk.ckd'},"
                   "{'address': '161', 'type': '3340', 'file': 'copy.cckd'}]");
    for (uint16_t device = 0x160; device <= 0x161; device++) {
        aim(rig, 1, 0, 1);
        assert_checked(rig, device, RUN(rig, device, SEEK, FIND_ID), CHECKED, "0800");
        aim(rig, 1, 1, 1);
        assert_int_equal(RUN(rig, device, SEEK, FIND_ID, {0x06, IN_AT, 0, 8}).unit, DONE);
    }
    assert_contains(machine_installation(rig->machine)->notices.head->data, "disk.ckd: cylinder 1 head 0");
}

static void no_corruption_of_a_compressed_image_does_harm(void **state)
{
    Rig *rig = *state;
    CodePage page;
    code_page_init(&page, "037", NULL);
    g_autoptr(DiskImage) whole = disk_image_new(&disk_types[DISK_2311], 2);
    assert_ok(disk_volume_initialise(whole, &page, "FUZZED", NULL, &error));
    assert_ok(disk_image_export(whole, rig_path(rig, "pack.cckd"), NULL, NULL, &error));
    g_autoptr(GRand) random = g_rand_new_with_seed(370);
    unsigned labelled = 0;
    for (int round = 0; round < 500; round++) {
        g_autoptr(GByteArray) file = contents(rig_path(rig, "pack.cckd"));
        for (int n = 0; n < 8; n++)
            file->data[g_rand_int_range(random, 0, (int)file->len)] = g_rand_int(random);
        g_autoptr(DiskImage) image =
            disk_image_open(rig_write(rig, "bad.cckd", file->data, file->len), MEDIA_KEEP, NULL, NULL);
        g_autoptr(DiskVolume) volume = image ? disk_volume_read(image, &page) : NULL;
        labelled += volume && volume->serial;
    }
    assert_in_range(labelled, 1, 499);
}

enum { STAMPED_CYLINDERS = 200, STAMPED_HEADS = 12, STAMPED_TRACKS = STAMPED_CYLINDERS * STAMPED_HEADS };

/* More tracks than are kept. Each has its number in its record, and one is damaged. */
static const char *make_stamped_disk(Rig *rig)
{
    g_autoptr(DiskImage) image = disk_image_new(&disk_types[DISK_3340], STAMPED_CYLINDERS);
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    for (unsigned number = 0; number < STAMPED_TRACKS; number++) {
        DiskAddress address = {number / STAMPED_HEADS, number % STAMPED_HEADS, 1};
        disk_track_format(track, address.cylinder, address.head);
        store_be32(disk_track_add(track, address, 0, 2000).data, number);
        assert_ok(disk_image_write(image, address.cylinder, address.head, track, &error));
    }
    assert_ok(disk_image_export(image, rig_path(rig, "whole.cckd"), NULL, NULL, &error));
    g_autoptr(GByteArray) file = contents(rig_path(rig, "whole.cckd"));
    const uint8_t home[] = {1, 0, 100, 0, 5}; /* compressed; cylinder 100, head 5 */
    uint8_t *damaged = memmem(file->data + HEADER, file->len - HEADER, home, sizeof home);
    assert_non_null(damaged);
    damaged[sizeof home] = 0;
    return rig_write(rig, "stamped.cckd", file->data, file->len);
}

static void reading_ahead_changes_nothing_that_is_read(void **state)
{
    enum { DAMAGED = 100 * STAMPED_HEADS + 5 };
    g_autoptr(DiskImage) image = open_disk(make_stamped_disk(*state), MEDIA_KEEP, NULL);
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    errands_defer(true);
    unsigned number = 0, errands = 0, refusals = 0;
    for (int i = 0; i < 20000; i++) {
        number = (g_rand_int_range(random, 0, 8) ? number + 1 : g_rand_int(random)) % STAMPED_TRACKS;
        bool read = disk_image_read(image, number / STAMPED_HEADS, number % STAMPED_HEADS, track, NULL);
        assert_int_equal(read, number != DAMAGED);
        refusals += !read;
        if (read)
            assert_int_equal(load_be32(disk_track_record(track, 1).data), number);
        if (g_rand_int_range(random, 0, i % 2000 < 1000 ? 4 : 400) == 0) {
            errands += errands_waiting();
            errands_finish();
        }
    }
    errands_defer(false);
    assert_true(errands > 1000 && refusals > 0);
}

static void update_record_one(Rig *rig)
{
    aim(rig, 1, 0, 1);
    rig_store(rig, OUT_AT, "F1F2F3F4F5F6F7F8");
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x05, OUT_AT, 0, 8}).unit, DONE);
}

static bool file_has_update(const char *path)
{
    g_autoptr(GByteArray) file = contents(path);
    return memmem(file->data, file->len, "\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8", 8) != NULL;
}

static void keep_mode_holds_changes_until_export(void **state)
{
    Rig *rig = *state;
    const char *path = make_disk(rig, "disk.ckd", "3340", 2);
    rig_build(rig, "'devices': [{'address': '160', 'type': '3340', 'file': 'disk.ckd'}]");
    update_record_one(rig);
    rig_save_and_restore(rig);
    assert_false(file_has_update(path));

    Device *drive = machine_find_device(rig->machine, "160", NULL);
    DeviceView view = {0};
    drive->class->view(drive, &view);
    assert_true(view.unexported);
    assert_refused(drive->class->export(drive, rig_path(rig, "copy.aws"), &error), ".cckd");
    assert_ok(drive->class->export(drive, rig_path(rig, "copy.ckd"), &error));
    assert_true(file_has_update(rig_path(rig, "copy.ckd")));
    drive->class->view(drive, &view);
    assert_false(view.unexported);
}

static void write_mode_writes_through_and_locks(void **state)
{
    Rig *rig = *state;
    const char *path = make_disk(rig, "disk.ckd", "3340", 2);
    rig_build(
        rig, "'devices': [{'address': '160', 'type': '3340', 'file': 'disk.ckd'}, {'address': '161', 'type': '3340'}]");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "161", path, "write")), "cannot be mounted twice");
    rig_input(rig, "mount", "160", path, "write");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "160", path, "keep", "shadow")), "not an option");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "161", path, "keep")), "cannot be mounted twice");
    update_record_one(rig);
    assert_true(file_has_update(path));
    assert_non_null(machine_installation(rig->machine)->irreversible);
    rig_input(rig, "unmount", "160");
    rig_input(rig, "mount", "161", path, "write");
}

static void format_for_ever(const char *path, int ready)
{
    DiskImage *image = disk_image_open(path, MEDIA_WRITE, NULL, NULL);
    DiskTrack *track = g_new(DiskTrack, 1);
    if (!image)
        _exit(1);
    for (unsigned round = 0;; round++) {
        disk_track_format(track, 0, 0);
        for (unsigned number = 1, length = 900 + round % 7 * 1000; number * length < 18000; number++)
            memset(disk_track_add(track, (DiskAddress){0, 0, number}, 0, length).data, 0x77, length);
        disk_image_write(image, 0, 0, track, NULL);
        if (round == 0)
            close(ready);
    }
}

static void a_kill_during_a_write_leaves_a_valid_track(void **state)
{
    const char *path = make_disk(*state, "disk.ckd", "3350", 2);
    for (unsigned round = 0; round < 40; round++) {
        int ends[2], status = 0;
        assert_int_equal(pipe(ends), 0);
        pid_t child = fork();
        assert_true(child >= 0);
        if (child == 0)
            format_for_ever(path, ends[1]);
        close(ends[1]);
        assert_int_equal(read(ends[0], &status, 1), 0);
        close(ends[0]);
        g_usleep(37UL * round);
        kill(child, SIGKILL);
        waitpid(child, &status, 0);
        assert_true(WIFSIGNALED(status));
        g_autoptr(DiskImage) image = open_disk(path, MEDIA_KEEP, NULL);
        assert_in_range(records_on(image, 0, 0), 1, 20);
    }
}

static void a_new_volume_has_a_label_and_takes_entries(void **state)
{
    CodePage page;
    code_page_init(&page, "037", NULL);
    g_autoptr(DiskImage) image = disk_image_new(&disk_types[DISK_3340], 349);
    assert_refused(disk_volume_initialise(image, &page, "TOOLONG", NULL, &error), "1 to 6");
    assert_ok(disk_volume_initialise(image, &page, "work01", "Museum", &error));
    assert_ok(disk_volume_reserve(image, &page, "KEEP.OUT", (DiskExtent){12, 35}, &error));
    g_autoptr(DiskVolume) volume = disk_volume_read(image, &page);
    assert_string_equal(volume->serial, "WORK01");
    assert_string_equal(volume->owner, "MUSEUM");
    assert_int_equal(volume->data_sets->len, 1);
    assert_string_equal(g_array_index(volume->data_sets, DataSet, 0).name, "KEEP.OUT");
    assert_int_equal(g_array_index(volume->data_sets, DataSet, 0).extents[0].last, 35);
}

static void the_64_bit_format_is_refused_by_name(void **state)
{
    assert_refused(disk_image_open(rig_shared(*state, "software/formats/3330.cckd64"), MEDIA_KEEP, NULL, &error),
                   "CKD_C064");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_plain_image_is_laid_out_as_hercules_has_it),
        RIG_TEST(the_model_comes_from_the_number_of_cylinders),
        RIG_TEST(a_gzipped_image_is_read_but_not_written),
        RIG_TEST(a_split_image_is_one_disk),
        RIG_TEST(the_latest_shadow_file_wins),
        RIG_TEST(a_recording_carries_the_shadow_files_mounted_in_it),
        RIG_TEST(inconsistent_images_are_refused_with_the_cause),
        RIG_TEST(a_damaged_track_gives_a_data_check_alone),
        RIG_TEST(no_corruption_of_a_compressed_image_does_harm),
        RIG_TEST(reading_ahead_changes_nothing_that_is_read),
        RIG_TEST(keep_mode_holds_changes_until_export),
        RIG_TEST(write_mode_writes_through_and_locks),
        RIG_TEST(a_kill_during_a_write_leaves_a_valid_track),
        RIG_TEST(a_new_volume_has_a_label_and_takes_entries),
        RIG_TEST(the_64_bit_format_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
