engine_tests += [
  'disk/commands',
  'disk/compatibility',
  'disk/images',
  'disk/import',
  'disk/media',
  'disk/peers',
  'disk/systems',
  'disk/timing',
]
