engine_tests += ['cpu/compiler', 'cpu/control', 'cpu/system', 'cpu/timing']
