engine_sources += files(
  'diskette.c',
  'media_file.c',
)
