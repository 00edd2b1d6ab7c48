engine_tests += ['channel/diagnostics', 'channel/channel']
