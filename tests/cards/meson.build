engine_tests += ['cards/decks', 'cards/readers', 'cards/multifunction', 'cards/printers', 'cards/paper', 'cards/carriage', 'cards/tos']
