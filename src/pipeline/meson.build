app_sources += files(
  'camera_keys.c',
  'encode_job.c',
  'feed.c',
  'firmware.c',
  'inserter.c',
  'insets.c',
  'job.c',
  'render.c',
  'replay_job.c',
  'script.c',
  'script_player.c',
  'studio.c',
  'workers.c',
)
subdir('switchbox')
