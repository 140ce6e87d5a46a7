app_sources += files(
  'guess.c',
  'raw.c',
  'signal.c',
)
