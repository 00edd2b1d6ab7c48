engine_tests += ['ica/bsc', 'ica/line_modes', 'ica/modem', 'ica/sockets', 'ica/start_stop', 'ica/stations']
