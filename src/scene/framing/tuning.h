// The tuned constants of automatic framing.
#ifndef SCENE_FRAMING_TUNING_H
#define SCENE_FRAMING_TUNING_H

enum {
    SAMPLES_MAX = 1024,     // frames that are looked at: more miss less motion, and load slower
    POOLED_MAPS_MAX = 4096, // maps that the disc's centre is fitted to, with the same trade
    ADDRESSES_WANTED = 36,  // colours of an index field: more show finer parts, less distinctly
};

#define BOX_TOLERANCE 1e-3   // of each sample's box: far below the margin, and cheap
#define VIEW_MARGIN 1.12     // the view's size, as a multiple of the attractor's
#define SMOOTHING (1.0 / 32) // of the film each way, under `fit: frame`: more is calmer, and looser

// A system with weights is framed by where its points fall, if the attractor is far larger.
#define VISITED_TAIL 0.001 // the share of the points that each side of their box leaves out
#define VISITED_MARGIN 1.2 // the box is widened by this, to take in most of those
#define OVERLAP_POWER 1.5  // and by this power of the overlap, lest a solid shape fill the view
#define SPARSE_FROM 1.4    // the attractor's size over that box's, where the box starts to count,
#define SPARSE_FULLY 1.9   // and where it alone does. Lower values would crop ordinary entries

// Escape times that rise at less than this share of the nominal rate have their light made up.
#define PACE_ENOUGH 0.85
#define PACE_LEAST 0.02 // maps that are all but flat would otherwise light the whole picture

// The disc's radius is the largest of these multiples. A larger disc needs a deeper field.
#define DISC_MARGIN 1.5         // of the distance to the view's corners
#define SYSTEM_DISC_MARGIN 1.01 // of the least radius that the maps allow
#define JULIA_DISC_MARGIN 2.02  // of the least that no orbit returns to

#define PRECISION_MAX 0.1 // under `auto`, so that a wide view still has some depth

// Orbits near a Julia set leave it far more slowly than by halving, its nominal contraction.
#define JULIA_CONTRACTION 0.5
#define JULIA_DEPTH_FACTOR 24

// Under a ratio within this of 1, a map that is smaller than `thickness` is given less than that.
#define SLOW_GAP 0.0009995

#define THICKNESS_MIN 1e-9        // below this an inverse map is lost in rounding
#define COMPOSITION_SIZE_MIN 1e-4 // a smaller composition is thickened as if it were this large

#endif
