core_sources += files(
  '../../control/cxd3152ar.c',
  'blemish.c',
  'camera.c',
  'curves.c',
  'gain.c',
  'options.c',
  'sensor.c',
)
