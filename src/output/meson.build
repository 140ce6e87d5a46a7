app_sources += files(
  'output.c',
  'raw.c',
  'sample_file.c',
  'sound_file.c',
)

app_deps += dependency('sndfile', include_type: 'system')
subdir('files')
subdir('tbc')
subdir('devices')
subdir('radios')
