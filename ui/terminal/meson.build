ui_sources += files(
  'keyboards.c',
  'screen_grid.c',
  'terminal_window.c',
)
