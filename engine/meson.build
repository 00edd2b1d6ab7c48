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

# The programs are optimised across the engine's files. That takes long, so tests link the plain code beside it.
across_files = cc.get_id() == 'gcc' and get_option('optimization') in ['2', '3'] and get_option('b_sanitize') == 'none'
if across_files and not get_option('b_lto')
  add_project_link_arguments('-fno-lto', language: 'c')
endif
# Only a bare -flto takes -fno-lto back.
program_link_args = across_files ? ['-O3', '-flto', '-flto=auto'] : []

engine_library = static_library('engine', engine_sources,
  c_args: across_files ? ['-O3', '-flto', '-ffat-lto-objects'] : [],
  dependencies: engine_libraries,
  pic: false,
)
engine = declare_dependency(
  link_with: engine_library,
  include_directories: include_directories('.'),
  dependencies: engine_libraries,
)
