#include "cli/commands.h"

const struct command measure_command = {.name = "measure"};
