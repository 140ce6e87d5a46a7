/* The inside of bp_field. All zeros is a black field 0. */
#ifndef BP_ENCODE_FIELD_H
#define BP_ENCODE_FIELD_H

#include <stdbool.h>

#include <backporch/field.h>

struct bp_field {
    int64_t number;
    bool has_picture;
    struct bp_picture picture;
};

#endif
