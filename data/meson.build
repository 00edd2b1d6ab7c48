# The starter system is assembled by the engine, so it joins the engine in a library of its own.
starter_disk = custom_target('starter.cckd',
  output: 'starter.cckd',
  command: [executable('make-disk', 'make_disk.c', dependencies: engine), '@OUTPUT@'],
)
starter_files = gnome.compile_resources('starter_files', 'starter.gresource.xml',
  c_name: 'starter_files',
  dependencies: starter_disk,
)
starter_library = static_library('starter', starter_sources, starter_files, dependencies: engine)
engine = declare_dependency(link_with: starter_library, dependencies: engine)

subdir('desktop')
