#include "field/near_identity/near_identity.h"

#include "base/memory.h"
#include "field/near_identity/copy_search.h"
#include "field/near_identity/pixels.h"

// Doubles place a point to a small part of a pixel that is this share of its radius.
static const double PIXEL_MIN = 1e-14;

bool near_identity_applies(const Fractal *fractal) {
    return system_contraction(&fractal->geometry.system) > HANDOVER_RATIO;
}

static PolarGridView view_of(const Orbit *orbit, const FieldRequest *request) {
    const Window *window = &request->window;
    const Affine locate = orbit_locate(orbit, request->fractal, window);
    PolarGridView view = {.pixel = affine_stretch(locate)};
    for (int i = 0; i < 4; i++) {
        const Point corner = {i % 2 ? window->width + 1 : -1, i / 2 ? window->height + 1 : -1};
        view.farthest = fmax(view.farthest, sqrt(point_square(affine_apply(locate, corner))));
    }
    return view;
}

static bool can_search(const Orbit *orbit, int copies) {
    return orbit->is_local && cell_table_fits(orbit) && copy_search_is_within(orbit, copies);
}

static bool update(Orbit *orbit, const FieldRequest *request, Error *error) {
    if (request->fractal->field == FIELD_INDEX)
        return error_input(error, "the field is index");
    if (!orbit_update(orbit, request->fractal, error))
        return false;
    const PolarGridView view = view_of(orbit, request);
    return view.pixel > PIXEL_MIN * view.farthest ||
           error_input(error, "the view is too narrow for doubles");
}

static bool would_search(const FieldRequest *request, int copies) {
    Orbit orbit = {0};
    Error unused;
    const bool searches = update(&orbit, request, &unused) && can_search(&orbit, copies);
    orbit_release(&orbit);
    return searches;
}

bool near_identity_is_exact(const FieldRequest *request) {
    return would_search(request, FAIR_SEARCH);
}

bool near_identity_is_better(const FieldRequest *request) {
    const double least = request->footprint > 0 ? PICTURE_HANDOVER_RATIO : HANDOVER_RATIO;
    return system_contraction(&request->fractal->geometry.system) > least &&
           would_search(request, CHEAP_SEARCH);
}

static bool choose_way(Orbit *orbit, const FieldRequest *request, bool *uses_grid, Error *error) {
    const Fractal *fractal = request->fractal;
    *uses_grid = false;
    if (update(orbit, request, error) &&
        (can_search(orbit, FAIR_SEARCH) ||
         (*uses_grid = polar_grid_check(orbit, view_of(orbit, request), error)) ||
         can_search(orbit, DEAR_SEARCH)))
        return true;
    if (error->status != STATUS_BAD_INPUT)
        return false;
    const Error cause = *error;
    return error_input(error,
                       "a map shrinks only by %.15g, which makes the depth %.0f: too deep to "
                       "follow step by step. Its powers cannot be taken at once either, since %s. "
                       "Keep every ratio under 0.999, or use color.field: distance",
                       system_contraction(&fractal->geometry.system), fractal->depth,
                       cause.message);
}

static bool check(const FieldRequest *request, Error *error) {
    Orbit orbit = {0};
    bool uses_grid;
    const bool ok = choose_way(&orbit, request, &uses_grid, error);
    orbit_release(&orbit);
    return ok;
}

static bool plan(void *state, const GpuDevice *device, const FieldRequest *request, Error *error) {
    (void)device;
    NearIdentityPlan *slow = state;
    const Orbit *orbit = &slow->orbit;
    if (!choose_way(&slow->orbit, request, &slow->uses_grid, error))
        return false;
    // No picture shows so small an offset, and it costs an angle for each pixel.
    if (request->footprint > 0 && orbit->offset < SMOOTH_ERROR)
        slow->orbit.offset = 0;
    const PolarGridView view = view_of(orbit, request);
    if (slow->uses_grid)
        return polar_grid_make(&slow->grids, orbit, view, error);
    const double side = request->footprint * view.pixel;
    return side == 0 || cell_table_make(&slow->table, orbit,
                                        side / fmin(orbit->outer + side, view.farthest), error);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)gpu, (void)mask;
    return pixels_draw(state, request, shift, target, error);
}

static void release(void *state) {
    NearIdentityPlan *slow = state;
    orbit_release(&slow->orbit);
    polar_grid_release(&slow->grids);
    cell_table_release(&slow->table);
    free(slow->samples);
}

const Method method_near_identity = {.check = check,
                                     .state_size = sizeof(NearIdentityPlan),
                                     .release = release,
                                     .plan = plan,
                                     .draw = draw,
                                     .draws_blocks = true};
