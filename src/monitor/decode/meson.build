app_sources += files(
  '../../output/video_file.c',
  '../../output/video_pixels.c',
  'burst.c',
  'chroma.c',
  'decoding.c',
  'line.c',
  'picture.c',
)
