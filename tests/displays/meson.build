engine_tests += [
  'displays/against_s3270',
  'displays/cluster2848',
  'displays/cluster3271',
  'displays/local2260',
  'displays/local3270',
  'displays/tn3270',
]
