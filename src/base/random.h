// Numbers that look random, and are the same in every run.
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

// Steps Knuth's 64-bit congruential generator. Any state will do to start from.
static inline uint32_t random_bits(uint64_t *state) {
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (uint32_t)(*state >> 32);
}

// From 0 up to 1.
static inline double random_share(uint64_t *state) {
    return random_bits(state) * 0x1p-32;
}

#endif
