engine_tests += ['ica/bsc', 'ica/line_modes', 'ica/modem', 'ica/start_stop', 'ica/stations']
