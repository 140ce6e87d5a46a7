app_sources += files(
  'channels.c',
  'converter.c',
  'format.c',
  'millivolts.c',
  'resampler.c',
  'rf_sound.c',
  'rf_system.c',
)
