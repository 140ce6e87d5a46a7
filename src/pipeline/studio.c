#include "pipeline/studio.h"

#include "common/report.h"
#include "pipeline/camera_keys.h"

bool studio_open(struct studio *studio, const struct studio_options *options,
                 const struct input_options *input, const struct bp_settings *settings)
{
    struct bp_raster raster = bp_raster_of(settings);
    if (options->camera)
        studio->camera = camera_from_keys(options->camera);
    if (options->insets.count)
        studio->insets = insets_open(&options->insets, input, &raster, false);
    if (report_status() == STATUS_DONE)
        studio->inserter = inserter_open(&options->data, input, studio->playlist, &raster);
    return studio->inserter;
}

bool studio_start(struct studio *studio, const struct bp_settings *settings)
{
    return bp_encoder_new(&studio->encoder, settings) == BP_OK || fail_memory();
}

bool studio_has_memory(const struct studio *studio)
{
    return studio->camera || studio->insets;
}

static bool succeeded(int result)
{
    return result >= 0 || fail("%s", bp_strerror(result));
}

const bp_encoder *studio_fill(struct studio *studio, const struct input_field *input,
                              struct bp_field *field, bool live)
{
    const bp_encoder *encoder = studio->encoder;
    input_field_show(input, field);
    bool filled = inserter_fill(studio->inserter, input, field) &&
                  (!studio->camera || succeeded(bp_camera_apply(studio->camera, encoder, field))) &&
                  (!studio->insets || insets_apply(studio->insets, encoder, field, live));
    return filled ? encoder : NULL;
}

void studio_close(struct studio *studio)
{
    insets_close(studio->insets);
    bp_camera_free(studio->camera);
    inserter_close(studio->inserter);
    bp_encoder_free(studio->encoder);
}
