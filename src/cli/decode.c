#include "cli/commands.h"

const struct command decode_command = {.name = "decode"};
