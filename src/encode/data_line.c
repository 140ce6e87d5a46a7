#include "encode/data_line.h"

enum {
    BLANKING_CODE = 64,
    HIGHEST_CODE = 1023,
    CODE_SCALE = BP_BLACK_CODE / BLANKING_CODE,
};

enum data_room {
    ROOM_NONE,
    ROOM_WHOLE,
    ROOM_BEFORE_PICTURE,
};

/* The lines that open a field after its equalising pulses, up to those that data may share. */
static enum data_room room_on(int system_lines, int line)
{
    if (system_lines == 525)
        return (line >= 10 && line <= 22) || (line >= 273 && line <= 285) ? ROOM_WHOLE : ROOM_NONE;
    if (line == 23)
        return ROOM_BEFORE_PICTURE;
    return (line >= 6 && line <= 22) || (line >= 319 && line <= 335) ? ROOM_WHOLE : ROOM_NONE;
}

int bp_field_set_line(bp_field *field, int line, const uint16_t *luma)
{
    if (room_on(525, line) == ROOM_NONE && room_on(625, line) == ROOM_NONE)
        return BP_ERROR_ARGUMENT;
    field->luma_lines[line] = luma;
    return BP_OK;
}

bool bp_data_line_claim(struct bp_painter *painter)
{
    struct bp_line *line = &painter->line;
    if (line->number > BP_LAST_DATA_LINE || !painter->field->luma_lines[line->number])
        return false;
    enum data_room room = room_on(painter->encoder->raster.system->lines, line->number);
    if (room == ROOM_WHOLE)
        line->window = BP_WINDOW_NONE;
    return room != ROOM_NONE;
}

/* How many pixels are data. The filter's tail ends before any picture starts. */
static int data_width(const struct bp_painter *painter)
{
    const struct bp_encoder *encoder = painter->encoder;
    const struct bp_sampling *sampling = encoder->raster.sampling;
    if (painter->line.window == BP_WINDOW_NONE)
        return sampling->width;
    return encoder->gates[painter->line.window].open.first / 2 - sampling->first_pixel -
           BP_LUMA_TAPS / 2;
}

static void add_luma(const struct bp_painter *painter, const int16_t *row, enum bp_signal signal,
                     enum bp_family family)
{
    const struct bp_encoder *encoder = painter->encoder;
    if (!bp_encoder_draws(encoder, signal))
        return;
    alignas(64) int16_t data[BP_LINE_ROOM];
    int16_t *span = painter->levels[signal] + painter->span_first;
    bp_filter_luma(painter, row, encoder->luma[family].data_gain, 0, data);
    encoder->dsp.add(span, span, data, painter->span_samples);
}

void bp_data_line_draw(const struct bp_painter *painter)
{
    const uint16_t *codes = painter->field->luma_lines[painter->line.number];
    alignas(64) int16_t row[BP_ROW_ROOM] = {0};
    for (int x = 0, width = data_width(painter); x < width; x++) {
        int code = codes[x] < HIGHEST_CODE ? codes[x] : HIGHEST_CODE;
        row[BP_ROW_MARGIN + x] = (int16_t)((code - BLANKING_CODE) * CODE_SCALE);
    }
    add_luma(painter, row, BP_SIGNAL_CVBS, BP_FAMILY_COMPOSITE);
    add_luma(painter, row, BP_SIGNAL_Y, BP_FAMILY_COMPOSITE);
    add_luma(painter, row, BP_SIGNAL_CY, BP_FAMILY_COMPONENT);
    if (painter->encoder->settings.sync_on_green)
        add_luma(painter, row, BP_SIGNAL_G, BP_FAMILY_RGB);
}
