#include "field/near_identity/near_identity.h"

#include "base/memory.h"
#include "field/near_identity/descent.h"
#include "field/near_identity/pixels.h"

// Doubles place a point to a small part of a pixel that is this share of its radius.
static const double PIXEL_MIN = 1e-14;

typedef struct {
    NearIdentityPlan plan;
    float *samples;
    size_t capacity;
} Slow;

bool near_identity_applies(const Fractal *fractal) {
    return system_contraction(&fractal->geometry.system) > HANDOVER_RATIO;
}

static SmearView view_of(const Orbit *orbit, const FieldRequest *request) {
    const Window *window = &request->window;
    const Affine locate = orbit_locate(orbit, request->fractal, window);
    SmearView view = {.pixel = affine_stretch(locate)};
    for (int i = 0; i < 4; i++) {
        const Point corner = {i % 2 ? window->width + 1 : -1, i / 2 ? window->height + 1 : -1};
        view.farthest = fmax(view.farthest, sqrt(point_square(affine_apply(locate, corner))));
    }
    return view;
}

static bool can_descend(const Orbit *orbit, int copies) {
    return orbit->is_local && cell_table_fits(orbit) && descent_is_within(orbit, copies);
}

static bool update(Orbit *orbit, const FieldRequest *request, Error *error) {
    if (request->fractal->field == FIELD_INDEX)
        return error_input(error, "the field is index");
    if (!orbit_update(orbit, request->fractal, error))
        return false;
    const SmearView view = view_of(orbit, request);
    return view.pixel > PIXEL_MIN * view.farthest ||
           error_input(error, "the view is too narrow for doubles");
}

static bool would_descend(const FieldRequest *request, int copies) {
    Orbit orbit = {0};
    Error unused;
    const bool descends = update(&orbit, request, &unused) && can_descend(&orbit, copies);
    orbit_release(&orbit);
    return descends;
}

bool near_identity_is_exact(const FieldRequest *request) {
    return would_descend(request, FAIR_DESCENT);
}

bool near_identity_is_better(const FieldRequest *request) {
    const double least = request->footprint > 0 ? PICTURE_HANDOVER_RATIO : HANDOVER_RATIO;
    return system_contraction(&request->fractal->geometry.system) > least &&
           would_descend(request, CHEAP_DESCENT);
}

static bool choose_way(Orbit *orbit, const FieldRequest *request, bool *smears, Error *error) {
    const Fractal *fractal = request->fractal;
    *smears = false;
    if (update(orbit, request, error) &&
        (can_descend(orbit, FAIR_DESCENT) ||
         (*smears = smear_check(orbit, view_of(orbit, request), error)) ||
         can_descend(orbit, DEAR_DESCENT)))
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
    bool smears;
    const bool ok = choose_way(&orbit, request, &smears, error);
    orbit_release(&orbit);
    return ok;
}

static bool plan(void *state, const GpuDevice *device, const FieldRequest *request, Error *error) {
    (void)device;
    NearIdentityPlan *slow = &((Slow *)state)->plan;
    const Orbit *orbit = &slow->orbit;
    if (!choose_way(&slow->orbit, request, &slow->smears, error))
        return false;
    // No picture shows so small an offset, and it costs an angle for each pixel.
    if (request->footprint > 0 && orbit->offset < SMOOTH_ERROR)
        slow->orbit.offset = 0;
    const SmearView view = view_of(orbit, request);
    if (slow->smears)
        return smear_make(&slow->smear, orbit, view, error);
    const double side = request->footprint * view.pixel;
    return side == 0 || cell_table_make(&slow->table, orbit,
                                        side / fmin(orbit->outer + side, view.farthest), error);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)gpu, (void)mask;
    Slow *slow = state;
    const Window *window = &request->window;
    const bool is_blocks = field_is_blocks(target);
    if (!memory_reserve(&slow->samples, &slow->capacity,
                        (size_t)window->width * (size_t)window->height, sizeof(float), error) ||
        !pixels_fill(slow->samples, is_blocks, &slow->plan, request, shift, error))
        return false;
    target_upload(target, is_blocks ? GL_RGBA : GL_RED, GL_FLOAT, slow->samples);
    return true;
}

static void release(void *state) {
    Slow *slow = state;
    orbit_release(&slow->plan.orbit);
    smear_release(&slow->plan.smear);
    cell_table_release(&slow->plan.table);
    free(slow->samples);
}

const Method method_near_identity = {.check = check,
                                     .state_size = sizeof(Slow),
                                     .release = release,
                                     .plan = plan,
                                     .draw = draw,
                                     .draws_blocks = true};
