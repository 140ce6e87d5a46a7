/* The inside of bp_settings. */
#ifndef BP_ENCODE_SETTINGS_H
#define BP_ENCODE_SETTINGS_H

#include <stdbool.h>

#include <backporch/settings.h>

#define BP_SIGNAL_COUNT (BP_SIGNAL_BF + 1)

struct bp_settings {
    enum bp_standard standard;
    enum bp_sample_type type;
    enum bp_cpu cpu;
    bool setup, interlace, square_pixels, mono, limit, sync_on_green, betacam;
    int channels;
    enum bp_signal signals[BP_MAX_CHANNELS];
};

/* What bp_settings_new() gives. */
struct bp_settings bp_default_settings(enum bp_standard standard);

#endif
