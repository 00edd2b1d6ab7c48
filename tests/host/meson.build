engine_tests += ['host/errands', 'host/kills', 'host/rewind', 'host/runner', 'host/scripts', 'host/sessions', 'host/systems']
