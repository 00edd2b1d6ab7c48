project('model115', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'buildtype=release', 'optimization=2', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DMODEL115_VERSION="@0@"'.format(meson.project_version()),
  '-DGETTEXT_PACKAGE="model115"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  cc.get_supported_arguments(
    '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2', '-Wundef', '-Wvla',
    '-Wpointer-arith', '-Wwrite-strings', '-Wno-unused-parameter', '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

gnome = import('gnome')
engine_libraries = [
  dependency('gio-unix-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('json-glib-1.0', version: '>= 1.6', include_type: 'system'),
  dependency('zlib'),
  dependency('gmodule-no-export-2.0', include_type: 'system'),
  # Headers only: media/paper_pdf.c loads the libraries when it needs them.
  dependency('pangocairo', include_type: 'system').partial_dependency(compile_args: true),
  cc.find_library('bz2'),
  cc.find_library('deflate', has_headers: 'libdeflate.h'),
  cc.find_library('m'),
]
window_libraries = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('vte-2.91-gtk4', version: '>= 0.70', include_type: 'system'),
]

subdir('engine')
subdir('data')
subdir('resources')
subdir('ui')
subdir('app')
subdir('benchmarks')
subdir('po')
if get_option('tests')
  subdir('tests')
endif
