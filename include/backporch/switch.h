/* An audio and video switch for two SCART sockets, after the Sony CXA7002R. Video is in mV from
 * blanking across a 75 ohm load, so the chip's 6 dB amplifiers and the line's loss cancel. Sound is
 * in volts. A switch is for one thread at a time. Each _COUNT is the size of its enumeration. */
#ifndef BACKPORCH_SWITCH_H
#define BACKPORCH_SWITCH_H

#include <backporch/bus.h>

/* A switch, its settings and the samples on their way through it. */
typedef struct bp_switch bp_switch;

/* The chip's address on the bus. */
#define BP_SWITCH_ADDRESS 0x48

/* The video inputs: VIN1 to VIN13, and the two of fast blanking, which are high over 700 mV. */
enum bp_switch_input {
    BP_VIN_ENCODER_B,
    BP_VIN_VCR_B,
    BP_VIN_ENCODER_G, /* or luma */
    BP_VIN_VCR_G,
    BP_VIN_ENCODER_R, /* or chroma */
    BP_VIN_ENCODER_C,
    BP_VIN_VCR_R, /* or chroma */
    BP_VIN_ENCODER_CVBS,
    BP_VIN_ENCODER_Y,
    BP_VIN_VCR_CVBS, /* or luma */
    BP_VIN_TV_CVBS,
    BP_VIN_AUX_CVBS, /* or luma */
    BP_VIN_AUX_C,
    BP_VIN_ENCODER_BLANKING,
    BP_VIN_VCR_BLANKING,
    BP_VIN_COUNT,
};

/* The video outputs: VOUT1 to VOUT7, and three pins, in mV at the pin. */
enum bp_switch_output {
    BP_VOUT_TV_B,
    BP_VOUT_TV_G,
    BP_VOUT_TV_R,    /* or chroma */
    BP_VOUT_TV_CVBS, /* or luma */
    BP_VOUT_VCR_C,
    BP_VOUT_VCR_CVBS, /* or luma */
    BP_VOUT_MODULATOR,
    BP_VOUT_TV_BLANKING,
    BP_VOUT_TV_FUNCTION,
    BP_VOUT_VCR_FUNCTION,
    BP_VOUT_COUNT,
};

/* The stereo inputs 1 to 4. The first has 6 dB of gain. */
enum bp_switch_sound_input {
    BP_AIN_ENCODER,
    BP_AIN_VCR,
    BP_AIN_TV, /* or the overlay */
    BP_AIN_AUX,
    BP_AIN_COUNT,
};

/* The sound outputs. The mono one is the same on left and right. */
enum bp_switch_sound_output {
    BP_AOUT_TV,
    BP_AOUT_VCR,
    BP_AOUT_PHONO,
    BP_AOUT_MONO,
    BP_AOUT_COUNT,
};

/* A setting. Unless others are given, its values are 0 and 1, and it is 0 at power-on. */
enum bp_switch_option {
    /* 0 encoder RGB and CVBS, 1 encoder Y/C, 2 VCR, 3 TV, 4 encoder Y/C on its green and red,
     * 5 encoder RGB with auxiliary CVBS, 6 auxiliary, 7 (at first) none */
    BP_SWITCH_TV_VIDEO,
    /* 0 encoder CVBS, with chroma on its red, 1 to 4 as for the TV, 5 auxiliary CVBS,
     * 6 auxiliary Y/C, 7 (at first) none */
    BP_SWITCH_VCR_VIDEO,
    BP_SWITCH_INPUT_GAIN_DB,   /* 0, 1, 3 or 6, on the encoder's inputs */
    BP_SWITCH_RGB_GAIN_DB,     /* 0 to 3 */
    BP_SWITCH_FILTER,          /* a low-pass on the encoder's inputs */
    BP_SWITCH_MIXER,           /* 0 or 3 the TV's CVBS, 1 its Y and C mixed, 2 the encoder's CVBS */
    BP_SWITCH_ENABLED_OUTPUTS, /* a bit for each of the first seven of enum bp_switch_output */
    BP_SWITCH_GROUND_VCR_CHROMA,
    BP_SWITCH_ENCODER_G_IS_LUMA, /* these three choose clamps, which change no sample */
    BP_SWITCH_ENCODER_R_IS_CHROMA,
    BP_SWITCH_VCR_R_IS_RED,
    BP_SWITCH_SYNC_SOURCE,   /* 0 encoder CVBS, 1 encoder luma, 2 VCR, 3 auxiliary */
    BP_SWITCH_FAST_BLANKING, /* 0 low, 1 the encoder's, 2 the VCR's, 3 high */
    BP_SWITCH_TV_FUNCTION,   /* 0 follows the VCR's, 1 (at first) internal, 2 16:9, 3 4:3 */
    BP_SWITCH_VCR_FUNCTION,  /* 0 an input, and 1 to 3 as for the TV */
    BP_SWITCH_LOGIC,         /* a spare pin, which changes no sample */

