/* A BT.601 Y'CbCr picture in the caller's memory. */
#ifndef BACKPORCH_PICTURE_H
#define BACKPORCH_PICTURE_H

#include <backporch/common.h>

/* Black is 16, white 235 and no colour 128, shifted left for more than 8 bits. Cb and Cr are sited
 * on the even luma samples. Words are in the machine's byte order. */
enum bp_layout {
    BP_LAYOUT_UYVY,      /* one plane of bytes: Cb Y Cr Y */
    BP_LAYOUT_YUV422P,   /* three planes of bytes: Y, Cb, Cr */
    BP_LAYOUT_YUV420P,   /* the same with half the chroma rows, sited as in MPEG-2 */
    BP_LAYOUT_YUV422P10, /* three planes of 16-bit words, 0 to 1023 */
    BP_LAYOUT_YUV422P16, /* three planes of 16-bit words, 0 to 65535 */
};

/* Which rows a field shows. Field 1 always shows the earlier rows: where they do not fall on its
 * own lines, the picture moves up by one row. 4:2:0 chroma never mixes the fields of an interlaced
 * picture. */
enum bp_scan {
    BP_SCAN_PROGRESSIVE,  /* a frame from one instant */
    BP_SCAN_TOP_FIRST,    /* a frame whose rows 0, 2, ... are the earlier ones */
    BP_SCAN_BOTTOM_FIRST, /* a frame whose rows 1, 3, ... are the earlier ones */
    BP_SCAN_FIELD,        /* only the rows of one field, and so half as many */
};

/* A frame has 576 rows for 625 lines (23-310 and 336-623). For 525 lines it has 480 (23-262 and
 * 286-525) or 486 (283-525 and 21-263). The width is even and at most BP_INFO_WIDTH. A narrower
 * picture, such as 704, is centred on black. */
struct bp_picture {
    enum bp_layout layout;
    enum bp_scan scan;
    int width, height;
    const void *plane[3];
    ptrdiff_t stride[3]; /* bytes from one row to the next; may be negative */
};

#endif
