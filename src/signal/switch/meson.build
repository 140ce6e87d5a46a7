core_sources += files(
  '../../control/cxa7002r.c',
  'sound.c',
  'switch.c',
  'video.c',
)
