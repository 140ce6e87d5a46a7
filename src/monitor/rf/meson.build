app_sources += files(
  'demodulator.c',
  'rf_meter.c',
  'sound.c',
  'spectrum.c',
  'vision.c',
)
