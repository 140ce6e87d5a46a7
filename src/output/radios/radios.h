/* The radios. In a build without its library, each only says so. */
#ifndef OUTPUT_RADIOS_RADIOS_H
#define OUTPUT_RADIOS_RADIOS_H

#include "output/output.h"

extern const struct output_type hackrf_output, soapy_output;

#endif
