engine_tests += ['btam/link1130', 'btam/programs', 'btam/services']
