#include "cli/encode_options.h"

#include <backporch/field.h>

#include "cli/data_options.h"
#include "common/parse.h"
#include "common/report.h"

#define AT(member) offsetof(struct encode_options, member)

enum {
    MAX_THREADS = 256
};
#define MAX_FRAMES (BP_MAX_FIELD_NUMBER / 4)

static const char *const switch_names[] = {"off", "on", NULL};
static const char *const level_names[] = {"smpte", "betacam", NULL};
static const char *const aspect_names[] = {"4:3", "16:9", NULL};
static const char *const fit_names[] = {"letterbox", "crop", "stretch", NULL};
static const char *const order_names[] = {"auto", "tff", "bff", "progressive", NULL};
static const char *const format_suggestions[] = {"uyvy422", "yuv422p",  "yuv420p", "v210",
                                                 "bt656",   "bt656-10", NULL};

static bool parse_input_size(const char *what, const char *text, void *place)
{
    struct input_options *input = place;
    return parse_size(what, text, MAX_FRAME_SIDE, &input->width, &input->height);
}

static const struct option signal_options[] = {
    {"standard", 's', "NAME", "standard", OPTION_CHOICE, AT(standard), .choices = standard_names},
    {"signal", 0, "LIST", "cvbs, yc, rgb, yuv, or channels and pins such as r,g,b,csync",
     OPTION_TEXT, AT(signals), .choices = signal_suggestions},
    {"component-levels", 0, "NAME", "levels of YUV", OPTION_CHOICE, AT(component_levels),
     .choices = level_names},
    {"sync-on-green", 0, NULL, "put sync on G", .offset = AT(sync_on_green)},
    {"setup", 0, "STATE", "black at 7.5 IRE", OPTION_CHOICE, AT(setup), .choices = switch_names},
    {"mono", 0, NULL, "no chroma or burst", .offset = AT(mono)},
    {"limit", 0, NULL, "clamp Y to 16-235, and Cb and Cr to 16-240", .offset = AT(limit)},
    {"no-interlace", 0, NULL, "262 or 312 lines in every field", .offset = AT(no_interlace)},
    {"square-pixels", 0, NULL, "640 or 768 pixels a line", .offset = AT(square_pixels)},
    {0},
};

static const struct option input_options[] = {
    {"aspect", 0, "SHAPE", "the screen", OPTION_CHOICE, AT(input.aspect), .choices = aspect_names},
    {"fit", 0, "MODE", "another shape", OPTION_CHOICE, AT(input.fit), .choices = fit_names},
    {"field-order", 0, "ORDER", "of the input", OPTION_CHOICE, AT(input.field_order),
     .choices = order_names},
    {"vf", 0, "GRAPH", "FFmpeg filters, before the fit", OPTION_TEXT, .offset = AT(input.filters)},
    {"start", 0, "TIME", "begin there in the input", OPTION_TIME, .offset = AT(input.start)},
    {"loop", 0, NULL, "repeat the inputs without end", .offset = AT(input.loop)},
    {"hold", 0, "TIME", "how long a pattern or still lasts (1 s)", OPTION_TIME,
     .offset = AT(input.hold)},
    {"input-format", 0, "NAME", "an FFmpeg pixel format, v210, bt656 or bt656-10", OPTION_TEXT,
     AT(input.format), .choices = format_suggestions},
    {"input-size", 0, "WxH", "size of raw frames", OPTION_CUSTOM, AT(input),
     .parse = parse_input_size},
    {"input-fps", 0, "RATE", "rate of raw frames", OPTION_RATE, .offset = AT(input.frame_hz)},
    {0},
};

static const struct option output_options[] = {
    {"output", 'o', "OUTPUT", "a file, or - for standard output", OPTION_FILE,
     .offset = AT(output.path)},
    {"audio-out", 0, "FILE", "the sound, in step, as 48 kHz stereo", OPTION_FILE,
     .offset = AT(sound_path)},
    {"overwrite", 'y', NULL, "replace an existing file", .offset = AT(output.overwrite)},
    {"type", 't', "TYPE", "samples", OPTION_CHOICE, AT(type), .choices = sample_type_names},
    {"rate", 'r', "RATE", "sample rate (27M)", OPTION_RATE, .offset = AT(rate_hz)},
    {"frames", 'n', "N", "how many frames to write", OPTION_INTEGER, AT(frames), .least = 1,
     .most = MAX_FRAMES},
    {"duration", 0, "TIME", "how much to write", OPTION_TIME, .offset = AT(duration)},
    {"first-frame", 0, "N", "write what the whole job would from frame N on", OPTION_INTEGER,
     AT(first_frame), .most = MAX_FRAMES},
    {0},
};

static const struct option run_options[] = {
    {"threads", 'j', "N", "fields encoded at once (all cores)", OPTION_INTEGER, AT(threads),
     .least = 1, .most = MAX_THREADS},
    {"cpu", 0, "NAME", "kernels", OPTION_CHOICE, AT(cpu), .choices = cpu_names},
    {0},
};

const struct option_group encode_groups[] = {
    {"Signal", signal_options, 0}, {"Input", input_options, 0}, {"Data", data_options, AT(data)},
    {"Output", output_options, 0}, {"Running", run_options, 0}, {0},
};

struct encode_options encode_defaults(void)
{
    return (struct encode_options){
        .standard = -1,
        .type = -1,
        .setup = -1,
        .component_levels = -1,
        .frames = -1,
        .threads = -1,
        .duration = -1,
        .input = {.hold = -1},
    };
}

bool encode_settings(const struct encode_options *options, enum bp_standard standard,
                     struct bp_settings *settings)
{
    *settings = bp_default_settings(standard);
    settings->interlace = !options->no_interlace;
    settings->mono = options->mono;
    settings->limit = options->limit;
    settings->sync_on_green = options->sync_on_green;
    settings->betacam = options->component_levels == 1;
    if (options->setup >= 0)
        settings->setup = options->setup;
    if (options->type >= 0)
        settings->type = options->type;

    if (bp_settings_set(settings, BP_OPTION_SQUARE_PIXELS, options->square_pixels) != BP_OK)
        return fail_usage("--square-pixels: %s has no square-pixel mode; ntsc, ntsc-j and pal do",
                          bp_standard_info(standard)->name);
    if (bp_settings_set(settings, BP_OPTION_CPU, options->cpu) != BP_OK)
        return fail_usage("--cpu: this processor lacks %s; use auto", cpu_names[options->cpu]);
    return !options->signals || parse_signals("--signal", options->signals, settings);
}
