#include "cli/encoding.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "cli/progress.h"
#include "common/files.h"
#include "common/report.h"
#include "common/stop.h"
#include "dsp/dsp.h"
#include "pipeline/job.h"
#include "pipeline/workers.h"

/* A thread holds a field of samples, and more than this many outrun any input. */
enum {
    MAX_DEFAULT_THREADS = 16
};

static int64_t frames_asked(const struct encode_options *options, double frame_hz)
{
    if (options->duration > 0)
        return (int64_t)fmax(1, round(options->duration * frame_hz));
    return options->frames > 0 ? options->frames : NO_LIMIT;
}

static void announce(const struct job *job)
{
    const struct signal_format *format = &job->output->format;
    const struct bp_settings *settings = &format->settings;
    char signals[128];
    struct bp_dsp dsp;
    signals_text(signals, sizeof signals, settings);
    bp_dsp_init(&dsp, settings->cpu);
    note("encoding %s %s at %.9g MHz as %s (%s, %d thread%s)",
         bp_standard_info(settings->standard)->name, signals, bp_ratio_value(format->rate_hz) / 1e6,
         sample_type_names[settings->type], cpu_names[dsp.cpu], job->threads,
         job->threads == 1 ? "" : "s");
}

static void sum_up(const struct job *job, struct job_totals totals, double speed)
{
    char options[FORMAT_TEXT_BYTES];
    format_as_options(options, &job->output->format);
    if (totals.clipped_samples)
        warn("%" PRId64 " samples were out of range, and clipped", totals.clipped_samples);
    note("%s %" PRId64 " frame%s to %s at %.1fx real time; read it as %s",
         stop_signal() ? "stopped after" : "wrote", totals.frames, totals.frames == 1 ? "" : "s",
         output_label(job->output->options->path), speed, options);
}

static bool check_outputs(const struct encode_options *options, const struct output *output,
                          bool has_length)
{
    const char *path = options->output.path;
    if (options->input.loop && !has_length && !output->endless && !file_is_device(path))
        return fail_usage("--loop would fill the disk with %s; add --duration or --frames",
                          output_label(path));
    if (options->sound_path && strcmp(options->sound_path, path) == 0 && !file_is_device(path))
        return fail_usage("%s: is named for both the signal and the sound; choose two names", path);
    return !options->sound_path || sound_file_check(options->sound_path, options->output.overwrite);
}

static void encode_to(const struct encode_options *options, struct playlist *playlist,
                      struct inserter *inserter, struct output *output)
{
    struct bp_raster raster = bp_raster_of(&output->format.settings);
    struct progress progress = {clock_seconds(), bp_ratio_value(bp_field_hz(&raster)) / 2, 0};
    struct job job = {
        .playlist = playlist,
        .inserter = inserter,
        .output = output,
        .first_frame = options->first_frame,
        .frame_count = frames_asked(options, progress.frame_hz),
        .threads = options->threads > 0 ? (int)options->threads
                                        : bp_clamp(core_count(), 1, MAX_DEFAULT_THREADS),
        .progress = output->internal ? NULL : progress_show,
        .progress_context = &progress,
    };
    bool has_length = job.frame_count != NO_LIMIT;
    bool fill = has_length || (output->endless && options->input.hold < 0);
    if (!check_outputs(options, output, has_length) ||
        (job.first_frame && !inserter_check_first_frame(inserter)) ||
        !playlist_start(playlist, &raster, fill, job.first_frame))
        return;
    double frames = fmin(has_length ? (double)job.frame_count : INFINITY,
                         playlist_seconds(playlist) * progress.frame_hz - (double)job.first_frame);
    progress.expected_frames = isinf(frames) ? 0 : frames;

    if (!output->type->open(output))
        return;
    if (options->sound_path)
        job.sound = sound_file_open(options->sound_path, options->output.overwrite,
                                    frames / progress.frame_hz);
    if (options->sound_path && !job.sound)
        return;
    if (!output->internal)
        announce(&job);
    struct job_totals totals = job_run(&job);
    if (sound_file_close(job.sound) && report_status() == STATUS_DONE && !output->internal)
        sum_up(&job, totals, progress_speed(&progress, totals.frames));
}

void run_encoding(struct encode_options *options, char **inputs, int input_count,
                  const struct output_type *type, void *state)
{
    struct output output = {type, &options->output, .state = state};
    struct bp_settings *settings = &output.format.settings;
    /* Settings are checked before the inputs open, and again if the inputs choose the standard. */
    bool chosen = options->standard >= 0;
    if (!output.type || !encode_settings(options, chosen ? options->standard : 0, settings))
        return;
    options->input.system = chosen ? bp_standard_info(options->standard)->system : NULL;
    options->input.with_sound = options->sound_path != NULL;
    options->input.with_captions = options->data.captions[0].mode == SERVICE_AUTO ||
                                   options->data.captions[1].mode == SERVICE_AUTO;

    struct playlist *playlist =
        playlist_open((const char *const *)inputs, input_count, &options->input);
    if (playlist && (chosen || encode_settings(options, playlist_standard(playlist), settings))) {
        struct bp_raster raster = bp_raster_of(settings);
        output.format.rate_hz = raster.rate_hz;
        struct inserter *inserter =
            inserter_open(&options->data, &options->input, playlist, &raster);
        if (inserter && output.type->prepare(&output))
            encode_to(options, playlist, inserter, &output);
        output.type->close(&output);
        inserter_close(inserter);
    }
    playlist_close(playlist);
}
