project(
  'gtk-autocomplete',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['buildtype=release', 'warning_level=2'],
)

gnome = import('gnome')
i18n = import('i18n')

package = 'gtk-autocomplete-1'
gtk = dependency('gtk4', version: '>= 4.8')
sourceview = []
if get_option('sourceview')
  sourceview = dependency('gtksourceview-5', version: '>= 5.6', required: false)
  assert(sourceview.found(), 'GtkSourceView 5.6 is missing. Install it, or leave out its support with -Dsourceview=false -Ddemo=false.')
endif

# Takes the file to copy out of cargo's folder, where to put it, and cargo's own arguments.
cargo_build = [
  find_program('build-aux/cargo-build'),
  find_program('cargo'),
  meson.project_build_root() / 'cargo',
  get_option('optimization') in ['0', 'g'] ? 'debug' : 'release',
  get_option('prefix') / get_option('localedir'),
]

subdir('po')
subdir('capi')
if get_option('demo')
  subdir('demo')
endif
