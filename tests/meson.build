cmocka = dependency('cmocka', include_type: 'system')
shared_folder = meson.project_source_root() / '..' / 'shared'

test_environment = environment({
  'MODEL115_SHARED': shared_folder,
  'MODEL115_SOURCE': meson.project_source_root(),
  'MODEL115_BUILD': meson.project_build_root(),
  'XDG_DATA_HOME': meson.current_build_dir() / 'home' / 'data',
  'XDG_CONFIG_HOME': meson.current_build_dir() / 'home' / 'config',
  'XDG_STATE_HOME': meson.current_build_dir() / 'home' / 'state',
  'XDG_CACHE_HOME': meson.current_build_dir() / 'home' / 'cache',
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
})

subdir('support')

# Each folder lists its cmocka programs. 'disk/ckd' is disk/test_ckd.c, in the Meson suite 'disk'.
engine_tests = []
subdir('base')
subdir('cpu')
subdir('channel')
subdir('machine')
subdir('host')
subdir('btam')
subdir('displays')
subdir('system')
subdir('console')
subdir('asm')
subdir('ica')
subdir('tape')
subdir('disk')
subdir('compatibility')
subdir('cards')
subdir('fuzz')

foreach name : engine_tests
  folder = name.split('/')[0]
  program = executable('test_' + name.underscorify(), folder / 'test_' + name.split('/')[1] + '.c', dependencies: rig)
  test(name, program, suite: folder, env: test_environment, timeout: 300)
endforeach

subdir('window')
