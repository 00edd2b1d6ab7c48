engine_sources += files(
  'disassembler.c',
  'instructions.c',
  'notation.c',
  'program.c',
  'symbols.c',
)
