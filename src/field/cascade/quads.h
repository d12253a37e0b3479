// Draws words on the GPU, each over a rectangle that reads the atlas, keeping the greatest time.
#ifndef FIELD_CASCADE_QUADS_H
#define FIELD_CASCADE_QUADS_H

#include "field/cascade/atlas.h"
#include "field/cascade/plan/draw_list.h"
#include "gpu/instances.h"

// A shader for each LookupKind, one for a LOOKUP_RIM that has no need of mipmaps, and one that
// finishes the pixels in which words were united.
enum { QUAD_SMOOTH_RIM = LOOKUP_EXIT + 1, QUAD_FINISH, QUAD_KINDS };

// How fine detail is read. With all but the first, the atlas holds pairs, as prefilter.frag says,
// or moments, as tails.h says.
typedef enum {
    FILTER_CENTERS, // at the centre of a pixel or texel, by way of any hops
    FILTER_NEAREST,
    FILTER_BILINEAR,
    FILTER_MIPMAPS, // over its footprint
} QuadFilter;

typedef struct {
    QuadFilter filter;
    double footprint, spread_unit; // see FieldRequest
    double snap;                   // see mipmaps_choose()
    int taps;                      // see tails_choose_taps()
} QuadSampling;

// Start from {0}.
typedef struct {
    Atlas source;
    QuadSampling sampling;
    int coarsest; // of the mipmap levels that the batch reads
    double texture_width, texture_height;
    InstanceList lists[QUAD_KINDS];
    InstanceBuffer buffer;
    GLuint depth, nearest_sampler;
    int depth_width, depth_height;
} Quads;

// Starts a batch that reads pages laid out as `source`, in a texture as large as `texture`.
void quads_begin(Quads *quads, const Atlas *source, const Target *texture, QuadSampling sampling);

// Adds a draw over `pixels` of the target. `to_words` takes those to the coordinates of `words`.
bool quads_add(Quads *quads, const Words *words, const DrawRect *draw, Rect pixels, Affine to_words,
               Error *error);

// With taps, adds pixels of the screen that have fine detail. It must be given each of them once.
bool quads_add_finish(Quads *quads, Rect pixels, Error *error);

// Sends the batch to the GPU. It can then be drawn any number of times.
bool quads_end(Quads *quads, Gpu *gpu, Error *error);

typedef struct {
    const Target *source, *target;
    bool is_page; // whether the target is the atlas
    const Target *hop_table;
    int hops;
    bool weighs_hops; // see Budget
    const Fractal *fractal;
    Point shift;        // of every sample, in pixels
    const Target *mask; // see field_resample(); it applies to quads of one tile
} QuadsPass;

bool quads_draw(Quads *quads, Gpu *gpu, const QuadsPass *pass, Error *error);
void quads_release(Quads *quads);

#endif
