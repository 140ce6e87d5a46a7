app_sources += files(
  'field.c',
  'identify.c',
  'receiver.c',
  'separator.c',
  'timebase.c',
)
subdir('decode')
subdir('measure')
subdir('rf')
subdir('slice')
subdir('view')
