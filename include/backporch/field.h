/* What one field carries: its number, its picture and its data. */
#ifndef BACKPORCH_FIELD_H
#define BACKPORCH_FIELD_H

#include <backporch/picture.h>

/* The highest field number: more than a thousand years of signal. */
#define BP_MAX_FIELD_NUMBER ((INT64_C(1) << 41) - 1)

/* The contents of a field. Whatever is set stays set, so one object serves field after field. */
typedef struct bp_field bp_field;

/* Makes field 0, black. Free it with bp_field_free().
 * Returns BP_OK, or BP_ERROR_MEMORY with *field NULL. */
BP_API int bp_field_new(bp_field **field);

/* Frees a field, which may be NULL. */
BP_API void bp_field_free(bp_field *field);

/* Places the field in the signal. Even numbers are a frame's field 1, and 0 opens the colour
 * sequence. Returns BP_OK, or BP_ERROR_ARGUMENT outside 0 to BP_MAX_FIELD_NUMBER. */
BP_API int bp_field_set_number(bp_field *field, int64_t number);

/* Shows a picture, or black for NULL. The struct is copied. Its planes are not: they stay the
 * caller's, and must last until the field is encoded, which is also when they are checked. */
BP_API void bp_field_set_picture(bp_field *field, const struct bp_picture *picture);

/* Sends a line as data that is already a waveform, or stops doing so for NULL. `luma` is
 * BP_INFO_WIDTH codes of 10 bits, where 64 is blanking and 940 is white. They stay the caller's,
 * and must last until the field is encoded. They pass through the luma filter, with no set-up and
 * no chroma, to composite, Y, CY and green with sync.
 *
 * With 525 lines, `line` is 10-22 or 273-285, and any picture on it is replaced. With 625 lines it
 * is 6-23 or 319-335, and line 23 keeps its half line of picture. A line of the other field or the
 * other system has no effect. Returns BP_OK, or BP_ERROR_ARGUMENT for a line of neither system. */
BP_API int bp_field_set_line(bp_field *field, int line, const uint16_t *luma);

#endif
