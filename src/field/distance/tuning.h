// The distance field's tuned constants. They trade the gaps between plotted points against time,
// and were fitted to hold tests/cli/field/test_distance.py's bounds. Changing one changes pixels.
#ifndef FIELD_DISTANCE_TUNING_H
#define FIELD_DISTANCE_TUNING_H

// Points are this many pixels apart at most, or this share of their distance from the window.
#define PIECE_NEAR_CELL 0.4
#define PIECE_FAR_CELL (1.0 / 250)
#define POINT_GAP 0.25 // pixels: a shorter distance is a gap between points, and counts as 0

// What a pixel holds while it has no seed. It exceeds every seed; see seed.glsl.
#define SEED_NONE 1e30

// Clouds. A slow map hands on errors almost undiminished, but composing it multiplies the work.
#define CLOUD_RATIO 0.6        // maps are composed until they contract this much
#define CLOUD_POWER_RATIO 0.75 // one that is still slower than this is joined by a power of itself
#define CLOUD_LOAD_MAX 6.0     // points that a solid group's maps may try, for each that it gets

// Above this ratio a map is joined by all its doublings, which leave no gaps and cost a pass each.
#define CLOUD_DOUBLING_RATIO 0.999

// Cells along the side: of the clouds from which costs are forecast, and of a piece in the plan
// with the most pieces. Each other plan has pieces three times as large as the last.
enum { PROBE_CELLS = 48, FINEST_CELLS = 64, PLANS = 5, PLAN_FACTOR = 3 };

// In points tried for a cloud: what it costs to draw a point, and to cut a piece. No plan is taken
// that costs more than the last two allow; the searches draw instead, in a window MARGIN wider.
enum { POINT_COST = 3, PIECE_COST = 100, COST_BASE = 100000000, PIXEL_COST = 250, MARGIN = 64 };

// The GPU's costs, in the same units. A chart's texel counts double, as one thread fills it. The
// cost of a lookup is measured on llvmpipe, and a guess for hardware. For each pixel the GPU may
// cost the head start more, since it leaves the thread free.
#define LOOKUP_COST_SOFTWARE 1.4
#define LOOKUP_COST_HARDWARE 0.25
enum { STAMP_COST = 600, TEXEL_COST = 10, GPU_HEAD_START = 10 };

// The GPU's plan with the most pieces has this many cells along the side of one, and each other has
// twice as many as the last. No plan has more stamps than the last number.
enum { STAMP_CELLS = 90, STAMP_PLANS = 5, STAMPS_MAX = 30000 };

// A chart's texel, in the cells of its largest piece. Coarser ones miss the nearer side of a hole.
// With STAMP_CELLS it comes just short of a level, so the level seldom changes during a film.
#define CHART_CELL_SHARE 0.5

// In pixels, how far a stamp reaches past its piece: to the middle of any block with a pixel beside
// a point. One that takes a single lookup can afford more, which keeps straight edges even.
#define STAMP_MARGIN 1.6
#define STAMP_MARGIN_WIDE 3.0

// A pixel's lookups span this many pixels across a squeezed piece. In the chart they are as far
// apart as the second number of pixels along it.
#define STRIP_WIDTH 1.7
#define LOOKUP_SPACING 1.4

// The depth-first search: its budget, and what a piece and a row cost, in points drawn; then the
// cells along the side of a piece that is drawn by the search, and by a dive.
enum { WORK_BASE = 60000000, PIXEL_WORK = 250, PIECE_WORK = 20, ROW_WORK = 3 };
enum { LEAF_CELLS = 32, DIVE_CELLS = 96 };

// The beam search: the pieces kept for the whole window, at least, and for a stretch of its rim;
// then the pixels along a tile and along such a stretch. Fewer pieces leave holes.
enum {
    BEAM_PIECES = 1024,
    BEAM_PIECES_MIN = 32,
    RIM_PIECES = 128,
    BEAM_TILE = 32,
    RIM_LENGTH = 96
};
#define BEAM_NARROWING 0.68 // the share of its pieces that half a tile keeps

#endif
