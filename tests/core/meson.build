test_programs += [
  {'name': 'kernels', 'sources': files('kernels.c', 'kernel_cases.c'), 'deps': core_dep},
  {'name': 'library', 'sources': files('library.c'), 'deps': backporch_dep},
]
