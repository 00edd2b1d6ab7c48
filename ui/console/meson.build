ui_sources += files(
  'console_pane.c',
  'control_panel.c',
  'printer_roll.c',
  'rate_meter.c',
  'timeline.c',
)
