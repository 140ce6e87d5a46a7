/* The signal processing of a monochrome CCD camera, after the Sony CXD3152AR. */
#ifndef BACKPORCH_CAMERA_H
#define BACKPORCH_CAMERA_H

#include <backporch/bus.h>
#include <backporch/encoder.h>

/* A camera's settings, and what it remembers from field to field. One thread at a time uses it. */
typedef struct bp_camera bp_camera;

/* The part of the picture that automatic gain meters. */
enum bp_camera_window {
    BP_CAMERA_WINDOW_FULL,
    BP_CAMERA_WINDOW_BOTTOM,
    BP_CAMERA_WINDOW_CENTER,
    BP_CAMERA_WINDOW_BOTTOM_CENTER,
};

/* The curve from light to signal. */
enum bp_camera_gamma {
    BP_CAMERA_GAMMA_045,
    BP_CAMERA_GAMMA_06, /* its break points are options */
    BP_CAMERA_GAMMA_1,
    BP_CAMERA_GAMMA_S,
};

/* A setting, in the chip's own units, with its range and then its value at first. */
enum bp_camera_option {
    /* Pins, which a register may override. They are 0 or 1, and 0 at first, unless noted. */
    BP_CAMERA_DGC,       /* automatic digital gain; 1 at first */
    BP_CAMERA_AGC,       /* automatic analog gain; 1 at first */
    BP_CAMERA_GAMMA,     /* enum bp_camera_gamma */
    BP_CAMERA_BACKLIGHT, /* enum bp_camera_window */
    BP_CAMERA_760H,      /* 768 or 752 pixels in place of 510 or 500; 1 at first */
    BP_CAMERA_MIRROR,    /* left for right */
    BP_CAMERA_APERTURE,  /* aperture correction */
    BP_CAMERA_BLEMISH,   /* blemish detection and correction */

    /* Registers, which a register reset returns to their first values. */
    BP_CAMERA_AGC_MIN,    /* 0-127 for 6.4 to 18.8 dB; 0. The gain while AGC is off */
    BP_CAMERA_AGC_MAX,    /* 0-127; 89 */
    BP_CAMERA_DGC_MIN,    /* 32-255, in 32nds; 32. The gain while DGC is off */
    BP_CAMERA_DGC_MAX,    /* 32-255; 160 */
    BP_CAMERA_REFERENCE,  /* the mean that gain control aims at, 0-127; 24 */
    BP_CAMERA_WAIT,       /* 0-31, for 2 n + 2 fields; 29 */
    BP_CAMERA_WAIT_MODE,  /* the wait comes before gain moves (0), or before each step (1); 0 */
    BP_CAMERA_FAST,       /* 1 for quick gain control; 0 */
    BP_CAMERA_HOLD,       /* 1 keeps the gain where it is; 0 */
    BP_CAMERA_BREAK_1,    /* where gamma's slope goes from 1 to 3, 0-31; 0 */
    BP_CAMERA_BREAK_2,    /* to 3/2, 0-63; 10 */
    BP_CAMERA_BREAK_3,    /* to 1, 0-127; 32 */
    BP_CAMERA_BREAK_4,    /* to 3/4, 0-127; 46 */
    BP_CAMERA_BREAK_5,    /* to 1/2, 0-127; 54 */
    BP_CAMERA_BREAK_6,    /* to 1/8, 0-127; 65 */
    BP_CAMERA_GAIN_045,   /* the output gain of each gamma, 0-63; 60 */
    BP_CAMERA_GAIN_06,    /* 31 */
    BP_CAMERA_GAIN_1,     /* 24 */
    BP_CAMERA_GAIN_S,     /* 58 */
    BP_CAMERA_H_GAIN,     /* of horizontal aperture correction, 0-15; 9 */
    BP_CAMERA_H_CORING,   /* taken off its size, 0-63; 2 */
    BP_CAMERA_H_GATE,     /* the largest that is dropped, 0-3; 0 */
    BP_CAMERA_V_GAIN,     /* the same, vertically; 4 */
    BP_CAMERA_V_CORING,   /* 2 */
    BP_CAMERA_V_GATE,     /* 0 */
    BP_CAMERA_DGC_CORING, /* further coring at the top of digital gain, 0-31; 31 */
    BP_CAMERA_UNDERSHOOT, /* the limit of aperture correction downwards, 0-15; 4 */
    BP_CAMERA_OVERSHOOT,  /* and upwards, 0-15; 6 */
    BP_CAMERA_APERTURE_BREAK_1, /* where its slope goes from 2 to 1, 0-63; 63 */
    BP_CAMERA_APERTURE_BREAK_2, /* to 1/2, 0-127; 127 */
    BP_CAMERA_APERTURE_FIRST,   /* 1 adds it before gamma, and 0 after; 1 */
    BP_CAMERA_PEDESTAL,         /* 0-63; 23, which is 7.5 IRE */
    BP_CAMERA_WHITE_CLIP,       /* 0-255; 196 */
    BP_CAMERA_BLACK_CLIP,       /* how far video may fall below black, 0-63; 29 */
    BP_CAMERA_CLIP_AT_PEDESTAL, /* the lowest output is the pedestal (1) or -20 IRE (0); 0 */
    BP_CAMERA_CHARACTER,        /* added under the key, 0-63 for -85 to 85 IRE; 50 */
    BP_CAMERA_MAX_BLEMISHES,    /* 0-10; 10 */
    BP_CAMERA_DAC_OFF,          /* 1 blanks the picture; 0 */
};

