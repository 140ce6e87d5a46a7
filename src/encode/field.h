/* The inside of bp_field. All zeros is a black field 0. */
#ifndef BP_ENCODE_FIELD_H
#define BP_ENCODE_FIELD_H

#include <stdbool.h>

#include <backporch/field.h>

enum {
    BP_LAST_DATA_LINE = 335
};

struct bp_field {
    int64_t number;
    bool has_picture;
    struct bp_picture picture;
    const uint16_t *luma_lines[BP_LAST_DATA_LINE + 1]; /* by line number */
};

#endif
