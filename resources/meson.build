resources = gnome.compile_resources('resources', 'model115.gresource.xml',
  source_dir: ['.', '../data'],
  c_name: 'model115',
  extra_args: '--manual-register',
)
