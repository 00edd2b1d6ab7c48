engine_sources += files(
  'bsc.c',
  'bsc_code.c',
  'circuit.c',
  'station_types.c',
)
