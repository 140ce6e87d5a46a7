#include "cli/encoding.h"

#include "cli/job_runner.h"
#include "cli/replaying.h"
#include "input/signal/signal.h"
#include "pipeline/encode_job.h"
#include "pipeline/render.h"

static void run(struct job *job, void *studio)
{
    encode_job_run(job, studio);
}

static void encode_from(const struct encode_options *options, struct playlist *playlist,
                        const struct bp_settings *settings, struct output *output)
{
    struct bp_raster raster = bp_raster_of(settings);
    struct signal_format core = {*settings, raster.rate_hz,
                                 .wide_screen = options->input.aspect == ASPECT_16_9};
    struct studio studio = {.playlist = playlist};
    struct job job = {0};
    if (studio_open(&studio, &options->studio, &options->input, settings) &&
        plan_job(&job, options, output, &core) &&
        (!job.first_frame || inserter_check_first_frame(studio.inserter))) {
        bool fill = job.frame_count != NO_LIMIT || (output->endless && options->input.hold < 0);
        if (playlist_start(playlist, &raster, fill, encode_job_lead_in(&job, &studio)))
            carry_out_job(&job, options, playlist_seconds(playlist), run, &studio);
    }
    studio_close(&studio);
}

static void encode_pictures(struct encode_options *options, char **inputs, int input_count,
                            struct output *output)
{
    if (options->standard < 0 && options->rf >= 0)
        options->standard = rf_systems[options->rf].standard;
    /* Settings are checked before the inputs open, and again if the inputs choose the standard. */
    struct bp_settings settings;
    bool chosen = options->standard >= 0;
    if (!encode_settings(options, chosen ? options->standard : 0, &settings))
        return;
    options->input.system = chosen ? bp_standard_info(options->standard)->system : NULL;
    options->input.with_sound =
        options->sound_path || options->rf >= 0 || options->output.play_sound;
    options->input.with_captions = options->studio.data.captions[0].mode == SERVICE_AUTO ||
                                   options->studio.data.captions[1].mode == SERVICE_AUTO;

    struct playlist *playlist =
        playlist_open((const char *const *)inputs, input_count, &options->input);
    if (playlist && (chosen || encode_settings(options, playlist_standard(playlist), &settings)))
        encode_from(options, playlist, &settings, output);
    playlist_close(playlist);
}

void run_encoding(struct encode_options *options, char **inputs, int input_count,
                  const struct output_type *type, void *state)
{
    struct output output = {type, &options->output, .state = state};
    options->output.rate_given = options->rate_hz.num != 0;
    options->output.type_given = options->type >= 0;
    if (!type)
        return;
    if (is_named_as_signal(inputs[0], options->input.format))
        replay_signals(options, inputs, input_count, &output);
    else
        encode_pictures(options, inputs, input_count, &output);
    output_close(&output);
}
