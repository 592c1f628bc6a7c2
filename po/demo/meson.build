i18n.gettext('gtk-autocomplete-demo')
demo_po_dir = meson.current_source_dir()
