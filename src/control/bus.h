/* The inside of bp_bus. */
#ifndef BP_CONTROL_BUS_H
#define BP_CONTROL_BUS_H

#include "control/chip.h"

enum {
    BP_BUS_ADDRESSES = 128
};

struct bp_bus {
    struct bp_chip *chips[BP_BUS_ADDRESSES]; /* by address */
    const char *refusal;
};

#endif
