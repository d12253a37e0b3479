// How far each pixel of an exposed density is spread. That is both flam3's density estimation,
// which blurs sparse samples, and its spatial filter. The lowest bits of a pixel's alpha hold the
// standard deviation. Light that is to go further than a neighbour goes by way of halved copies of
// the picture.
#ifndef BLUR_H
#define BLUR_H

#include <stdbool.h>

#include "flame/tone.h"

#define BLUR_MASK 1023
#define BLUR_STEPS 128 // to a pixel

// A level spreads light by up to the first variance itself. Halving a level and doubling it again
// spreads it by the second. Light between the two is shared between the levels.
#define BLUR_OWN_VARIANCE 0.5
#define BLUR_HALVING_VARIANCE 1.5

// The picture is halved at most so many times, and then light travels at most so many pixels.
enum { BLUR_HALVINGS_MAX = 3, BLUR_REACH_MAX = 4 << BLUR_HALVINGS_MAX };

// A pixel that holds n in all is blurred by a variance of max(first / n^power, least) + added.
typedef struct {
    double first, power, least, added;
} BlurLaw;

// For a picture whose pixels are `downscale` of the film's. Only samples are estimated from.
BlurLaw blur_law(const Tone *tone, int supersample, int downscale, bool is_sampled);

// The bits for a pixel that holds `mass`.
int blur_code(const BlurLaw *law, double mass);

// How often the picture must be halved; -1 if no blur would show.
int blur_halvings(const BlurLaw *law);

// How far light travels, in pixels: a multiple of 4.
int blur_reach(const BlurLaw *law);

#endif
