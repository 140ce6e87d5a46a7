/* Plays sound on the computer's own output, in step with another device's clock. */
#ifndef OUTPUT_DEVICES_SPEAKER_H
#define OUTPUT_DEVICES_SPEAKER_H

#include "common/stereo.h"

struct speaker;

/* The time after the first sample that should be heard now, in seconds, or NAN for silence. It is
 * called from another thread. */
typedef double speaker_clock(void *context);

/* Reports a failure. */
struct speaker *speaker_open(speaker_clock *now, void *context);

/* Never waits, and may run up to five seconds ahead of the clock. NULL is silence. */
void speaker_write(struct speaker *speaker, const struct stereo *sound, int count);

void speaker_close(struct speaker *speaker);

#endif
