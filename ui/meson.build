# A folder to a window. Each adds to ui_sources.
ui_sources = []
subdir('common')
subdir('console')
subdir('room')
subdir('setup')
subdir('forms')
subdir('lines')
subdir('inspector')
subdir('terminal')

ui_library = static_library('ui', ui_sources, resources, dependencies: [engine, window_libraries])
ui = declare_dependency(
  link_with: ui_library,
  sources: resources[1],
  include_directories: include_directories('.', '../resources'),
  dependencies: [engine, window_libraries],
)
