ui_sources += files(
  'device_row.c',
  'draft.c',
  'machine_editor.c',
  'machine_form.c',
  'start_page.c',
  'tour.c',
)
