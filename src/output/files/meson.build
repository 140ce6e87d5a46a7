app_sources += files(
  'container.c',
  'flac.c',
  'sigmf.c',
  'wave.c',
  'wave_header.c',
  '../../input/signal/foreign.c',
  '../../input/signal/sigmf.c',
  '../../input/signal/sound_file.c',
  '../../signal/description.c',
  '../../signal/sigmf.c',
)
