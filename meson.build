project(
  'gtk-autocomplete',
  'c',
  version: '1.3.0',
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

cc = meson.get_compiler('c')
cargo = find_program('cargo')
meson.add_dist_script('build-aux/vendor', cargo)

# A subproject has its parent's build type, and unoptimised Rust is too slow to type with.
profile = get_option('profile')
if profile == 'auto'
  profile = not meson.is_subproject() and get_option('buildtype') == 'debug' ? 'debug' : 'release'
endif

cargo_build = [
  find_program('build-aux/cargo_build.py'),
  '--cargo', cargo,
  '--folder', meson.project_build_root() / 'cargo',
  '--profile', profile == 'debug' ? 'dev' : 'release',
  '--localedir', get_option('prefix') / get_option('localedir'),
  '--pkg-config', find_program('pkg-config', 'pkgconfig', 'pkgconf'),
  '--output', '@OUTPUT0@',
]
cargo_build += get_option('debug') and profile == 'release' ? ['--debug-information'] : []
foreach name, folders : {
  'PKG_CONFIG_PATH': get_option('pkg_config_path'),
  'PKG_CONFIG_LIBDIR': [meson.get_external_property('pkg_config_libdir', [])],
  'PKG_CONFIG_SYSROOT_DIR': [meson.get_external_property('sys_root', '')],
}
  cargo_build += ['--env', name + '=' + (build_machine.system() == 'windows' ? ';' : ':').join(folders)]
endforeach
if meson.is_cross_build()
  processor = {'x86': 'i686', 'arm': 'armv7', 'riscv64': 'riscv64gc'}.get(host_machine.cpu_family(), host_machine.cpu_family())
  system = {'windows': 'pc-windows-gnu', 'darwin': 'apple-darwin'}.get(host_machine.system(), 'unknown-linux-gnu')
  usual = processor + '-' + system + (processor == 'armv7' ? 'eabihf' : '')
  cargo_build += ['--target', meson.get_external_property('rust_target', usual), '--linker', cc.cmd_array()[-1]]
endif
# These come last in the command. A cross file may name a target in them.
rustc = ['--rustc', find_program('rust', 'rustc')]

install_data('LICENSE', 'NOTICES', install_dir: get_option('datadir') / 'licenses' / meson.project_name())

subdir('po')
if get_option('library')
  subdir('capi')
endif
if get_option('demo')
  subdir('demo')
endif
