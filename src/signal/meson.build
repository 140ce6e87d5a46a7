app_sources += files(
  'format.c',
)
