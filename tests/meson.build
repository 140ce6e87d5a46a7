# This one needs no framework, so a cross build can run it too.
kernels = executable('test_kernels', 'core/kernels.c', 'core/kernel_cases.c', dependencies: core_dep,
  build_by_default: get_option('tests').allowed())
test('kernels', kernels, suite: 'core', protocol: 'tap', timeout: 300)

cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

subdir('support')

# Each area appends one dictionary a program to test_programs:
#   name     the program is test_NAME, and `meson test NAME` runs it
#   sources  its files()
#   deps     optional: dependencies beyond tests/support
#   env      optional: a dictionary of further environment variables
#   depends  optional: further targets to build before it runs
test_areas = [
  'core',
  'encode',
  'picture',
  'time',
  'bt656',
  'captions',
  'teletext',
  'osd',
  'patterns',
  'vbi',
  'lock',
  'decode',
  'measure',
  'slice',
  'view',
  'rate',
  'rf',
  'demod',
  'containers',
  'tbc',
  'fl2k',
  'radios',
  'pip',
  'camera',
  'switch',
  'registers',
  'pins',
  'fuzz',
  'faults',
  'install',
  'project',
]

test_env = {'CMOCKA_MESSAGE_OUTPUT': 'TAP', 'SOURCE_DIR': meson.project_source_root()}
test_depends = []
if get_option('cli')
  test_env += {'BACKPORCH': backporch.full_path()}
  test_depends += backporch
endif

foreach area : test_areas
  test_programs = []
  subdir(area)
  foreach program : test_programs
    test(program['name'],
      executable('test_' + program['name'], program['sources'],
        dependencies: [support_dep, program.get('deps', [])],
      ),
      suite: area,
      protocol: 'tap',
      env: test_env + program.get('env', {}),
      depends: [test_depends, program.get('depends', [])],
      timeout: 300,
    )
  endforeach
endforeach
