engine_tests += [
  'console/alter_display',
  'console/command_set_1',
  'console/command_set_2',
  'console/control_panel',
  'console/debug_commands',
  'console/inspection',
  'console/modes',
  'console/service',
]
