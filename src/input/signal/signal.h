/* Signal files. Each function returns NULL after reporting a failure. */
#ifndef INPUT_SIGNAL_SIGNAL_H
#define INPUT_SIGNAL_SIGNAL_H

#include "signal/source.h"

/* Bare samples. Their type is the user's, or else the extension's, or else the one that they fit.
 * `path` must outlast the source. */
struct signal_source *raw_signal_open(const char *path, const struct signal_hints *hints);

/* Bare samples of a known format, from an open descriptor, which it takes over. */
struct signal_source *raw_signal_from(int fd, const char *path, const struct signal_format *format);

/* Whether a file that could hold either has samples rather than pictures, going by --input-format,
 * which may be NULL, then its name, then its first bytes. A pipe is taken to hold samples. */
bool is_signal(const char *path, const char *input_format);

#endif
