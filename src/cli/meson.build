app_sources += files(
  'data_options.c',
  'decode.c',
  'encode.c',
  'encode_options.c',
  'encoding.c',
  'help.c',
  'list.c',
  'measure.c',
  'options.c',
  'progress.c',
  'signal_options.c',
  'view.c',
)
