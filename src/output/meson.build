app_sources += files(
  'output.c',
  'raw.c',
  'sample_file.c',
)
