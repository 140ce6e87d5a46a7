# Each room lists its files. Those of the library need only libc, libm and threads.
core_sources = files('../filters/fir.c', '../filters/response.c', '../filters/video.c')
kernel_libraries = []
app_sources = []
app_deps = []
app_args = []

subdir('dsp')
subdir('vbi')
subdir('encode')
subdir('picture/pip')
subdir('picture/camera')
subdir('signal/switch')
subdir('control')

backporch_library = library('backporch', core_sources,
  include_directories: includes,
  link_whole: kernel_libraries,
  dependencies: [libm, threads],
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  install: true,
)
import('pkgconfig').generate(backporch_library,
  description: 'Digital video to the sampled waveform of analog television',
)
backporch_dep = declare_dependency(link_with: backporch_library, include_directories: public_includes)
meson.override_dependency('backporch', backporch_dep)

if meson.is_subproject()
  subdir_done()
endif

# The command and the tests also use the library's internal functions.
core = static_library('core',
  objects: backporch_library.extract_all_objects(recursive: false),
  link_whole: kernel_libraries,
)
core_dep = declare_dependency(link_with: core, include_directories: includes,
  dependencies: [libm, threads])

if not get_option('cli')
  subdir_done()
endif

app_deps += dependency('json-c', include_type: 'system')

subdir('common')
subdir('picture')
subdir('signal')
subdir('input')
subdir('output')
subdir('pipeline')
subdir('monitor')
subdir('cli')

app = static_library('app', app_sources, c_args: app_args, dependencies: [core_dep, app_deps])
app_dep = declare_dependency(link_with: app, compile_args: app_args,
  dependencies: [core_dep, app_deps])
backporch = executable('backporch', 'cli/main.c', dependencies: app_dep, install: true)
