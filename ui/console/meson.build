ui_sources += files(
  'console_pane.c',
  'control_panel.c',
  'rate_meter.c',
  'timeline.c',
)
