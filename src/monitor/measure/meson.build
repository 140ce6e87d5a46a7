app_sources += files('meter.c')
