engine_tests += ['tape/image', 'tape/commands', 'tape/operator', 'tape/tos']
