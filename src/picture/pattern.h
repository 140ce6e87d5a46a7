/* Test patterns. */
#ifndef PICTURE_PATTERN_H
#define PICTURE_PATTERN_H

#include "encode/raster.h"

/* A frame in BP_LAYOUT_YUV422P16, as wide as the raster's picture. */
struct pattern_canvas {
    const struct bp_raster *raster;
    int height; /* 486 or 576, so that every picture line has a row */
    uint16_t *plane[3];
    ptrdiff_t stride[3]; /* in samples */
};

struct pattern {
    const char *name;
    const char *description;
    void (*draw)(const struct pattern_canvas *canvas);
};

/* Ends with one that has no name. */
extern const struct pattern patterns[];

#endif
