core_sources += files(
  'bus.c',
  'encoder_chip.c',
  'encoder_effects.c',
)
