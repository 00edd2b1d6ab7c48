share = get_option('datadir')
install_data('org.model115.Model115.desktop', install_dir: share / 'applications')
install_data('org.model115.Model115.metainfo.xml', install_dir: share / 'metainfo')
install_data('org.model115.Model115.xml', install_dir: share / 'mime' / 'packages')
install_data('../../resources/icons/scalable/apps/org.model115.Model115.svg',
  install_dir: share / 'icons' / 'hicolor' / 'scalable' / 'apps',
)
install_man('model115.1', 'model115-cli.1')
install_subdir('../../docs', install_dir: share / 'doc' / 'model115', strip_directory: true)

gnome.post_install(
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
