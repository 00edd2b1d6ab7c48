engine_sources += files(
  'advice.c',
  'catalogue.c',
  'hercules.c',
  'hercules_devices.c',
  'hercules_paths.c',
  'hercules_system.c',
  'hercules_text.c',
  'recognise.c',
  'configuration.c',
  'history.c',
  'inputs.c',
  'machine.c',
)
