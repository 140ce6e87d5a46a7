/* What one field carries: its number and its picture. */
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

#endif
