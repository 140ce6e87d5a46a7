app_sources += files(
  'chroma.c',
  'keys.c',
  'layout.c',
  'phosphor.c',
  'picture.c',
  'player.c',
  'pulse_cross.c',
  'readout.c',
  'surface.c',
  'vectorscope.c',
  'waveform.c',
)

sdl2 = dependency('sdl2', required: get_option('sdl2'), include_type: 'system')
if sdl2.found()
  app_sources += files('speaker.c', 'window.c')
  app_deps += sdl2
else
  app_sources += files('no_window.c')
endif
