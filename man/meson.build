install_man('backporch.1')
