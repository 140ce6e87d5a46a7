/* What a stream of samples is, and the names that users know its parts by. */
#ifndef SIGNAL_FORMAT_H
#define SIGNAL_FORMAT_H

#include <stddef.h>

#include "encode/raster.h"

struct signal_format {
    struct bp_settings settings; /* the standard, channels, sample type and levels */
    struct bp_ratio rate_hz;
};

/* Lists for find_name(), in the order of their enumerations. */
extern const char *const standard_names[];
extern const char *const signal_names[];
extern const char *const sample_type_names[];
extern const char *const cpu_names[];

/* The usual lists of channels. */
extern const char *const signal_suggestions[];

/* Sets the channels from a list such as "yc,csync". Reports wrong usage under the name `what`. */
bool parse_signals(const char *what, const char *text, struct bp_settings *settings);

/* The channels as parse_signals() reads them. */
void signals_text(char *text, size_t size, const struct bp_settings *settings);

/* The rate as parse_rate() reads it, exactly. */
void rate_text(char *text, size_t size, struct bp_ratio hz);

enum {
    FORMAT_TEXT_BYTES = 256
};

/* The options that describe bare samples of this format. */
void format_as_options(char text[FORMAT_TEXT_BYTES], const struct signal_format *format);

/* One sample of every channel. */
int format_sample_bytes(const struct signal_format *format);

#endif
