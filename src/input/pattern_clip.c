/* A test pattern as an input. */
#include <stdlib.h>
#include <strings.h>

#include "common/report.h"
#include "input/clip.h"
#include "input/frame.h"
#include "picture/pattern.h"

struct pattern_clip {
    struct clip base;
    const struct pattern *pattern;
    struct input_field drawn;
};

static bool draw(struct pattern_clip *clip)
{
    const struct bp_raster *raster = clip->base.raster;
    struct pattern_canvas canvas = {raster, .height = raster->system->lines == 525 ? 486 : 576};
    AVFrame *frame = frame_new(AV_PIX_FMT_YUV422P16, raster->sampling->width, canvas.height);
    if (!frame)
        return false;
    for (int plane = 0; plane < 3; plane++) {
        canvas.plane[plane] = frame_row(frame, plane, 0);
        canvas.stride[plane] = frame->linesize[plane] / 2;
    }
    clip->pattern->draw(&canvas);
    clip->drawn.frame = frame;
    return frame_as_picture(frame, BP_SCAN_PROGRESSIVE, &clip->drawn.picture);
}

static enum read_result read_field(struct clip *base, int64_t index, struct input_field *field)
{
    struct pattern_clip *clip = (struct pattern_clip *)base;
    (void)index;
    bool ready = clip->drawn.frame || draw(clip);
    return ready && input_field_share(field, &clip->drawn) ? READ_OK : READ_FAILED;
}

static void close_clip(struct clip *base)
{
    input_field_release(&((struct pattern_clip *)base)->drawn);
    free(base);
}

struct clip *pattern_clip_open(const char *name, const struct input_options *options)
{
    static const struct clip_type type = {read_field, close_clip, NULL};
    const struct pattern *pattern = patterns;
    char known[1024] = "";
    for (; pattern->name && strcasecmp(pattern->name, name) != 0; pattern++)
        append(known, sizeof known, "%s%s", *known ? ", " : "", pattern->name);
    if (!pattern->name) {
        (void)fail_usage("pattern:%s: no such pattern; there are %s", name, known);
        return NULL;
    }

    struct pattern_clip *clip = allocate(sizeof *clip);
    if (!clip)
        return NULL;
    clip->base = (struct clip){.type = &type, .info = {.still = true, .repeatable = true}};
    clip->pattern = pattern;
    clip->drawn.picture_aspect = screen_aspect(options);
    return &clip->base;
}
