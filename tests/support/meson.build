support_dep = declare_dependency(
  link_with: static_library('support',
    files('check.c', 'files.c', 'meter.c', 'random.c', 'shell.c', 'standards.c'),
    dependencies: [cmocka, libm],
  ),
  include_directories: include_directories('..'),
  dependencies: [cmocka, libm],
)
