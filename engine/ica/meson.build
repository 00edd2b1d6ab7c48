engine_sources += files(
  'bsc_control.c',
  'inline_test.c',
  'line.c',
  'line_mode.c',
  'line_operator.c',
  'line_setup.c',
  'line_trace.c',
  'line_trace_text.c',
  'modem.c',
  'start_stop.c',
  'telegraph_control.c',
  'terminal_control.c',
)
