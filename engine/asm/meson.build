engine_sources += files(
  'instructions.c',
)
