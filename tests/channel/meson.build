engine_tests += ['channel/channel']
