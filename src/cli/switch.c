#include "cli/commands.h"

const struct command switch_command = {.name = "switch"};
