folders = static_library('folders', 'folders.c', include_directories: '..')

rig_sources = files(
  'pdf_words.c',
  'line_bench.c',
  'peers.c',
  'rig.c',
  'rig_asm.c',
  'rig_console.c',
  'rig_starter.c',
  's3270.c',
  'screens.c',
)
rig = declare_dependency(
  link_with: [static_library('rig', rig_sources, dependencies: [engine, cmocka], include_directories: '..'), folders],
  include_directories: include_directories('..'),
  dependencies: [engine, cmocka],
)
