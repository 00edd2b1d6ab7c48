engine_sources += files(
  'tape/seven_track.c',
  'tape/tape_commands.c',
  'tape/tape_sense.c',
  'tape/tape_unit.c',
)
