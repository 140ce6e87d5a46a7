#include "picture/pattern.h"

#include "dsp/shape.h"

#define BAR_EDGE_PIXELS 3.0

static void draw_bars(const struct pattern_canvas *canvas, double amplitude)
{
    int width = canvas->raster->sampling->width;
    for (int x = 0; x < width; x++) {
        double red = 1, green = 1, blue = 1;
        /* White, yellow, cyan, green, magenta, red, blue, black: a count down in G, R, B. */
        for (int bar = 1; bar < 8; bar++) {
            double step = bp_edge(x + 0.5 - bar * width / 8.0, BAR_EDGE_PIXELS);
            red += step * (amplitude * !(bar & 2) - red);
            green += step * (amplitude * !(bar & 4) - green);
            blue += step * (amplitude * !(bar & 1) - blue);
        }
        double luma = BP_KR * red + (1 - BP_KR - BP_KB) * green + BP_KB * blue;
        const double codes[3] = {16 + 219 * luma, 128 + 112 * (blue - luma) / (1 - BP_KB),
                                 128 + 112 * (red - luma) / (1 - BP_KR)};
        for (int plane = 0; plane < (x % 2 ? 1 : 3); plane++)
            for (int y = 0; y < canvas->height; y++)
                canvas->plane[plane][y * canvas->stride[plane] + (plane ? x / 2 : x)] =
                    (uint16_t)(256 * codes[plane] + 0.5);
    }
}

static void draw_bars100(const struct pattern_canvas *canvas)
{
    draw_bars(canvas, 1);
}

static void draw_bars75(const struct pattern_canvas *canvas)
{
    draw_bars(canvas, 0.75);
}

const struct pattern patterns[] = {
    {"bars100", "eight colour bars at 100%", draw_bars100},
    {"bars75", "eight colour bars at 75%, with white at 100%", draw_bars75},
    {0},
};
