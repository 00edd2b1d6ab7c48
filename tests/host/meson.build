engine_tests += ['host/kills', 'host/rewind', 'host/runner', 'host/scripts', 'host/sessions', 'host/systems']
