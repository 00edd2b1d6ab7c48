ui_sources += files(
  'code_view.c',
  'inspector_window.c',
  'panel.c',
  'register_panel.c',
  'sight.c',
  'storage_panel.c',
  'storage_view.c',
  'value_field.c',
  'watch_panel.c',
)
