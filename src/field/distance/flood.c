#include "field/distance/flood.h"

#include <stdio.h>

#include "field/method.h"
#include "field/passes.h"
#include "gpu/program.h"

#define CONSTANTS SHADER_CONSTANT(SEED_NONE) SHADER_CONSTANT(POINT_GAP)

// A fragment makes about ten lookups.
static const double BAND_PIXELS = BAND_WORK / 10;

// Sets a sampler, and the `extent` of grid.glsl that goes with it.
static void set_grid(GLuint program, const char *name, int unit, const Target *grid) {
    char extent[32];
    snprintf(extent, sizeof extent, "%s_extent", name);
    program_set_texture(program, name, unit, grid->texture);
    program_set_vec4(program, extent, 1.0 / grid->capacity_width, 1.0 / grid->capacity_height,
                     grid->width - 0.5, grid->height - 0.5);
}

// The finest nodes are the corners of blocks. Each coarser grid's lie amid four of the finer's, and
// surround them all.
static bool reserve_levels(Flood *flood, Gpu *gpu, const Target *seeds, Error *error) {
    int width = seeds->width + 1, height = seeds->height + 1;
    for (int level = 0; level < FLOOD_LEVELS; level++) {
        if (!target_reserve(gpu, &flood->levels[level], GL_RG32F, width, height, error) ||
            !target_reserve(gpu, &flood->spares[level], GL_RG32F, width, height, error))
            return false;
        width = (width + 3) / 2;
        height = (height + 3) / 2;
    }
    return true;
}

static bool gather(Flood *flood, Gpu *gpu, const Target *seeds, const Border *border,
                   Error *error) {
    const GLuint program = program_use_cover(
        gpu, "field/distance/gather.frag", border->is_used ? "BORDER" CONSTANTS : CONSTANTS, error);
    if (!program ||
        !target_reserve(gpu, &flood->border, GL_RG32F, border->longest, BORDER_SIDES, error))
        return false;
    if (border->is_used)
        target_upload(&flood->border, GL_RG, GL_FLOAT, border->nearest);
    set_grid(program, "seeds", 0, seeds);
    set_grid(program, "border", 1, &flood->border);
    return bands_cover(gpu, &flood->levels[0], BAND_PIXELS, error);
}

// Gives each node of a level the best of the points around it on level `from`, which are `stride`
// nodes apart.
static bool hand_on(Flood *flood, Gpu *gpu, const Target *seeds, int from, int level, int stride,
                    Error *error) {
    const char *defines = from < level   ? "UP" CONSTANTS
                          : from > level ? "DOWN" CONSTANTS
                                         : CONSTANTS;
    const GLuint program = program_use_cover(gpu, "field/distance/flood.frag", defines, error);
    if (!program)
        return false;
    set_grid(program, "source", 0, &flood->levels[from]);
    set_grid(program, "own", 1, &flood->levels[level]);
    set_grid(program, "seeds", 2, seeds);
    program_set_float(program, "spacing", 2 << level);
    program_set_float(program, "stride", stride);
    target_swap(&flood->levels[level], &flood->spares[level]);
    return bands_cover(gpu, &flood->levels[level], BAND_PIXELS, error);
}

// Jumps that only shrink would miss points that are nearest along a thin wedge, so they grow first.
static bool jump(Flood *flood, Gpu *gpu, const Target *seeds, int level, Error *error) {
    const int side = (int)fmax(flood->levels[level].width, flood->levels[level].height);
    bool ok = true;
    int stride = 1;
    for (; ok && 2 * stride < side; stride *= 2)
        ok = hand_on(flood, gpu, seeds, level, level, stride, error);
    for (; ok && stride > 0; stride /= 2)
        ok = hand_on(flood, gpu, seeds, level, level, stride, error);
    return ok;
}

// Before a grid is left for a coarser one, it carries points far enough out that the coarser loses
// little by missing one. On the way down, a node's neighbours may have one that the coarser missed.
bool flood_spread(Flood *flood, Gpu *gpu, const Target *seeds, const Border *border, Error *error) {
    const int top = FLOOD_LEVELS - 1;
    bool ok = reserve_levels(flood, gpu, seeds, error) && gather(flood, gpu, seeds, border, error);
    for (int level = 0; ok && level < top; level++)
        ok = hand_on(flood, gpu, seeds, level, level, 2 << level, error) &&
             hand_on(flood, gpu, seeds, level, level + 1, 1, error);
    ok = ok && jump(flood, gpu, seeds, top, error);
    for (int level = top - 1; ok && level >= 0; level--)
        ok = hand_on(flood, gpu, seeds, level + 1, level, 1, error) &&
             hand_on(flood, gpu, seeds, level, level, 1, error);
    return ok && gpu_check(gpu, "spreading the attractor's points", error);
}

bool flood_measure(Flood *flood, Gpu *gpu, const Target *seeds, Point shift, double pixel,
                   const Target *target, Error *error) {
    const bool is_blocks = field_is_blocks(target);
    const GLuint program = program_use_cover(gpu, "field/distance/measure.frag", CONSTANTS, error);
    if (!program || (!is_blocks && !target_reserve(gpu, &flood->blocks, GL_RGBA32F, seeds->width,
                                                   seeds->height, error)))
        return false;
    set_grid(program, "nodes", 0, &flood->levels[0]);
    set_grid(program, "seeds", 1, seeds);
    program_set_vec2(program, "shift", shift.x, shift.y);
    program_set_float(program, "pixel", pixel);
    if (is_blocks)
        return bands_cover(gpu, target, BAND_PIXELS, error);
    return bands_cover(gpu, &flood->blocks, BAND_PIXELS, error) &&
           passes_unfold(gpu, &flood->blocks, target->height, target, error);
}

void flood_release(Flood *flood) {
    for (int level = 0; level < FLOOD_LEVELS; level++) {
        target_release(&flood->levels[level]);
        target_release(&flood->spares[level]);
    }
    target_release(&flood->border);
    target_release(&flood->blocks);
}
