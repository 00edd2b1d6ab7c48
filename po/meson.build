# Compiles each NAME.po that LINGUAS lists. `po/extract` writes the template to translate from.
if find_program('msgfmt', required: false).found()
  import('i18n').gettext('model115', preset: 'glib')
endif
