// The tuned constants of the recursion for affine densities.
#ifndef DENSITY_RECURSION_TUNING_H
#define DENSITY_RECURSION_TUNING_H

// A point is shared among cells as a square of this side would be, in cells, or as a wider one
// up to 1. Points lie at most SPACING of that side apart, beyond which their lattice would show.
#define PICTURE_FOOTPRINT 1.0
#define EXACT_FOOTPRINT 0.1
#define CLOUD_FOOTPRINT 1.0
#define SPACING 0.72

// Where many words overlap, their lattices hide one another, and may be this much wider.
#define SPACING_SLACK 1.4

// Points that are smeared no longer lie in a lattice, and must be this many times closer.
#define SMEAR_CLOSENESS 2.0F
enum { SMEARS_MAX = 32 };

// Points that may be drawn: for each cell of a picture at each quality, for each cell of a .npy
// file, and for each point of the cloud before. Past that, the faintest words are blurred.
#define DRAFT_POINTS 5.0
#define NORMAL_POINTS 7.0
#define BEST_POINTS 60.0
#define EXACT_POINTS 60.0
#define CLOUD_POINTS 10.0
#define POINTS_LEAST 3e4

// A small picture may take as many points as one of so many cells.
#define CELLS_LEAST 2e5

// A word costs as much as so many points, and a draw may make so many words for each point.
#define WORD_POINTS 8.0
#define WORDS_PER_POINT 0.005
enum { WORDS_LEAST = 4000 };

// A word with less than this share of what is in view is not split.
#define NEGLIGIBLE_SHARE 1e-10

// Level n of the clouds has 2^(n/2) cells to a side. The first few are made from the survey.
// Clouds always grow to the usual level, or until they have so many points in all; and beyond it
// if overlapping words are too many.
enum { LEVEL_SURVEYED = 4, LEVEL_USUAL = 16, LEVEL_MAX = 19 };
enum { USUAL_POINTS = 6000, CLOUD_POINTS_MAX = 150000 };

// A forecast is for a picture of at most so many cells.
#define FORECAST_CELLS 2e5

// It is blurred if, on average, points lie more than 2 to the first power of cells apart, or each
// stands for colours that are spread over the second share of the palette.
#define BLUR_MOST 0.75
#define COLOR_SPREAD_MOST 0.1

// Points are passed over in squares of so many cells a side.
enum { BLOCK_SIDE = 16 };

// The automatic reference is the typical density, at so many cells across the picture, times this.
enum { METER_WIDTH = 192 };
#define REFERENCE_FACTOR 6.0

#endif
