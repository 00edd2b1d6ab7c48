script_sources = files(
  'debug_commands.c',
  'operator_commands.c',
  'script.c',
  'session_commands.c',
  'terminal_commands.c',
)
scripts = declare_dependency(
  link_with: static_library('scripts', script_sources, dependencies: engine),
  include_directories: '.',
  dependencies: engine,
)

cli_sources = files(
  'asm.c',
  'cli.c',
  'convert.c',
  'media.c',
  'media_describe.c',
  'media_write.c',
  'pdf.c',
  'run.c',
  'run1401.c',
)
cli = executable('model115-cli', cli_sources, dependencies: scripts, link_args: program_link_args, install: true)

subdir('desktop')
executable('model115', 'desktop/main.c',
  c_args: '-DLOCALE_FOLDER="@0@"'.format(get_option('prefix') / get_option('localedir')),
  dependencies: desktop,
  link_args: program_link_args,
  install: true,
)
