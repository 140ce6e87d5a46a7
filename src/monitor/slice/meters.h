/* The meters of the vertical interval. Each gives rows only for what it finds there. */
#ifndef MONITOR_SLICE_METERS_H
#define MONITOR_SLICE_METERS_H

#include "monitor/measure/meter.h"

extern const struct meter_type data_meter;
extern const struct meter_type test_line_meter;

#endif
