engine_tests += ['cpu/awaited_code', 'cpu/compiler', 'cpu/control', 'cpu/shortcuts', 'cpu/system', 'cpu/timing']
