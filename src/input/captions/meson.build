app_sources += files(
  'ass.c',
  'captions.c',
  'charset.c',
  'cue_time.c',
  'layout.c',
  'list.c',
  'markup.c',
  'schedule.c',
  'scc.c',
  'srt_vtt.c',
  'subtitles.c',
)
