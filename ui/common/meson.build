ui_sources += files(
  'dialogs.c',
  'machine_link.c',
  'notice_bar.c',
  'preferences.c',
  'printer_roll.c',
  'screen_view.c',
  'theme.c',
  'tool_registry.c',
  'tool_window.c',
  'widgets.c',
)
