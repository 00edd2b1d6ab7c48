ui_sources += files(
  'line_editor.c',
  'line_monitor.c',
  'mode_page.c',
  'mode_row.c',
  'station_row.c',
  'stations_page.c',
  'unit_json.c',
)
