// The mean and variance of a time over some region.
#ifndef FIELD_NEAR_IDENTITY_MOMENTS_H
#define FIELD_NEAR_IDENTITY_MOMENTS_H

#include "ifs/affine.h"

typedef struct {
    double mean, variance;
} Moments;

// Of two regions together, of which the second has this share.
static inline Moments moments_mix(Moments a, Moments b, double share) {
    const double rise = b.mean - a.mean;
    return (Moments){a.mean + share * rise,
                     lerp(a.variance, b.variance, share) + share * (1 - share) * rise * rise};
}

#endif
