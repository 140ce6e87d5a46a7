app_sources += files(
  'format.c',
  'millivolts.c',
)
