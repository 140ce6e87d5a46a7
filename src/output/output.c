#include "output/output.h"

const struct output_type *output_type_for(const struct output_options *options)
{
    (void)options;
    return &raw_output;
}
