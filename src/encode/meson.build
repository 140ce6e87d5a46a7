core_sources += files(
  'blanking.c',
  'common.c',
  'data_line.c',
  'encoder.c',
  'field.c',
  'line.c',
  'pins.c',
  'raster.c',
  'row.c',
  'settings.c',
  'standard.c',
  'subcarrier.c',
)
