/* Random numbers that are the same on every machine. Start with `struct rng rng = {SEED}`. */
#ifndef SUPPORT_RANDOM_H
#define SUPPORT_RANDOM_H

#include <stddef.h>
#include <stdint.h>

struct rng {
    uint64_t state;
};

uint32_t rng_next(struct rng *rng);

/* A whole number from `lowest` to `highest`, both included. */
int rng_between(struct rng *rng, int lowest, int highest);

void rng_fill(struct rng *rng, void *data, size_t size);

#endif
