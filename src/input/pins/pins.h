/* A dump of the encoder's input pins as a source of frames. */
#ifndef INPUT_PINS_PINS_H
#define INPUT_PINS_PINS_H

#include "input/video.h"

bool is_pin_dump(const struct input_options *options);

/* NULL after reporting a failure. */
struct video *pins_open(const char *path, const struct input_options *options);

#endif
