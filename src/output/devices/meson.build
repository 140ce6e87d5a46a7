app_sources += files('ring.c')
