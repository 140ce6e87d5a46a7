install_subdir('backporch', install_dir: get_option('includedir'))
