engine_sources += files(
  'byte_log.c',
  'code_page.c',
  'document.c',
  'error.c',
  'fields.c',
  'files.c',
  'port.c',
  'scheduler.c',
  'settings.c',
  'state.c',
  'terminal.c',
  'text.c',
)
