engine_tests += ['asm/assembler', 'asm/outputs', 'asm/starter', 'asm/inquiry', 'asm/peers']