    BP_SWITCH_TV_SOUND,       /* enum bp_switch_sound_input */
    BP_SWITCH_VCR_SOUND,      /* the same, but 1 is the TV's output */
    BP_SWITCH_VOLUME_DB,      /* even, from -56 to 6 */
    BP_SWITCH_MUTE,           /* of the TV, phono and mono outputs; 1 at first */
    BP_SWITCH_ZERO_CROSSING,  /* volume and mute wait for one; 1 at first */
    BP_SWITCH_TV_INPUT_MUTE,  /* 1 at first */
    BP_SWITCH_VCR_INPUT_MUTE, /* 1 at first */
    BP_SWITCH_LIMITER,        /* clips at the peak of 2.2 V rms, after the volume */
    BP_SWITCH_TV_MONO,
    BP_SWITCH_VCR_MONO,
    BP_SWITCH_MONO_FROM_ENCODER, /* in place of the TV's output */
    BP_SWITCH_TV_BYPASS,         /* of the volume and limiter */
    BP_SWITCH_PHONO_BYPASS,
    BP_SWITCH_OVERLAY, /* adds BP_AIN_TV to BP_AIN_ENCODER */
    BP_SWITCH_SOUND_DISABLED,

    BP_SWITCH_VCR_FUNCTION_IN_MV, /* 0 to 12000: what the VCR puts on its function pin */
};

/* The bits of bp_switch_status(), as in the chip's status byte. */
enum bp_switch_status {
    BP_SWITCH_STATUS_4_3 = 0x01,          /* the VCR's function pin is at 4:3 */
    BP_SWITCH_STATUS_EXTERNAL = 0x02,     /* it is at 16:9 or 4:3 */
    BP_SWITCH_STATUS_SYNC = 0x04,         /* BP_SWITCH_SYNC_SOURCE has sync */
    BP_SWITCH_STATUS_ZERO_CROSSED = 0x20, /* since the volume or mute last changed */
};

/* Makes a switch as at power-on, with every output off, for video sampled at 1 to 200 MHz. Free it
 * with bp_switch_free(). Returns BP_OK, or BP_ERROR_ARGUMENT or BP_ERROR_MEMORY with *av NULL. */
BP_API int bp_switch_new(bp_switch **av, double video_rate_hz);

/* Frees a switch, which may be NULL. */
BP_API void bp_switch_free(bp_switch *av);

/* Sets an option from the next output sample on. Returns BP_OK or BP_ERROR_ARGUMENT. */
BP_API int bp_switch_set(bp_switch *av, enum bp_switch_option option, int value);

/* Returns an option's value, or BP_NO_VALUE. */
BP_API int bp_switch_get(const bp_switch *av, enum bp_switch_option option);

/* Returns how many samples late all video comes out, whatever the settings. */
BP_API int bp_switch_delay(const bp_switch *av);

/* Switches `count` samples of video. A NULL input is at 0 V, and a NULL output is not made. */
BP_API void bp_switch_video(bp_switch *av, const float *const in_mv[BP_VIN_COUNT],
                            float *const out_mv[BP_VOUT_COUNT], size_t count);

/* Switches `count` pairs of left and right, at any rate and with no delay. NULL is as for video. */
BP_API void bp_switch_sound(bp_switch *av, const float *const in_volts[BP_AIN_COUNT],
                            float *const out_volts[BP_AOUT_COUNT], size_t count);

/* Returns bits of enum bp_switch_status. */
BP_API unsigned bp_switch_status(const bp_switch *av);

/* Puts the chip on a bus, with the switch's present settings in its registers. The switch must
 * outlast every use of the bus.
 * Returns BP_OK, BP_ERROR_MEMORY, or BP_ERROR_ADDRESS if the address is taken. */
BP_API int bp_switch_attach(bp_switch *av, bp_bus *bus);

#endif
