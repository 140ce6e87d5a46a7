#include "encode/field.h"

#include <stdlib.h>

int bp_field_new(bp_field **field)
{
    *field = calloc(1, sizeof **field);
    return *field ? BP_OK : BP_ERROR_MEMORY;
}

void bp_field_free(bp_field *field)
{
    free(field);
}

int bp_field_set_number(bp_field *field, int64_t number)
{
    if (number < 0 || number > BP_MAX_FIELD_NUMBER)
        return BP_ERROR_ARGUMENT;
    field->number = number;
    return BP_OK;
}

void bp_field_set_picture(bp_field *field, const struct bp_picture *picture)
{
    field->has_picture = picture != NULL;
    if (picture)
        field->picture = *picture;
}
