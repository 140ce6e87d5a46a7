if not get_option('cli')
  subdir_done()
endif

foreach name : ['raster', 'colour', 'signals', 'levels', 'filters', 'repeatable', 'streams', 'safety']
  test_programs += {'name': name, 'sources': files(name + '.c')}
endforeach
