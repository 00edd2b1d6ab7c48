engine_tests += ['machine/machine_file']
