app_sources += files(
  'pattern.c',
)
