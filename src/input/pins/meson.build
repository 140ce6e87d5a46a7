app_sources += files('parser.c', 'pins.c', 'sync.c')
