engine_sources += files(
  'disk_export.c',
  'disk_file.c',
  'disk_image.c',
  'disk_mapping.c',
  'disk_state.c',
  'disk_track.c',
  'disk_type.c',
  'diskette.c',
  'media_file.c',
  'tape_format.c',
  'tape_image.c',
  'tape_map.c',
)
