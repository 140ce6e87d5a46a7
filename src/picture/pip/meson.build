core_sources += files(
  '../../control/sda9288x.c',
  'display.c',
  'pip.c',
  'store.c',
)
