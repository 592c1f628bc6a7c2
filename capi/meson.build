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
  'include/autocomplete-token.h',
  'include/autocomplete-trigger.h',
  'include/autocomplete-version.h',
  'include/autocomplete-word-source.h',
  'include/autocomplete.h',
)
# autocomplete.h includes this one even where the library lacks its functions.
lsp_header = files('include/autocomplete-language-server.h')
install_headers(headers, lsp_header, subdir: package)
headers += get_option('lsp') ? lsp_header : []

features = []
foreach feature : ['lsp', 'sourceview']
  features += get_option(feature) ? [feature] : []
endforeach

# The second file has the native libraries that rustc says the first one needs.
archive = custom_target(
  'capi',
  output: ['libgtk_autocomplete_capi.a', 'native-libraries.txt'],
  command: [
    cargo_build,
    '--manifest', files('Cargo.toml'),
    '--features=' + ','.join(features),
    '--link-arguments', '@OUTPUT1@',
    rustc,
  ],
  build_always_stale: true,
  console: true,
)

# Each kind of linker has its own way to export the library's functions alone, and to drop the rest.
link_args = ['@' + archive[1].full_path()]
exports = {}
if host_machine.system() == 'darwin'
  link_args += '-Wl,' + ','.join(import('fs').read('link/apple.txt').split())
elif host_machine.system() == 'windows'
  exporter = find_program('../build-aux/exports.py')
  exports = {'vs_module_defs': custom_target(output: 'exports.def', input: headers, command: [exporter, '@INPUT@'], capture: true)}
else
  link_args += '-Wl,--version-script=' + meson.current_source_dir() / 'link/elf.map'
endif
link_args += cc.get_supported_link_arguments('-Wl,--gc-sections')

library = shared_library(
  package,
  kwargs: exports,
  link_whole: archive[0],
  link_language: 'c',
  link_args: link_args,
  link_depends: [archive[1], 'link/apple.txt', 'link/elf.map'],
  dependencies: [gtk, sourceview],
  version: '0.1.0',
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
