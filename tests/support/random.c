#include "random.h"

/* A linear congruential generator with Knuth's MMIX constants. Only its high bits are good. */
uint32_t rng_next(struct rng *rng)
{
    rng->state = rng->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(rng->state >> 32);
}

int rng_between(struct rng *rng, int lowest, int highest)
{
    uint64_t choices = (uint64_t)((int64_t)highest - lowest + 1);
    return (int)(lowest + (int64_t)((rng_next(rng) * choices) >> 32));
}

void rng_fill(struct rng *rng, void *data, size_t size)
{
    uint8_t *bytes = data;
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(rng_next(rng) >> 24);
}
