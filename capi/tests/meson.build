test(
  'abi',
  executable('abi', 'abi.c',  dependencies: gtk_autocomplete_dep),
  protocol: 'tap',
)
test('symbols', find_program('symbols'), args: [library, headers])
