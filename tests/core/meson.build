test_programs += {'name': 'library', 'sources': files('library.c'), 'deps': backporch_dep}