/* Makes a camera. Free it with bp_camera_free().
 * Returns BP_OK, or BP_ERROR_MEMORY with *camera NULL. */
BP_API int bp_camera_new(bp_camera **camera);

/* Frees a camera, which may be NULL. */
BP_API void bp_camera_free(bp_camera *camera);

/* Sets one option. Returns BP_OK, or else changes nothing and returns BP_ERROR_ARGUMENT. */
BP_API int bp_camera_set(bp_camera *camera, enum bp_camera_option option, int value);

/* Returns the value in force, which for a pin may be its register's; or BP_NO_VALUE. */
BP_API int bp_camera_get(const bp_camera *camera, enum bp_camera_option option);

/* Tells the camera that it feeds 525 or 625 lines, so that the bus refuses the other TV mode before
 * any field is made. bp_camera_apply() does the same. Returns BP_OK, BP_ERROR_ARGUMENT, or
 * BP_ERROR_STANDARD if the registers name the other mode already. */
BP_API int bp_camera_set_lines(bp_camera *camera, int lines);

/* Takes the field's picture as the sensor's image, and replaces it with the camera's, in memory
 * that the field owns. The field's on-screen display is the character input, and is removed. Give
 * fields in order, since gain control has memory. The pedestal is part of the picture, so the
 * encoder should have no set-up. Returns BP_OK, BP_ERROR_PICTURE, BP_ERROR_MEMORY, or as
 * bp_camera_set_lines() does. */
BP_API int bp_camera_apply(bp_camera *camera, const bp_encoder *encoder, bp_field *field);

/* The chip's address on the bus. */
#define BP_CAMERA_ADDRESS 0x1f

/* Puts the camera's chip on a bus. The camera must outlast every use of the bus.
 * Returns BP_OK, BP_ERROR_MEMORY, or BP_ERROR_ADDRESS if the address is taken. */
BP_API int bp_camera_attach(bp_camera *camera, bp_bus *bus);

/* The most presets that the EEPROM holds. */
#define BP_CAMERA_MAX_PRESETS 64

/* Replaces the EEPROM with `count` pairs of register address and value, which are copied. They are
 * loaded now and after each register reset. Returns BP_OK, or else changes nothing and returns
 * BP_ERROR_ARGUMENT for too many, or BP_ERROR_REFUSED for a pair that the bus would refuse or that
 * names the reset register. */
BP_API int bp_camera_load_eeprom(bp_camera *camera, const uint8_t *pairs, size_t count);

#endif
