folders = static_library('folders', 'folders.c', include_directories: '..')

rig_sources = files(
  'glib_ordering.c',
  'pdf_words.c',
  'line_bench.c',
  'peers.c',
  'rig.c',
  'rig_asm.c',
  'rig_console.c',
  'rig_starter.c',
  's3270.c',
  'screens.c',
)
# Only these make the linker take glib_ordering.c out of the library.
rig_link_args = []
if get_option('b_sanitize').contains('thread')
  foreach name : [
    'g_mutex_lock', 'g_mutex_unlock', 'g_cond_wait', 'g_cond_wait_until', 'g_task_new', 'g_task_set_task_data',
    'g_task_run_in_thread', 'g_atomic_rc_box_release_full', 'g_free',
  ]
    rig_link_args += '-Wl,--wrap=' + name
  endforeach
endif
rig = declare_dependency(
  link_with: [static_library('rig', rig_sources, dependencies: [engine, cmocka], include_directories: '..'), folders],
  link_args: rig_link_args,
  include_directories: include_directories('..'),
  dependencies: [engine, cmocka],
)
