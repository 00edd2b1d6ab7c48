engine_tests += ['asm/assembler']
