engine_tests += ['cpu/compiler', 'cpu/control', 'cpu/shortcuts', 'cpu/system', 'cpu/timing']
