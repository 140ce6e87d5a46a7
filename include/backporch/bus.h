/* An I2C bus, for driving the stages as firmware would drive their chips. Each stage's header has a
 * function that puts its chip on a bus. Addresses have seven bits. */
#ifndef BACKPORCH_BUS_H
#define BACKPORCH_BUS_H

#include <backporch/common.h>

/* A bus and the registers of its chips. */
typedef struct bp_bus bp_bus;

/* Makes an empty bus. Free it with bp_bus_free().
 * Returns BP_OK, or BP_ERROR_MEMORY with *bus NULL. */
BP_API int bp_bus_new(bp_bus **bus);

/* Frees a bus, which may be NULL. The stages that it drove keep their settings. */
BP_API void bp_bus_free(bp_bus *bus);

/* Sends one message, without its address byte. Returns BP_OK, BP_ERROR_ADDRESS if no chip answers,
 * or BP_ERROR_REFUSED for a register or value that the datasheet rules out. Bytes before the
 * refused one may have been taken. */
BP_API int bp_bus_write(bp_bus *bus, int address, const uint8_t *bytes, size_t count);

/* Receives one message. Returns as bp_bus_write() does. */
BP_API int bp_bus_read(bp_bus *bus, int address, uint8_t *bytes, size_t count);

/* The first byte of a Sony SIO transfer is a register's address, with this bit to write. */
#define BP_SIO_WRITE 0x80

/* Makes one Sony SIO transfer with the encoder, from the fall of XCS to its rise. `received`, which
 * may be NULL, gets a byte for each one sent: in a read, a zero and then the registers; in a write,
 * zeros. Returns as bp_bus_write() does. */
BP_API int bp_bus_sio(bp_bus *bus, const uint8_t *sent, uint8_t *received, size_t count);

/* Returns one line on why the last transfer failed. It lasts until the next transfer. */
BP_API const char *bp_bus_refusal(const bp_bus *bus);

/* Writes every register of every chip, with its fields by name, as lines of text. Like snprintf(),
 * it writes at most `size` bytes with the final zero, and returns the whole length. `text` may be
 * NULL if `size` is 0. */
BP_API size_t bp_bus_dump(const bp_bus *bus, char *text, size_t size);

#endif
