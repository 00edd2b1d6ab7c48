fuzz_targets = static_library('fuzz',
  'fuzz.c', 'guests.c', 'machines.c', 'media.c', 'scripts.c', 'sessions.c', 'terminals.c', 'texts.c',
  include_directories: '..', link_with: folders, dependencies: scripts)

test('fuzz/targets', executable('test_fuzz_targets', 'test_targets.c', link_with: fuzz_targets, dependencies: rig),
  suite: 'fuzz', env: test_environment, timeout: 300)

# Only `run`, beside this file, builds it, with the options that libFuzzer needs.
executable('fuzzer', 'fuzzer.c', link_with: fuzz_targets, include_directories: '..', dependencies: engine,
  link_args: '-fsanitize=fuzzer', build_by_default: false)
