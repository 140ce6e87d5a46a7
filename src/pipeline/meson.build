app_sources += files(
  'encode_job.c',
  'feed.c',
  'inserter.c',
  'job.c',
  'render.c',
  'replay_job.c',
  'workers.c',
)
