project('app', 'c')
autocomplete = dependency('gtk-autocomplete-1', fallback: 'gtk-autocomplete',
  default_options: ['demo=false', 'docs=false'])
executable('app', 'main.c', dependencies: autocomplete)
