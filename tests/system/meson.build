shared_check = find_program('shared-check')
test('software-check', shared_check, args: ['software-check', cli], suite: 'system', env: test_environment, timeout: 600)
foreach seed : ['1', '2', '3', '4', '5']
  test('cpu-check/' + seed, shared_check, args: ['cpu-check', cli, '--seed', seed], env: test_environment,
    suite: seed == '1' ? 'system' : ['system', 'release-only'], timeout: 300)
endforeach
# For its checksums only: a test never judges speed.
test('speed-check', shared_check, args: ['speed-check', cli, '--runs', '1'], suite: ['system', 'release-only'],
  env: test_environment, timeout: 600)
