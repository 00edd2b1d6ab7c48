# 'console' is test_console.c, in the Meson suite 'window'.
window_tests = [
  # The processor
  'inspector',

  # Cards and paper
  'forms',

  # Terminals
  'terminal',

  # Lines
  'lines',

  # The main window and setting up
  'compatibility',
  'console',
  'room',
  'sessions',
  'setup',
  'starter',
  'tos',
]

x11 = [
  dependency('gtk4-x11', include_type: 'system', required: false, disabler: true),
  dependency('x11', include_type: 'system', required: false, disabler: true),
]
desk_sources = files('../support/desk.c', '../support/desk_input.c', '../support/x_window.c')
desk = declare_dependency(
  link_with: static_library('desk', desk_sources, dependencies: [desktop, rig, x11]),
  dependencies: [desktop, rig, x11],
)

foreach name : window_tests
  program = executable('test_window_' + name, 'test_' + name + '.c', dependencies: desk)
  test('window/' + name, program, suite: 'window', env: test_environment, timeout: 600)
endforeach

benchmark('paper', executable('bench_paper', 'bench_paper.c', dependencies: desk), env: test_environment, timeout: 600)
benchmark('window', executable('bench_window', 'bench_window.c', dependencies: desk), env: test_environment, timeout: 600)
