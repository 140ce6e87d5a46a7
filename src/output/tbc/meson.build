# The readers of these formats are here too, since they share SQLite and the geometry.
app_sources += files(
  '../../input/signal/cvbs.c',
  '../../input/signal/metadata_database.c',
  '../../input/signal/stored_frames.c',
  '../../input/signal/tbc.c',
  '../../input/signal/tbc_json.c',
  '../../signal/four_fsc.c',
  'colour_frame.c',
  'cvbs.c',
  'database.c',
  'frames.c',
  'tbc.c',
  'tbc_database.c',
  'tbc_json.c',
)

app_deps += dependency('sqlite3', version: '>= 3.30', include_type: 'system')
