/* The registers of a Sony encoder, as a way to choose settings and to fill in fields. For each
 * field: make the transfers that are due, call bp_encoder_chip_vsync(), and apply the chip. A chip
 * and its bus are for one thread at a time. */
#ifndef BACKPORCH_ENCODER_CHIP_H
#define BACKPORCH_ENCODER_CHIP_H

#include <backporch/bus.h>
#include <backporch/field.h>
#include <backporch/settings.h>

/* Which register map a chip has. */
enum bp_encoder_model {
    BP_ENCODER_CXD1916R,
    BP_ENCODER_CXD1913Q,
};

/* The chip's address with its SA pin low, and high. */
#define BP_ENCODER_ADDRESS 0x44
#define BP_ENCODER_OTHER_ADDRESS 0x46

/* One chip's registers. It belongs to its bus, and bp_bus_free() frees it. */
typedef struct bp_encoder_chip bp_encoder_chip;

/* Puts a chip with its reset values on a bus, and on the SIO lines unless another has them. Returns
 * BP_OK, or with *chip NULL BP_ERROR_ARGUMENT, BP_ERROR_MEMORY, or BP_ERROR_ADDRESS if the address
 * is taken or is neither of the two. */
BP_API int bp_encoder_chip_attach(bp_encoder_chip **chip, bp_bus *bus, enum bp_encoder_model model,
                                  int address);

/* Sets those register bits that have a counterpart in `settings`, which stay the caller's. */
BP_API void bp_encoder_chip_preset(bp_encoder_chip *chip, const bp_settings *settings);

/* Starts a field: the caption, VBID and WSS registers pass to the buffers that are sent from. */
BP_API void bp_encoder_chip_vsync(bp_encoder_chip *chip, int64_t field_number);

/* Changes whatever the registers decide, and leaves the rest. Returns 1 if anything changed, so
 * that a new encoder is needed, or else 0. */
BP_API int bp_encoder_chip_apply_settings(const bp_encoder_chip *chip, bp_settings *settings);

/* Gives a field its caption, VBID and WSS, and takes away the picture, display and data lines that
 * the registers shut out. Set those again before the next call. */
BP_API void bp_encoder_chip_apply_field(const bp_encoder_chip *chip, bp_field *field);

/* Returns 1 while CBAR is set, or else 0. The caller then gives the field 100% colour bars. */
BP_API int bp_encoder_chip_wants_bars(const bp_encoder_chip *chip);

#endif
