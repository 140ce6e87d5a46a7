/* FIR design from a frequency response, for filters that are sampled at many phases. */
#ifndef BP_FILTERS_RESPONSE_H
#define BP_FILTERS_RESPONSE_H

#include <complex.h>
#include <stdbool.h>

/* A band with sharp ends, which the window then rounds. Frequencies are in cycles per sample. */
struct bp_band {
    double low, high; /* the 6 dB points; `low` is negative */
    int length;       /* of the window, in samples */
    double beta;      /* of the window */
    /* The gain and phase within the band; NULL for flat. */
    double complex (*shape)(const void *context, double frequency);
    const void *context;
};

/* An impulse response, finely enough to interpolate. */
struct bp_response {
    int length;
    float complex *points;
};

/* False if memory runs out. */
bool bp_response_design(struct bp_response *response, const struct bp_band *band);

/* The response `offset` samples after the impulse. */
double complex bp_response_at(const struct bp_response *response, double offset);

void bp_response_free(struct bp_response *response);

/* The resampler's low-pass: within 0.1 dB up to `pass`, and 60 dB down from `stop`. */
struct bp_band bp_resampling_band(double pass, double stop);

/* The vestigial sideband filter: within 0.5 dB from `low` to `high`, 25 dB down from `transition`
 * beyond each, and 40 dB down a little further on. */
struct bp_band bp_sideband_band(double low, double high, double low_transition,
                                double high_transition);

#endif
