app_sources += files('follower.c', 'ring.c')

fl2k = dependency('libosmo-fl2k', required: get_option('fl2k'), include_type: 'system')
if fl2k.found()
  app_sources += files('dac_plan.c', 'fl2k.c', 'fl2k_adapter.c')
  app_deps += fl2k
else
  app_sources += files('no_fl2k.c')
endif

sdl2 = dependency('sdl2', required: get_option('sdl2'), include_type: 'system')
if sdl2.found()
  app_sources += files('sound_card.c')
  app_deps += sdl2
else
  app_sources += files('no_sound_card.c')
endif
