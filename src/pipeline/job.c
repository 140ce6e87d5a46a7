#include "pipeline/job.h"

#include <stdatomic.h>
#include <stdlib.h>

#include <backporch/encoder.h>

#include "common/report.h"
#include "common/stop.h"
#include "dsp/dsp.h"
#include "encode/field.h"
#include "pipeline/feed.h"
#include "pipeline/workers.h"

struct run {
    const struct job *job;
    struct feed *feed;
    bp_encoder *encoder;
    int64_t next_field;
    atomic_int_least64_t frames;
    int64_t clipped_samples;
};

struct task {
    struct input_field input;
    struct bp_field field;
    void *samples;
    int clipped_samples;
};

static bool take_field(void *context, void *opaque)
{
    struct run *run = context;
    struct task *task = opaque;
    bool between_frames = run->next_field % 2 == 0;
    input_field_release(&task->input);
    if ((between_frames && stop_requested()) || !feed_wait(run->feed, &task->input))
        return false;
    task->field.number = run->next_field++;
    input_field_show(&task->input, &task->field);
    return inserter_fill(run->job->inserter, &task->input, &task->field);
}

static bool encode_field(void *context, void *opaque)
{
    const struct run *run = context;
    struct task *task = opaque;
    if (!task->samples)
        task->samples = aligned_alloc(
            64, bp_whole_blocks((int)bp_encoder_info(run->encoder, BP_INFO_FIELD1_BYTES)));
    int result = task->samples ? bp_encode_field(run->encoder, &task->field, task->samples)
                               : BP_ERROR_MEMORY;
    task->clipped_samples = result;
    return result >= 0 || fail("%s", bp_strerror(result));
}

static bool write_field(void *context, void *opaque)
{
    struct run *run = context;
    const struct task *task = opaque;
    struct output *output = run->job->output;
    bool second = task->field.number & 1;
    int64_t bytes =
        bp_encoder_info(run->encoder, second ? BP_INFO_FIELD2_BYTES : BP_INFO_FIELD1_BYTES);
    struct output_chunk chunk = {task->samples, bytes / format_sample_bytes(&output->format),
                                 task->field.number};
    if (!output->type->write(output, &chunk))
        return false;
    run->clipped_samples += task->clipped_samples;
    run->frames += second;
    struct sound_file *sound = run->job->sound;
    return !sound || sound_file_write(sound, task->input.sound, task->input.sound_count, second);
}

static void release_task(void *opaque)
{
    struct task *task = opaque;
    input_field_release(&task->input);
    free(task->samples);
}

static void tick(void *context)
{
    struct run *run = context;
    if (run->job->progress)
        run->job->progress(run->job->progress_context, run->frames);
}

struct job_totals job_run(const struct job *job)
{
    static const struct stages stages = {
        sizeof(struct task), take_field, encode_field, write_field, release_task, tick,
    };
    struct run run = {.job = job, .next_field = 2 * job->first_frame};
    run.feed = feed_start(job->playlist, 2 * job->frame_count);
    if (bp_encoder_new(&run.encoder, &job->output->format.settings) != BP_OK)
        (void)fail_memory();
    else if (run.feed)
        run_workers(&stages, &run, job->threads);
    feed_stop(run.feed);
    bp_encoder_free(run.encoder);
    return (struct job_totals){run.frames, run.clipped_samples};
}
