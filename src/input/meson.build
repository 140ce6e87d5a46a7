app_sources += files(
  'bt656.c',
  'bt656_parser.c',
  'caption_queue.c',
  'clock.c',
  'colour.c',
  'container.c',
  'demuxer.c',
  'filter.c',
  'fit.c',
  'frame.c',
  'frame_extras.c',
  'gamut.c',
  'geometry.c',
  'graph.c',
  'input.c',
  'line_stream.c',
  'luma_lines.c',
  'media.c',
  'pattern_clip.c',
  'playlist.c',
  'raw.c',
  'scaler.c',
  'sound.c',
  'video_clip.c',
)

foreach name, version : {'libavformat': '59.27', 'libavcodec': '59.37', 'libavutil': '57.28',
                         'libswscale': '6.7', 'libavfilter': '8.44', 'libswresample': '4.7'}
  app_deps += dependency(name, version: '>= ' + version, include_type: 'system')
endforeach
subdir('captions')
subdir('teletext')
subdir('osd')
subdir('pins')
subdir('signal')
