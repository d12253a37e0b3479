// What a way of computing fields is asked, and what it provides. field.c holds the table of them.
#ifndef FIELD_METHOD_H
#define FIELD_METHOD_H

#include "gpu/target.h"
#include "ifs/fractal.h"

typedef enum { QUALITY_DRAFT, QUALITY_NORMAL, QUALITY_BEST } Quality;

// The side, in pixels, of the square that one texel of a mask stands for.
enum { FIELD_TILE = 16 };

// Pixel (column, row), with row 0 at the top, samples the scene at
// `anchor + affine_apply(to_scene, (column + 0.5, row + 0.5))`. The anchor is kept apart so that a
// deep zoom loses no digits.
typedef struct {
    Point anchor;
    Affine to_scene; // a similarity
    int width, height;
} Window;

typedef struct {
    const Fractal *fractal;
    Window window;
    Quality quality;
    const char *method; // a name from field_method_name(); NULL for auto

    // The side, in pixels, of the square that each pixel is to stand for; 0 for its centre alone.
    // Escape times then come with their spreads, as spread.h says, and levels are left unrounded.
    // See field_prefilters().
    double footprint;
    double spread_unit; // in steps; for a Julia set, in log2(2 + steps)

    // The side of a square window that would need as much detail; 0 if this one's size tells that.
    double detail_side;

    bool takes_blocks;   // whether the caller can read a target of blocks: see field_render()
    bool will_mask;      // whether it will be drawn again through a mask: see field_resample()
    bool shows_slopes;   // whether it will be lit, which shows the least crease
    bool skips_uniting;  // whether to prefilter needles as any other words
    bool skips_refining; // whether to spare the extra passes, hops and searches that overlap needs
} FieldRequest;

// The window of a whole picture.
Window window_of_view(View view, int width, int height);

// A rectangle of `window`'s pixels, which may reach outside it.
Window window_part(Window window, int column, int row, int width, int height);

// The same window with pixels that are `scale` times as wide, or moved by `shift` of them.
Window window_scaled(Window window, double scale);
Window window_moved(Window window, Point shift);

// See field_render().
static inline bool field_is_blocks(const Target *target) {
    return target->format == GL_RGBA32F;
}

// Where a pixel comes among the floats of a rectangle `width` wide.
static inline size_t field_sample_index(bool in_blocks, int column, int row, int width) {
    const size_t x = (size_t)column, y = (size_t)row, across = (size_t)width;
    return in_blocks ? y / 2 * 2 * across + x / 2 * 4 + y % 2 * 2 + x % 2 : y * across + x;
}

typedef struct {
    // Refuses what the method cannot draw or would not finish; may be NULL.
    bool (*check)(const FieldRequest *request, Error *error);

    // Its state starts as `state_size` zero bytes, and lasts from frame to frame.
    size_t state_size;
    void (*release)(void *state);

    // The work that all samples of a request share: first on the CPU, with no GL call, and then
    // on the GPU. Either may be NULL.
    bool (*plan)(void *state, const GpuDevice *device, const FieldRequest *request, Error *error);
    bool (*prepare)(void *state, Gpu *gpu, const FieldRequest *request, Error *error);

    // Fills `target`, which has the window's size. See field_resample() for `shift` and `mask`.
    // A levels field is drawn as the escape field, and rounded afterwards.
    bool (*draw)(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error);

    bool draws_blocks; // whether it can fill a target of blocks: see field_render()
} Method;

extern const Method method_cascade, method_buffer, method_tree, method_grid, method_regions,
    method_inplace;

// For one very slow map among faster ones. field.c decides when it stands in for another.
extern const Method method_near_identity;

// For Julia sets: on the GPU, and in doubles.
extern const Method method_julia, method_julia_tree;

// For distance fields: the forward buffer, and the search that is its reference.
extern const Method method_distance, method_distance_tree;

#endif
