engine_tests += [
  'btam/link1130',
  'btam/online',
  'btam/programs',
  'btam/scan',
  'btam/services',
  'btam/terminals',
  'btam/two_machines',
]
