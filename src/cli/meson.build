app_sources += files(
  'data_options.c',
  'encode.c',
  'encode_options.c',
  'help.c',
  'list.c',
  'options.c',
  'progress.c',
)
