/* What a frame's numbers mean, and the way from there to BT.601. */
#ifndef INPUT_COLOUR_H
#define INPUT_COLOUR_H

#include "input/frame.h"

bool frame_is_full_range(const AVFrame *frame);

/* The matrix of a frame once it is Y'CbCr: its tag, or else the usual one for its size. */
enum AVColorSpace frame_matrix(const AVFrame *frame);

bool matrix_is_bt601(enum AVColorSpace matrix);

/* Turns a 10-bit 4:2:2 frame of limited range from `matrix` to BT.601, in place. libswscale would
 * go by way of RGB, which clips, and keeps only 8 bits. */
void convert_matrix(AVFrame *frame, enum AVColorSpace matrix);

#endif
