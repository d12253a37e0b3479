#include "layer/landscape/shadows.h"

#include "base/cancel.h"
#include "layer/landscape/tuning.h"

// The texels that a pass joins, and so the seeds that one of the far texels stands for.
enum { JOINED = 4 };

typedef struct {
    Gpu *gpu;
    const LandView *view;
    Wedge seen, casters; // along the grid's rows
} ShadowSweep;

// How far a shadow's top falls for each texel. `edge` is 1 for the umbra and -1 for the penumbra.
static double fall(const LandView *view, int edge) {
    return (view->rise + edge * LAND_PENUMBRA) / view->run;
}

// In texels, the distance of the nearest ground that counts.
static double start(const LandView *view) {
    return fmax(LAND_SHADOW_START * view->side, LAND_SHADOW_LENGTH + 1);
}

// In sides of the map. Ground beyond this loses to any that is near, even with half floats rounded.
static double longest(const LandView *view) {
    return fmin(1.02 * view->top / fmax(fall(view, -1), 1e-9), 1) +
           (start(view) + JOINED * LAND_SHADOW_LENGTH) / view->side;
}

Point land_shadows_reach(const LandView *view) {
    return (Point){longest(view) * view->to_light.x, longest(view) * view->to_light.y};
}

static GLuint use_pass(const ShadowSweep *sweep, const char *define, const Target *source,
                       Error *error) {
    const LandDefines defines = land_defines(sweep->gpu, define);
    const GLuint program =
        program_use_cover(sweep->gpu, "layer/landscape/shadows.frag", defines.text, error);
    if (program) {
        program_set_texture(program, "source", 0, source->texture);
        program_set_float(program, "texel", 1.0 / sweep->view->side);
        program_set_vec2(program, "fall", fall(sweep->view, 1), fall(sweep->view, -1));
    }
    return program;
}

static bool run_pass(const ShadowSweep *sweep, const Wedge *wedge, const Target *target, int bands,
                     Error *error) {
    wedge_cover(wedge, sweep->gpu, target, bands, NULL);
    glFlush();
    return cancel_check(error);
}

static bool seed(LandShadows *shadows, const ShadowSweep *sweep, const LandMap *map, Error *error) {
    const LandView *view = sweep->view;
    const GLuint program = use_pass(sweep, "SEED", &map->heights, error);
    if (!program)
        return false;
    program_set_vec2(program, "to_light", view->to_light.x, view->to_light.y);
    program_set_float(program, "top", view->top * view->side);
    program_set_float(program, "start", start(view));
    // A band reaches beyond its wedge, and must find heights there. Beams look as far as this.
    const int bands = (int)ceil((double)view->side / (LAND_SUMMIT_CELLS * LAND_CELL));
    return run_pass(sweep, &sweep->casters, &shadows->seeds, bands, error);
}

static bool look_far(LandShadows *shadows, const ShadowSweep *sweep, Error *error) {
    if (!use_pass(sweep, "GATHER", &shadows->seeds, error) ||
        !run_pass(sweep, &sweep->casters, &shadows->far, LAND_FEW_BANDS, error))
        return false;
    const double columns = fmin(longest(sweep->view), 1) * shadows->far.width;
    for (int stride = 1; stride < columns; stride *= JOINED) {
        const GLuint program = use_pass(sweep, "EXTEND", &shadows->far, error);
        if (!program)
            return false;
        program_set_float(program, "stride", stride);
        if (!run_pass(sweep, &sweep->casters, &shadows->scratch, LAND_FEW_BANDS, error))
            return false;
        target_swap(&shadows->far, &shadows->scratch);
    }
    return true;
}

static bool join(LandShadows *shadows, const ShadowSweep *sweep, Error *error) {
    const GLuint program = use_pass(sweep, "", &shadows->seeds, error);
    if (!program)
        return false;
    program_set_texture(program, "far", 1, shadows->far.texture);
    target_set_filter(&shadows->grid, GL_LINEAR);
    return run_pass(sweep, &sweep->seen, &shadows->grid, LAND_FEW_BANDS, error);
}

// What is not drawn must cast no shadow.
static bool reserve_clear(Gpu *gpu, Target *target, int width, int height, Error *error) {
    if (!land_reserve(gpu, target, GL_RGBA16F, width, height, error))
        return false;
    target_clear(target, 0);
    return true;
}

bool land_shadows_update(LandShadows *shadows, Gpu *gpu, const LandMap *map, const LandView *view,
                         Error *error) {
    const double numbers[] = {view->top, view->to_light.x, view->to_light.y, view->rise};
    FRAME_KEY_ADD(&shadows->key, numbers);
    const bool has_changed = frame_key_changed(&shadows->key) || map->has_new_heights;
    const Wedge wanted =
        wedge_widened(land_view_wedge(view, 0), (LAND_SHADOW_LENGTH + 1) / view->side);
    if (!coverage_update(&shadows->coverage, has_changed, &wanted))
        return true;
    Wedge seen = wedge_turned(shadows->coverage.wedge, view->to_light);
    // The same ground must cast shadows, whether all are drawn or only some.
    seen.radius = wanted.radius;
    const ShadowSweep sweep = {gpu, view, seen, wedge_swept(seen, (Point){longest(view), 0})};
    const int width = (int)(view->side / LAND_SHADOW_LENGTH);
    const int height = (int)(view->side / LAND_SHADOW_WIDTH);
    return reserve_clear(gpu, &shadows->seeds, width, height, error) &&
           reserve_clear(gpu, &shadows->far, width / JOINED, height, error) &&
           reserve_clear(gpu, &shadows->scratch, width / JOINED, height, error) &&
           land_reserve(gpu, &shadows->grid, GL_RGBA16F, width, height, error) &&
           seed(shadows, &sweep, map, error) && look_far(shadows, &sweep, error) &&
           join(shadows, &sweep, error);
}

void land_shadows_release(LandShadows *shadows) {
    frame_key_forget(&shadows->key);
    target_release(&shadows->seeds);
    target_release(&shadows->far);
    target_release(&shadows->scratch);
    target_release(&shadows->grid);
}
