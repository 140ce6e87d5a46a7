/* One run from a playlist to an output. */
#ifndef PIPELINE_JOB_H
#define PIPELINE_JOB_H

#include <backporch/field.h>

#include "input/playlist.h"
#include "output/output.h"
#include "output/sound_file.h"
#include "pipeline/inserter.h"

#define NO_LIMIT (BP_MAX_FIELD_NUMBER / 2)

struct job_totals {
    int64_t frames;
    int64_t clipped_samples;
};

struct job {
    struct playlist *playlist; /* started, at the first frame */
    struct inserter *inserter;
    struct output *output;    /* open */
    struct sound_file *sound; /* or NULL */
    int64_t first_frame;
    int64_t frame_count; /* at most; NO_LIMIT for all there is */
    int threads;
    /* May be NULL. Called several times a second, from the thread that runs the job. */
    void (*progress)(void *context, int64_t frames);
    void *progress_context;
};

/* Runs until the job is done, fails or is asked to stop. */
struct job_totals job_run(const struct job *job);

#endif
