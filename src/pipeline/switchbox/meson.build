app_sources += files(
  '../../cli/switch_inputs.c',
  '../../cli/switch_options.c',
  '../../cli/switch_outputs.c',
  'sound_source.c',
  'switchbox.c',
)
