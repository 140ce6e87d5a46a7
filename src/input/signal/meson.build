app_sources += files(
  'guess.c',
  'raw.c',
  'sequence.c',
  'signal.c',
)
