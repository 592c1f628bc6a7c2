i18n.gettext('gtk-autocomplete')
if get_option('demo')
  subdir('demo')
endif
