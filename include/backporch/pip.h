/* Picture-in-picture, after the Siemens SDA 9288X. One object shows one inset. Lines are those of a
 * field. For each field of the parent, store the inset's fields that are due, and then apply. */
#ifndef BACKPORCH_PIP_H
#define BACKPORCH_PIP_H

#include <backporch/bus.h>
#include <backporch/encoder.h>

/* How the inset's colour differences become RGB. */
enum bp_pip_matrix {
    BP_PIP_MATRIX_NONE, /* they stay as they are */
    BP_PIP_MATRIX_EBU,
    BP_PIP_MATRIX_JAPAN,
    BP_PIP_MATRIX_USA,
};

/* A setting. Unless stated, its value is 0 or 1, and 0 at first. */
enum bp_pip_option {
    BP_PIP_ON,            /* 1 at first */
    BP_PIP_X_DECIMATION,  /* 3 at first, for 212 pixels; or 4, for 160 */
    BP_PIP_Y_DECIMATION,  /* 3 at first, for 88 or 76 lines; or 4, for 66 or 57 */
    BP_PIP_X,             /* 0 to 1023 pixels from 54 after 0H; bottom right at first */
    BP_PIP_Y,             /* 0 to 511 lines from 4 after vertical sync */
    BP_PIP_BORDER_PIXELS, /* at each side, 0 to 7; 4 at first */
    BP_PIP_BORDER_LINES,  /* above and below, 0 to 3; 2 at first */
    BP_PIP_BORDER_Y,      /* 0 to 15; 12 at first, which is white */
    BP_PIP_BORDER_U,      /* -8 to 7, where 8 would be the B-Y of 75% blue */
    BP_PIP_BORDER_V,      /* -8 to 7, where 8 would be the R-Y of 75% red */
    BP_PIP_FREEZE,        /* keep the stored field, once there is one */
    BP_PIP_FRAME_MODE,    /* store both fields, if the rasters are alike; 1 at first */
    BP_PIP_MIXED,         /* at 3:1, suit an inset of the other line standard to the parent */
    BP_PIP_CONTRAST,      /* 0 to 15, each step adding 2% */
    BP_PIP_MATRIX,        /* enum bp_pip_matrix */
    BP_PIP_SIX_BITS,      /* round and clip as the chip's converters and memory do */
    BP_PIP_WINDOW_DELAY,  /* 0 to 31 steps of 6 input pixels; centred at first */
    BP_PIP_LUMA_DELAY,    /* -4 to 10 input pixels */
    BP_PIP_SELECT_DELAY,  /* -8 to 7 pixels by which the switch lags the inset */
    BP_PIP_INVERT_INPUT,  /* negate the colour differences on the way in... */
    BP_PIP_INVERT_OUTPUT, /* ...or, with no matrix, on the way out */
    BP_PIP_DOUBLE_CHROMA, /* store the colour differences at twice their size */
    BP_PIP_DOUBLE_LINES,  /* show each line twice */
    BP_PIP_DOUBLE_CLOCK,  /* read out at twice the pixel clock, which halves widths and BP_PIP_X */
};

/* A corner of the screen. */
enum bp_pip_corner {
    BP_PIP_BOTTOM_RIGHT,
    BP_PIP_BOTTOM_LEFT,
    BP_PIP_TOP_RIGHT,
    BP_PIP_TOP_LEFT,
};

/* An inset's settings and its field memory. One thread at a time uses it. */
typedef struct bp_pip bp_pip;

/* Makes an inset for a parent with these settings. Only the line system of `inset` matters, and its
 * pixels are square if the parent's are. Free it with bp_pip_free().
 * Returns BP_OK, BP_ERROR_ARGUMENT or BP_ERROR_MEMORY; on failure *pip is NULL. */
BP_API int bp_pip_new(bp_pip **pip, const bp_settings *parent, enum bp_standard inset);

/* Frees an inset, which may be NULL. */
BP_API void bp_pip_free(bp_pip *pip);

/* Sets one option. Returns BP_OK, or else changes nothing and returns BP_ERROR_ARGUMENT. */
BP_API int bp_pip_set(bp_pip *pip, enum bp_pip_option option, int value);

/* Returns an option's value, or BP_NO_VALUE. */
BP_API int bp_pip_get(const bp_pip *pip, enum bp_pip_option option);

/* Gives the options the chip's values at power-on, which leave the inset off. */
BP_API void bp_pip_reset(bp_pip *pip);

/* Sets BP_PIP_X and BP_PIP_Y, so that the inset's first pixel, inside the border, is at this column
 * and row of the parent's frame. An odd row stands for the one above it.
 * Returns BP_OK, or BP_ERROR_ARGUMENT for a place outside the frame. */
BP_API int bp_pip_move(bp_pip *pip, int column, int row);

/* Moves the inset, at its present size, to 7.5% from two edges of the frame.
 * Returns BP_OK or BP_ERROR_ARGUMENT. */
BP_API int bp_pip_move_to_corner(bp_pip *pip, enum bp_pip_corner corner);

/* Decimates the picture of `inset` into the memory, unless that is frozen or field mode passes over
 * a field of this number. `encoder` is the parent's. Returns BP_OK or BP_ERROR_PICTURE. */
BP_API int bp_pip_store(bp_pip *pip, const bp_encoder *encoder, const bp_field *inset);

/* Draws the stored field, if any, on the field's own copy of its picture. Call it after each
 * bp_field_set_picture(). Returns BP_OK, BP_ERROR_PICTURE or BP_ERROR_MEMORY. */
BP_API int bp_pip_apply(const bp_pip *pip, const bp_encoder *encoder, bp_field *field);

/* Puts an SDA 9288X on a bus, at address 0x6b, 0x6e or 0x6f for an `index` of 0, 1 or 2. Its
 * registers start from the present options. The inset must outlast every use of the bus.
 * Returns BP_OK, BP_ERROR_ARGUMENT, BP_ERROR_MEMORY, or BP_ERROR_ADDRESS if that one is taken. */
BP_API int bp_pip_attach(bp_pip *pip, bp_bus *bus, int index);

#endif
