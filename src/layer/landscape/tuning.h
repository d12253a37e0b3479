// The landscape's tuned constants. Lengths are in texels of its map, unless they say otherwise.
#ifndef LAYER_LANDSCAPE_TUNING_H
#define LAYER_LANDSCAPE_TUNING_H

// The map is this many times as wide as the view's diagonal.
#define LAND_OVERHANG 1.65

// Most of it only surrounds the view, so its side beyond this asks for half as much of the field.
#define LAND_DETAIL_SIDE 1024.0

// The side of a cell, which has one bound on its height and one on its slope. Larger cells are
// quicker to cross on a plain, and smaller ones beside a cliff.
#define LAND_CELL 8

// A ray strides this many cells at once, where the bounds of all that are so near allow it.
#define LAND_AROUND 2

// A beam knows the highest ground up to this many cells away.
#define LAND_SUMMIT_CELLS 8

// A pass over the map is drawn in bands, each only as long as the frame needs. Setting one up takes
// as long as a few thousand texels do, and on one core, so a light pass has few.
#define LAND_BANDS 32
#define LAND_FEW_BANDS 8

// The side, in pixels, of the square whose rays share a beam.
#define LAND_BEAM 8

// A beam's radius, in those sides: a little over half the square's diagonal.
#define LAND_BEAM_RADIUS 0.72

// The side of a square whose pixels take equally many rays. llvmpipe draws nothing smaller.
#define LAND_SQUARE 4

// A ray or beam gives up after this many steps. With 16 rays to a pixel, that is inside the
// 65,535 turns that llvmpipe allows a shader.
#define LAND_STEPS_MAX 4000

// The most places at which a ray looks for the ground within one texel.
#define LAND_LINES_MAX 4.0

// Ground that rises more steeply than the first may hold a peak that is thinner than two pixels,
// for at most the second share of the greatest height.
#define LAND_STEEP 3.0
#define LAND_THIN 0.35

// In 8-bit steps. Probes that bend less than the first are interpolated to within a step, even at a
// crease. A pixel differs from its mean by an eighth of its bend, or half at an edge. It takes n
// rays each way where it bends more than the second over n, but two in place of four up to the
// third.
#define LAND_PROBE_BEND_MAX 3.0
#define LAND_PIXEL_BEND_MAX 24.0
#define LAND_GENTLE_BEND_MAX 56.0

// The rays in one draw: some tens of milliseconds on a weak GPU.
#define LAND_DRAW_RAYS 1000000

// A texel of the shadows. They change slowly along the light, and have sharp edges across it.
#define LAND_SHADOW_LENGTH 4.0
#define LAND_SHADOW_WIDTH 2.0

// Half the width of the light, in radians.
#define LAND_PENUMBRA 0.1

// Ground casts no shadow on what is nearer than this share of the map, so that it cannot shade
// itself by the errors of interpolation.
#define LAND_SHADOW_START 0.003

// The least cosine of the light's elevation, which keeps shadows within the range of half floats.
#define LAND_SLANT_MIN 0.05

// The words for ProgramParams that give shaders these.
// clang-format off
#define LAND_DEFINES \
    SHADER_CONSTANT(LAND_CELL) SHADER_CONSTANT(LAND_BEAM) \
    SHADER_CONSTANT(LAND_SQUARE) SHADER_CONSTANT(LAND_STEPS_MAX) \
    SHADER_CONSTANT(LAND_STEEP) SHADER_CONSTANT(LAND_THIN) \
    SHADER_CONSTANT(LAND_SHADOW_LENGTH) \
    SHADER_CONSTANT(LAND_AROUND) SHADER_CONSTANT(LAND_PENUMBRA) \
    SHADER_CONSTANT(LAND_SHADOW_WIDTH) SHADER_CONSTANT(LAND_SUMMIT_CELLS)
// clang-format on

#endif
