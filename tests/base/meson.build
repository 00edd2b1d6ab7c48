engine_tests += ['base/base']
