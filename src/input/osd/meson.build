app_sources += files(
  '../../picture/font.c',
)
