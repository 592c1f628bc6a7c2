headers = files(
  'include/autocomplete-async-list.h',
  'include/autocomplete-cell.h',
  'include/autocomplete-completion.h',
  'include/autocomplete-context.h',
  'include/autocomplete-history.h',
  'include/autocomplete-item.h',
  'include/autocomplete-marker-source.h',
  'include/autocomplete-matching.h',
  'include/autocomplete-source.h',
  'include/autocomplete-text-view.h',
  'include/autocomplete-trigger.h',
  'include/autocomplete-word-source.h',
  'include/autocomplete.h',
)
# autocomplete.h includes this one even where the library lacks its functions.
lsp_header = files('include/autocomplete-language-server.h')
install_headers(headers, lsp_header, subdir: package)
headers += get_option('lsp') ? lsp_header : []

features = []
foreach feature : ['lsp', 'sourceview']
  features += get_option(feature) ? ['--features', feature] : []
endforeach

archive = custom_target(
  'capi',
  output: 'libgtk_autocomplete_capi.a',
  command: [
    cargo_build,
    'libgtk_autocomplete_capi.a',
    '@OUTPUT@',
    '--manifest-path', files('Cargo.toml'),
    '--no-default-features',
    features,
  ],
  build_always_stale: true,
  console: true,
)

cc = meson.get_compiler('c')
library = shared_library(
  package,
  link_whole: archive,
  link_language: 'c',
  link_args: ['-Wl,--gc-sections', '-Wl,--version-script=' + meson.current_source_dir() / 'symbols.map'],
  link_depends: 'symbols.map',
  dependencies: [gtk, sourceview, dependency('threads'), dependency('dl'), cc.find_library('m')],
  version: '0.0.0',
  install: true,
)

import('pkgconfig').generate(
  library,
  name: 'gtk-autocomplete',
  filebase: package,
  description: 'Text completion for GTK 4 text views and entries',
  requires: gtk,
  subdirs: package,
)

bindings = []
if get_option('introspection')
  # Each option that is on, a program that it needs, and what it builds.
  foreach part : [
    ['introspection', 'g-ir-scanner', 'the typelib, the Vala bindings and the reference'],
    ['vapi', 'vapigen', 'the Vala bindings'],
    ['docs', 'gi-docgen', 'the reference'],
  ]
    if get_option(part[0]) and not find_program(part[1], required: false).found()
      error('@1@ is missing. Install it, or leave out @2@ with -D@0@=false.'.format(part[0], part[1], part[2]))
    endif
  endforeach
  bindings = gnome.generate_gir(
    library,
    sources: headers,
    namespace: 'Autocomplete',
    nsversion: '1',
    identifier_prefix: 'Autocomplete',
    symbol_prefix: 'autocomplete',
    header: 'autocomplete.h',
    export_packages: package,
    includes: 'Gtk-4.0',
    dependencies: gtk,
    fatal_warnings: true,
    install: true,
  )
  if get_option('vapi')
    gtk_autocomplete_vapi = gnome.generate_vapi(package, sources: bindings[0], packages: 'gtk4', install: true)
  endif
  if get_option('docs')
    subdir('docs')
  endif
endif

gtk_autocomplete_dep = declare_dependency(
  link_with: library,
  include_directories: 'include',
  dependencies: gtk,
  sources: bindings,
)
meson.override_dependency(package, gtk_autocomplete_dep)

if not meson.is_subproject()
  subdir('tests')
endif
