#include "pipeline/insets.h"

#include "common/report.h"

struct insets *insets_open(const struct inset_options *options, const struct input_options *parent,
                           const struct bp_raster *raster, bool scripted)
{
    (void)options, (void)parent, (void)raster, (void)scripted;
    (void)fail("--pip is not built yet");
    return NULL;
}

bool insets_attach(struct insets *insets, bp_bus *bus)
{
    return !insets && bus;
}

bool insets_apply(struct insets *insets, const bp_encoder *encoder, bp_field *field, bool live)
{
    return !insets && encoder && field && !live;
}

void insets_close(struct insets *insets)
{
    (void)insets;
}
