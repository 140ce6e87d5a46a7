/* What a stream of samples is, and the names that users know its parts by. */
#ifndef SIGNAL_FORMAT_H
#define SIGNAL_FORMAT_H

#include <stddef.h>

#include "dsp/samples.h"
#include "encode/raster.h"
#include "signal/rf_system.h"

#define MIN_RATE_HZ 1e6
#define MAX_RATE_HZ 200e6

/* The voltage of the lowest code, and the span of all of them. */
#define USUAL_FLOOR_MV (-320.0)
#define USUAL_SPAN_MV 1280.0
enum {
    MIN_SPAN_MV = 400,
    MAX_SPAN_MV = 10000
};

struct signal_format {
    struct bp_settings settings; /* the standard, channels, sample type and levels */
    struct bp_ratio rate_hz;

    /* Zeros from here on are the usual baseband signal. */
    double zero_h_samples;      /* where 0H of line 1 lies, after sample 0 */
    double span_mv, floor_mv;   /* another scale, if the span is not 0 */
    bool dac_compensation;      /* corrected for sin(x)/x */
    bool wide_screen;           /* the picture is 16:9 */
    const struct rf_system *rf; /* the composite is modulated, and the channels are I and Q */
    double rf_offset_hz;        /* of the vision carrier */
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

/* For tables of options. Into a struct bp_ratio: a rate, or a multiple of the subcarrier such as
 * 4fsc, which is negative until rate_in_standard() has it. Into a double: a frequency of either
 * sign. */
bool parse_sample_rate(const char *what, const char *text, void *hz);
bool parse_offset(const char *what, const char *text, void *hz);

struct bp_ratio rate_in_standard(struct bp_ratio hz, enum bp_standard standard);

/* The rate as parse_rate() reads it, exactly. */
void rate_text(char *text, size_t size, struct bp_ratio hz);

enum {
    FORMAT_TEXT_BYTES = 256
};

/* The options that describe bare samples of this format. */
void format_as_options(char text[FORMAT_TEXT_BYTES], const struct signal_format *format);

int format_channels(const struct signal_format *format);
enum bp_range format_range(const struct signal_format *format, int channel);
double format_span_mv(const struct signal_format *format);
double format_floor_mv(const struct signal_format *format);

/* One sample of every channel. */
int format_sample_bytes(const struct signal_format *format);

#endif
