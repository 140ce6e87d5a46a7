app_sources += files(
  'files.c',
  'parse.c',
  'report.c',
  'stop.c',
)
