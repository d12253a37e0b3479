#include "layer/landscape/bounds.h"

#include "field/passes.h"
#include "layer/landscape/tuning.h"

// Where beams look, which is wherever rays do too. beams.frag says how far they go.
static Wedge looked_at(const LandView *view) {
    const double radius =
        view->spread * (hypot(view->eye[0], view->eye[1]) + 0.5 + view->eye[2] + view->top);
    return wedge_widened(land_view_wedge(view, 2 * radius), radius + 1.0 * LAND_CELL / view->side);
}

// The cells that count for a place reach furthest from it along a diagonal.
static Wedge with_summits(Wedge wedge, const LandView *view) {
    return wedge_widened(wedge, M_SQRT2 * (LAND_SUMMIT_CELLS + 1) * LAND_CELL / view->side);
}

Wedge land_bounds_wedge(const LandView *view) {
    return with_summits(looked_at(view), view);
}

typedef struct {
    Gpu *gpu;
    int side; // of the map
    int bands;
    Wedge wedge;
} BoundsPass;

static bool run(const BoundsPass *pass, const char *shader, const char *define,
                const Target *source, Target *target, GLenum format, Error *error) {
    const int count = pass->side / LAND_CELL;
    const LandDefines defines = land_defines(pass->gpu, define);
    const GLuint program = program_use_cover(pass->gpu, shader, defines.text, error);
    if (!program || !land_reserve(pass->gpu, target, format, count, count, error))
        return false;
    program_set_texture(program, "source", 0, source->texture);
    program_set_float(program, "texel", 1.0 / source->width);
    wedge_cover(&pass->wedge, pass->gpu, target, pass->bands, NULL);
    return true;
}

bool land_bounds_update(LandBounds *bounds, Gpu *gpu, const LandMap *map, const LandView *view,
                        Error *error) {
    const Wedge wanted = looked_at(view);
    if (!coverage_update(&bounds->coverage, map->has_new_heights, &wanted))
        return true;
    const BoundsPass inner = {gpu, view->side, LAND_FEW_BANDS, bounds->coverage.wedge};
    const BoundsPass outer = {gpu, view->side, LAND_FEW_BANDS, with_summits(inner.wedge, view)};
    const char *const summits = "layer/landscape/summits.frag";
    // The cells of the plain stay as the first frame drew them.
    BoundsPass land = outer;
    land.bands = LAND_BANDS / 2;
    land.wedge.radius = bounds->coverage.is_whole ? 1 : 0.5;
    target_set_filter(&map->heights, GL_NEAREST);
    const bool has_cells = run(&land, "layer/landscape/cells.frag", "", &map->heights,
                               &bounds->cells, GL_RG16F, error);
    passes_set_filter(gpu, &map->heights);
    return has_cells &&
           run(&inner, "layer/landscape/bounds.frag", "", &bounds->cells, &bounds->near, GL_RGBA8,
               error) &&
           run(&outer, summits, "", &bounds->cells, &bounds->scratch, GL_RGBA16F, error) &&
           run(&inner, summits, "DOWN", &bounds->scratch, &bounds->summits, GL_RGBA16F, error);
}

void land_bounds_release(LandBounds *bounds) {
    target_release(&bounds->cells);
    target_release(&bounds->near);
    target_release(&bounds->summits);
    target_release(&bounds->scratch);
}
