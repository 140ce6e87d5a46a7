install_data('backporch.bash', rename: 'backporch',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')
install_data('backporch.zsh', rename: '_backporch',
  install_dir: get_option('zsh_completion_dir'))
