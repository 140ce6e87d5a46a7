app_sources += files(
  'feed.c',
  'job.c',
  'workers.c',
)
