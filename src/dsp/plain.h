/* Kernels that compilers vectorise well from plain C. The file of each instruction set includes
 * this one, and so gets its own build of them. */
#ifndef BP_DSP_PLAIN_H
#define BP_DSP_PLAIN_H

#include "dsp/dsp.h"

enum {
    CHROMA_CENTRE = 128 << 7
};

static void plain_luma8(int16_t *restrict codes, const uint8_t *restrict row, int count)
{
    for (int i = 0; i < count; i++)
        codes[i] = (int16_t)(row[i] << 7);
}

/* A word with more bits than it should have saturates. */
static inline int16_t widen(uint16_t sample, int bits)
{
    if (bits == 16)
        return (int16_t)(sample >> 1);
    uint16_t legal = sample > 1023 ? 1023 : sample;
    return (int16_t)(legal << 5);
}

static void plain_luma16(int16_t *restrict codes, const uint16_t *restrict row, int bits, int count)
{
    for (int i = 0; i < count; i++)
        codes[i] = widen(row[i], bits);
}

static void plain_chroma8(int16_t *restrict pairs, struct bp_chroma_row near,
                          struct bp_chroma_row far, int far_eighths, int count)
{
    const uint8_t *near_cb = near.cb, *near_cr = near.cr, *far_cb = far.cb, *far_cr = far.cr;
    int16_t far_weight = (int16_t)(far_eighths << 4);
    int16_t near_weight = (int16_t)(128 - far_weight);
    for (ptrdiff_t i = 0; i < count; i++) {
        pairs[2 * i] = (int16_t)(near_cb[i] * near_weight + far_cb[i] * far_weight - CHROMA_CENTRE);
        pairs[2 * i + 1] =
            (int16_t)(near_cr[i] * near_weight + far_cr[i] * far_weight - CHROMA_CENTRE);
    }
}

static void plain_chroma16(int16_t *restrict pairs, struct bp_chroma_row row, int bits, int count)
{
    const uint16_t *cb = row.cb, *cr = row.cr;
    for (ptrdiff_t i = 0; i < count; i++) {
        pairs[2 * i] = (int16_t)(widen(cb[i], bits) - CHROMA_CENTRE);
        pairs[2 * i + 1] = (int16_t)(widen(cr[i], bits) - CHROMA_CENTRE);
    }
}

static void plain_uyvy(int16_t *restrict codes, int16_t *restrict pairs,
                       const uint8_t *restrict row, int pair_count)
{
    for (ptrdiff_t i = 0; i < 2 * pair_count; i++) {
        pairs[i] = (int16_t)((row[2 * i] << 7) - CHROMA_CENTRE);
        codes[i] = (int16_t)(row[2 * i + 1] << 7);
    }
}

static void plain_clamp(int16_t *values, int low, int high, int count)
{
    for (int i = 0; i < count; i++) {
        int16_t raised = (int16_t)(values[i] < (int16_t)low ? (int16_t)low : values[i]);
        values[i] = (int16_t)(raised > (int16_t)high ? (int16_t)high : raised);
    }
}

static void plain_fade(int16_t *restrict values, const int16_t *restrict gains, int count)
{
    for (int i = 0; i < count; i++)
        values[i] = (int16_t)((((values[i] * gains[i]) >> 14) + 1) >> 1);
}

static void plain_pack_float(float *restrict out, const int16_t *restrict levels, float scale,
                             int count)
{
    for (int i = 0; i < count; i++)
        out[i] = (float)levels[i] * scale;
}

static inline void use_plain_kernels(struct bp_dsp *dsp)
{
    dsp->luma8 = plain_luma8;
    dsp->luma16 = plain_luma16;
    dsp->chroma8 = plain_chroma8;
    dsp->chroma16 = plain_chroma16;
    dsp->uyvy = plain_uyvy;
    dsp->clamp = plain_clamp;
    dsp->fade = plain_fade;
    dsp->pack_float = plain_pack_float;
}

#endif
