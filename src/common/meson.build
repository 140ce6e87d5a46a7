app_sources += files(
  'files.c',
  'keyed.c',
  'parse.c',
  'report.c',
  'stop.c',
  'text.c',
)
