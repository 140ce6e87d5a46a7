/* From an inset field into the memory: the window and decimation filters of clause 2.2. */
#include "encode/encoder.h"
#include "encode/field.h"
#include "picture/pip/pip.h"

enum {
    WINDOW_PIXELS = 640,
    WINDOW_CHROMA = WINDOW_PIXELS / BP_PIP_PIXELS_PER_CHROMA,
};

/* One line of the window, as codes above black or about zero. */
struct window {
    int32_t y[WINDOW_PIXELS];
    int32_t uv[2][WINDOW_CHROMA];
};

/* The luma filters are all ones. The chroma filters, by decimation, each add up to 4. */
static const int chroma_taps[5][4] = {[3] = {1, 2, 1}, [4] = {1, 1, 1, 1}};

static bool in_frame_mode(const struct bp_pip *pip)
{
    return pip->option[BP_PIP_FRAME_MODE] && pip->inset.system == pip->parent.system &&
           pip->parent.interlace && !pip->option[BP_PIP_DOUBLE_LINES] &&
           !pip->option[BP_PIP_DOUBLE_CLOCK];
}

/* A field 2 starts a line later, so that the decimated fields interlace. */
static int first_line(const struct bp_line_system *system, int field)
{
    return (system->lines == 625 ? 36 : 26) + system->top_row[field] - system->top_row[0] + field;
}

/* Blanking, where the window reaches it, is black. */
static void sample_row(struct window *window, const struct bp_pip *pip, const struct bp_row *row)
{
    int width = pip->inset.sampling->width;
    int start = BP_PIP_WINDOW_CLOCKS + BP_PIP_WINDOW_STEP * pip->option[BP_PIP_WINDOW_DELAY] -
                pip->inset.sampling->first_pixel;
    int luma_start = start - pip->option[BP_PIP_LUMA_DELAY];
    const int16_t *luma = row->luma + BP_ROW_MARGIN;
    const int16_t *pairs = row->chroma + BP_ROW_MARGIN;

    *window = (struct window){0};
    int end = width - luma_start < WINDOW_PIXELS ? width - luma_start : WINDOW_PIXELS;
    for (int i = luma_start < 0 ? -luma_start : 0; i < end; i++)
        window->y[i] = luma[luma_start + i] - BP_BLACK_CODE;
    for (int i = 0; i < WINDOW_CHROMA; i++) {
        int x = (start + BP_PIP_PIXELS_PER_CHROMA * i) & ~1;
        if (x >= 0 && x < width) {
            window->uv[0][i] = pairs[x];
            window->uv[1][i] = pairs[x + 1];
        }
    }
}

static void round_codes(int32_t *codes, int count, float step, float lowest)
{
    for (int i = 0; i < count; i++)
        codes[i] = (int32_t)(step * bp_pip_six_bits((float)codes[i] / step, lowest));
}

static void round_window(struct window *window)
{
    round_codes(window->y, WINDOW_PIXELS, BP_PIP_LUMA_STEP, 0);
    for (int c = 0; c < 2; c++)
        round_codes(window->uv[c], WINDOW_CHROMA, BP_PIP_CHROMA_STEP, BP_PIP_LOWEST_CHROMA);
}

static void add_line(struct window *restrict sum, const struct window *restrict line,
                     int chroma_tap)
{
    for (int i = 0; i < WINDOW_PIXELS; i++)
        sum->y[i] += line->y[i];
    for (int c = 0; c < 2; c++)
        for (int i = 0; i < WINDOW_CHROMA; i++)
            sum->uv[c][i] += chroma_tap * line->uv[c][i];
}

/* Every filter has four taps here, so `sum` is read one past a window of 3:1. */
static void decimate(float *levels, int count, const int32_t *sum, int factor, const int *taps,
                     float scale)
{
    for (int i = 0; i < count; i++, sum += factor)
        levels[i] = scale * (float)(taps[0] * sum[0] + taps[1] * sum[1] + taps[2] * sum[2] +
                                    taps[3] * sum[3]);
}

static void round_levels(float *levels, int count, float lowest)
{
    for (int i = 0; i < count; i++)
        levels[i] = bp_pip_six_bits(levels[i], lowest);
}

static void store_line(const struct bp_pip *pip, struct bp_pip_line *line, const struct window *sum)
{
    const int *option = pip->option;
    int factor = option[BP_PIP_X_DECIMATION];
    int chroma_width = pip->width / BP_PIP_PIXELS_PER_CHROMA;
    const int luma_taps[4] = {1, 1, 1, factor == 4};
    int chroma_gain = (option[BP_PIP_INVERT_INPUT] ? -1 : 1) * (1 + option[BP_PIP_DOUBLE_CHROMA]);

    decimate(line->y, pip->width, sum->y, factor, luma_taps,
             1.0F / (float)(factor * option[BP_PIP_Y_DECIMATION] * BP_PIP_LUMA_STEP));
    for (int c = 0; c < 2; c++)
        decimate(line->uv[c], chroma_width, sum->uv[c], factor, chroma_taps[factor],
                 (float)chroma_gain / (4 * 4 * BP_PIP_CHROMA_STEP));
    if (!option[BP_PIP_SIX_BITS])
        return;
    round_levels(line->y, pip->width, 0);
    for (int c = 0; c < 2; c++)
        round_levels(line->uv[c], chroma_width, BP_PIP_LOWEST_CHROMA);
}

int bp_pip_store(bp_pip *pip, const bp_encoder *encoder, const bp_field *inset)
{
    const struct bp_raster *raster = &pip->inset;
    const struct bp_picture *picture = inset->has_picture ? &inset->picture : NULL;
    if (picture && !bp_picture_fits(raster, picture))
        return BP_ERROR_PICTURE;
    struct bp_line line = bp_line_of(raster, inset->number, 0);
    if ((pip->option[BP_PIP_FREEZE] && pip->height) || (line.field && !in_frame_mode(pip)))
        return BP_OK;

    pip->width = bp_pip_width(pip);
    pip->height = bp_pip_height(pip);
    int factor = pip->option[BP_PIP_Y_DECIMATION];
    line.number = first_line(raster->system, line.field);
    for (int y = 0; y < pip->height; y++) {
        struct window sum = {0};
        for (int tap = 0; tap < factor; tap++, line.number++) {
            struct bp_row row;
            struct window window;
            bp_row_fetch(&encoder->dsp, &row, picture,
                         picture ? bp_row_of_line(raster, picture, &line) : 0,
                         raster->sampling->width);
            sample_row(&window, pip, &row);
            if (pip->option[BP_PIP_SIX_BITS])
                round_window(&window);
            add_line(&sum, &window, chroma_taps[factor][tap]);
        }
        store_line(pip, &pip->memory[y], &sum);
    }
    return BP_OK;
}
