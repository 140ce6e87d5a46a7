app_sources += files(
  'feed.c',
  'inserter.c',
  'job.c',
  'workers.c',
)
