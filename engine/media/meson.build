engine_sources += files(
  'diskette.c',
  'media_file.c',
  'tape_format.c',
  'tape_image.c',
  'tape_map.c',
)
