app_id = 'org.gtk_autocomplete.Demo'
foreach name, version : {'libadwaita-1': '>= 1.2', 'gtksourceview-5': '>= 5.6'}
  found = dependency(name, version: version, required: false).found()
  assert(found, f'@name@ @version@ is missing. Install it, or leave out the demo with -Ddemo=false.')
endforeach

custom_target(
  'demo',
  output: 'gtk-autocomplete-demo',
  command: [cargo_build, '--manifest', files('Cargo.toml'), rustc],
  build_always_stale: true,
  console: true,
  install: true,
  install_dir: get_option('bindir'),
)

install_data('data/icons' / app_id + '.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')

# The ending of each file, its format, its folder, and the command that validates it.
foreach file : [
  ['.desktop', 'desktop', 'applications', 'desktop-file-validate', []],
  ['.metainfo.xml', 'xml', 'metainfo', 'appstreamcli', ['validate', '--no-net']],
]
  translated = i18n.merge_file(
    input: 'data' / app_id + file[0] + '.in',
    output: app_id + file[0],
    type: file[1],
    po_dir: demo_po_dir,
    install: true,
    install_dir: get_option('datadir') / file[2],
  )
  validator = find_program(file[3], required: false)
  if validator.found()
    test(file[3], validator, args: [file[4], translated])
  endif
endforeach
