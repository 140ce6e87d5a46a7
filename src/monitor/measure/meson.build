app_sources += files(
  'bars.c',
  'burst.c',
  'burst_fit.c',
  'measure.c',
  'meter.c',
  'print.c',
  'scan.c',
  'sync.c',
  'trace.c',
)
