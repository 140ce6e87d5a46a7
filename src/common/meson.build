app_sources += files(
  'ffmpeg_log.c',
  'files.c',
  'keyed.c',
  'parse.c',
  'report.c',
  'stop.c',
  'text.c',
)
