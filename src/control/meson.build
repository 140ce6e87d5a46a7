core_sources += files(
  'bus.c',
)
