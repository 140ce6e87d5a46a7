/* Signal files. Each function returns NULL after reporting a failure. */
#ifndef INPUT_SIGNAL_SIGNAL_H
#define INPUT_SIGNAL_SIGNAL_H

#include "signal/source.h"

/* Bare samples. Their type is the user's, or else the extension's, or else the one that they fit.
 * `path` must outlast the source. */
struct signal_source *raw_signal_open(const char *path, const struct signal_hints *hints);

#endif
