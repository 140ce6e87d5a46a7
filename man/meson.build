install_man('backporch.1', 'backporch-encode.1')
