engine_sources += files(
  'catalogue.c',
  'hercules.c',
  'hercules_devices.c',
  'hercules_paths.c',
  'hercules_system.c',
  'hercules_text.c',
  'recognise.c',
)
