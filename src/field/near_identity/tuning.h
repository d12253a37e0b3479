// The tuned constants of the method for a slow map. They were fitted on the zigzag from D = 1.76 to
// 1.95 at 720p, and on the systems of tests/cli/field/test_slow.py. orbit.h defines e-folds.
#ifndef FIELD_NEAR_IDENTITY_TUNING_H
#define FIELD_NEAR_IDENTITY_TUNING_H

// Above the first ratio, exact pixel centres cost little more than the cascade's approximate ones.
// Above the second, pictures are truer than the cascade's, and soon cheaper.
#define HANDOVER_RATIO 0.985
#define PICTURE_HANDOVER_RATIO 0.995

// A slow map is taken for a similarity if its orbits stray from spirals by this share at most.
#define DISTORTION_MAX 1e-4

// Samples of where an orbit leaves a disc that is off centre. More are truer, and slow each check.
enum { RIM_SAMPLES = 512 };

// Copies that a point tries, on average, in a search that is preferred to the cascade; in one that
// is preferred to the polar grid, which blurs; and in the dearest that is accepted. A trial
// decides.
enum { CHEAP_SEARCH = 24, FAIR_SEARCH = 300, DEAR_SEARCH = 4000, TRIAL_POINTS = 256 };

// The table of a cell. More of each is truer, and takes longer to make.
enum {
    TABLE_TEXELS_MAX = 65536,  // of the finest level, over all layers
    TABLE_LAYERS_MAX = 64,     // rings of pieces, each at its own distance from the fixed point
    TABLE_SAMPLES_MIN = 32768, // fewer make a disc of tiny pieces flicker as a whole
    TABLE_TEXEL_SAMPLES = 3,   // along each side of a texel
    TABLE_KNOTS = 12,          // heights of the ceiling that a texel is known for
};
#define TABLE_SUPERSAMPLE 2.0 // texels to a footprint's side
#define TABLE_FILTER 0.95 // the filter's scale in footprints: more is softer, and has less moire
#define TABLE_FLAT 1.2    // a cell's side of fewer footprints than this shows no pattern
#define LAYER_SPREAD 0.25 // pieces share a layer if their distances differ by this much of a radius

// A piece of this radius, in footprints, is looked into where the table does not hold.
#define RESOLVED_RADIUS 3.0
// A footprint is quartered until it is less than this share of the attractor's radius.
#define FOOTPRINT_SHARE 0.35

// Where the field is smooth, a picture's rows are interpolated over spans of so many pixels, if
// that errs by less than so many e-folds.
enum { SMOOTH_SPAN = 8 };
#define SMOOTH_ERROR 3e-4

// The polar grid. Finer grids are sharper, and cost as the square.
#define GRID_TEXEL 1.0           // in pixels, at the attractor's edge
#define GRID_BLUR_MAX 3.0        // the most by which that may grow, before a view is refused
#define GRID_COARSEST (1.0 / 32) // the texel that iteration starts with, in radians
#define GRID_PIECE_TEXELS 4.0    // the fewest across a piece's radius
#define GRID_SETTLED 3e-4        // the mean rise, in e-folds, at which iteration ends
#define GRID_TEXELS_MAX 3e7      // four bytes each
#define GRID_WORK_MAX 2e9        // pieces looked up for a frame: about two minutes

#endif
