custom_target(
  'reference',
  input: ['reference.toml', bindings[0]],
  output: package,
  command: [
    find_program('gi-docgen'),
    'generate',
    '--quiet',
    '--fatal-warnings',
    '--no-namespace-dir',
    '--config=@INPUT0@',
    '--content-dir', meson.current_source_dir(),
    '--output-dir=@OUTPUT@',
    '@INPUT1@',
  ],
  install: true,
  install_dir: get_option('datadir') / 'doc',
)
