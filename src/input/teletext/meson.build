app_sources += files('carousel.c', 'charset.c', 'pages.c', 't42.c', 'teletext.c', 'tti.c')
