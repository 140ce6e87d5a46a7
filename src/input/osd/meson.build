app_sources += files(
  '../../picture/font.c',
  '../../picture/osd_plane.c',
  'image.c',
  'osd.c',
)
