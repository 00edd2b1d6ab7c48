engine_sources += files(
  'channels.c',
  'installation.c',
  'io_instructions.c',
  'operation.c',
  'transfer.c',
)
