// The tuned constants of Julia sets. Changing one changes pixels.
#ifndef FIELD_JULIA_TUNING_H
#define FIELD_JULIA_TUNING_H

// A rough pixel's further samples. With its centre, each count is a Fibonacci number.
#define JULIA_SAMPLES 4
#define JULIA_SAMPLES_MAX 12     // at the best quality
#define JULIA_PIXEL_STEPS 200000 // in all its samples, or it takes fewer: this bounds a draw's time

// On the GPU.
#define JULIA_STRIDE 8     // steps between tests for escape: more waste steps, fewer waste tests
#define JULIA_ROUGH_BEND 1 // in spread units, of a rough block: less is slower, and smoother

// In doubles, a pixel is rough if its orbit magnifies it to the first size while within the second.
#define JULIA_ROUGH_SIZE 1.0
#define JULIA_NEAR 2.0

#endif
