# Lowest layer first: a folder uses only those before it.
engine_sources = []
subdir('base')
subdir('media')
subdir('asm')
subdir('cpu')
subdir('channel')
subdir('stations')
subdir('ica')
subdir('devices')
subdir('console')
subdir('machine')
subdir('host')

engine_library = static_library('engine', engine_sources, dependencies: engine_libraries, pic: false)
engine = declare_dependency(
  link_with: engine_library,
  include_directories: include_directories('.'),
  dependencies: engine_libraries,
)
