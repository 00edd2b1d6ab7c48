resources = gnome.compile_resources('resources', 'model115.gresource.xml',
  c_name: 'model115',
  extra_args: '--manual-register',
)
