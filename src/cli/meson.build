app_sources += files(
  'encode.c',
  'encode_options.c',
  'help.c',
  'list.c',
  'options.c',
  'progress.c',
)
