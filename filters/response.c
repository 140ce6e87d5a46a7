#include "filters/response.h"

#include <math.h>
#include <stdlib.h>

#include "filters/fir.h"

enum {
    POINTS_PER_SAMPLE = 64
};

static double complex turn(double cycles)
{
    return cos(2 * M_PI * cycles) + I * sin(2 * M_PI * cycles);
}

bool bp_response_design(struct bp_response *response, const struct bp_band *band)
{
    int count = band->length * POINTS_PER_SAMPLE + 1;
    double complex *sums = calloc(count, sizeof *sums);
    *response = (struct bp_response){band->length, calloc(count, sizeof *response->points)};
    if (!sums || !response->points) {
        free(sums);
        bp_response_free(response);
        return false;
    }

    /* The inverse Fourier integral, in strips so narrow that each is as good as flat. A flat strip
     * gives a sinc, which is taken out of the sum. */
    int strips = band->shape ? (int)(4 * band->length * (band->high - band->low)) + 1 : 1;
    double width = (band->high - band->low) / strips;
    for (int strip = 0; strip < strips; strip++) {
        double frequency = band->low + (strip + 0.5) * width;
        double complex step = turn(frequency / POINTS_PER_SAMPLE);
        double complex value = turn(-frequency * band->length / 2);
        value *= band->shape ? band->shape(band->context, frequency) : 1;
        for (int i = 0; i < count; i++) {
            sums[i] += value;
            value *= step;
        }
    }
    struct bp_lowpass strip = {width / 2, band->length / 2.0, band->beta};
    for (int i = 0; i < count; i++) {
        double offset = (double)i / POINTS_PER_SAMPLE - strip.half_width;
        response->points[i] = (float complex)(sums[i] * width * bp_lowpass_at(&strip, offset));
    }
    free(sums);
    return true;
}

double complex bp_response_at(const struct bp_response *response, double offset)
{
    double place = (offset + response->length / 2.0) * POINTS_PER_SAMPLE;
    if (place <= 0 || place >= response->length * POINTS_PER_SAMPLE)
        return 0;
    const float complex *point = response->points + (int)place;
    return point[0] + (place - (int)place) * (point[1] - point[0]);
}

void bp_response_free(struct bp_response *response)
{
    free(response->points);
    response->points = NULL;
}

struct bp_band bp_resampling_band(double pass, double stop)
{
    /* With this window the way from 0.1 dB to 60 dB takes 3.65 / length, and the 6 dB point is 46%
     * of the way along. A short filter is cheap, so it is lengthened, and widens the pass band. */
    const double span = 3.65;
    int length = (int)fmax(16, 2 * ceil(span / (stop - pass) / 2));
    double cutoff = stop - 0.54 * span / length;
    return (struct bp_band){-cutoff, cutoff, length, .beta = 6.2};
}

struct bp_band bp_sideband_band(double low, double high, double low_transition,
                                double high_transition)
{
    double narrowest = fmin(low_transition, high_transition);
    return (struct bp_band){low - narrowest / 2, high + narrowest / 2,
                            2 * (int)ceil(0.95 / narrowest), .beta = 3};
}
