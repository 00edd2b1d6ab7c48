# All of model115 but its main, so that tests reach every widget.
desktop_sources = files(
  'application.c',
  'keeper.c',
  'main_window.c',
  'opener.c',
)
desktop = declare_dependency(
  link_with: static_library('desktop', desktop_sources, dependencies: ui),
  include_directories: include_directories('.'),
  dependencies: ui,
)
