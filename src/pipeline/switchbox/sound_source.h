/* A sound file of any rate and channels, read as 48 kHz stereo. */
#ifndef PIPELINE_SWITCHBOX_SOUND_SOURCE_H
#define PIPELINE_SWITCHBOX_SOUND_SOURCE_H

#include "common/stereo.h"

struct sound_source;

/* Takes over a descriptor, or fails quietly for -1. Returns NULL after reporting a failure. */
struct sound_source *sound_source_open(int fd, const char *label);

/* Gives silence after the end. At 48 kHz it reads no more than it gives, so a pipe cannot stall. */
void sound_source_read(struct sound_source *source, struct stereo *samples, int count);

/* `source` may be NULL. */
void sound_source_close(struct sound_source *source);

#endif
