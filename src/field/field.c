#include "field/field.h"

#include <string.h>

#include "base/memory.h"
#include "field/address.h"
#include "field/julia/julia.h"
#include "field/near_identity/near_identity.h"
#include "gpu/program.h"

// What each name of --method runs, by what is drawn. NULL where it has no way to.
static const struct {
    const char *name;
    const Method *escape, *distance, *julia;
} METHODS[] = {
    {"auto", &method_cascade, &method_distance, &method_julia},
    {"cascade", &method_cascade, NULL, &method_julia},
    {"buffer", &method_buffer, NULL, NULL},
    {"tree", &method_tree, &method_distance_tree, &method_julia_tree},
    {"grid", &method_grid, NULL, NULL},
    {"regions", &method_regions, NULL, NULL},
    {"inplace", &method_inplace, NULL, NULL},
    {"chaos", NULL, NULL, NULL}, // for a density: see density/density.h
};

struct Field {
    Gpu *gpu;
    const Method *method;
    void *state;
    FieldRequest request;
    Target values, levels;
};

const char *field_method_name(int index) {
    return index < COUNT_OF(METHODS) ? METHODS[index].name : NULL;
}

bool field_prefilters(const char *method) {
    return !method || strcmp(method, "auto") == 0 || strcmp(method, "cascade") == 0;
}

static const Method *choose(const FieldRequest *request, Error *error) {
    const char *name = request->method ? request->method : METHODS[0].name;
    const Fractal *fractal = request->fractal;
    for (int i = 0; i < COUNT_OF(METHODS); i++) {
        if (strcmp(name, METHODS[i].name) != 0)
            continue;
        const Method *method =
            fractal->field == FIELD_DISTANCE ? METHODS[i].distance : METHODS[i].escape;
        if (fractal->geometry.kind == GEOMETRY_JULIA)
            method = METHODS[i].julia;
        if (!method)
            error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
                      "--method %s cannot draw %s; use --method auto or tree", name,
                      fractal->geometry.kind == GEOMETRY_JULIA ? "a Julia set"
                      : fractal->field == FIELD_DISTANCE       ? "a distance field"
                                                               : "escape times");
        return method;
    }
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "there is no method '%s'", name);
    return NULL;
}

static bool accepts(const Method *method, const FieldRequest *request, Error *error) {
    return !method->check || method->check(request, error);
}

// Under a slow map, auto takes the exact search wherever that is cheap, and the whole method where
// the cascade gives up. The tree follows every step for as long as it can, to be the other's check.
static const Method *choose_for_slow_map(const Method *usual, const FieldRequest *request,
                                         Error *error) {
    if (usual == &method_tree)
        return accepts(usual, request, error)    ? usual
               : near_identity_is_exact(request) ? &method_near_identity
                                                 : NULL;
    if (near_identity_is_better(request))
        return &method_near_identity;
    return accepts(usual, request, error)                   ? usual
           : accepts(&method_near_identity, request, error) ? &method_near_identity
                                                            : NULL;
}

static const Method *choose_checked(const FieldRequest *request, Error *error) {
    const Method *method = choose(request, error);
    const bool is_auto = !request->method || strcmp(request->method, METHODS[0].name) == 0;
    if ((method == &method_tree || (method == &method_cascade && is_auto)) &&
        near_identity_applies(request->fractal))
        return choose_for_slow_map(method, request, error);
    if (method == &method_julia)
        method = julia_method(request);
    return method && accepts(method, request, error) ? method : NULL;
}

bool field_check(const FieldRequest *request, Error *error) {
    return choose_checked(request, error) != NULL;
}

Field *field_create(Gpu *gpu, Error *error) {
    Field *field = memory_alloc(1, sizeof *field, error);
    if (field)
        field->gpu = gpu;
    return field;
}

static void drop_method(Field *field) {
    if (field->state && field->method->release)
        field->method->release(field->state);
    free(field->state);
    field->state = NULL;
}

void field_destroy(Field *field) {
    if (!field)
        return;
    drop_method(field);
    target_release(&field->values);
    target_release(&field->levels);
    free(field);
}

static bool adopt_method(Field *field, const Method *method, Error *error) {
    if (field->state && method == field->method)
        return true;
    drop_method(field);
    field->method = method;
    field->state = memory_alloc(method->state_size, 1, error);
    return field->state != NULL;
}

static bool reserve_values(Field *field, Error *error) {
    const FieldRequest *request = &field->request;
    const FieldKind kind = request->fractal->field;
    const int width = request->window.width, height = request->window.height;
    // Blocks are drawn in twos, for the differences between them.
    if (request->takes_blocks && field->method->draws_blocks &&
        (kind == FIELD_ESCAPE || (kind != FIELD_INDEX && request->footprint > 0) ||
         address_fits_blocks(request)) &&
        gpu_device(field->gpu)->float_blend && width % 4 == 0 && height % 4 == 0)
        return target_reserve(field->gpu, &field->values, GL_RGBA32F, width / 2, height / 2, error);
    return target_reserve(field->gpu, &field->values, kind == FIELD_INDEX ? GL_RG32F : GL_R32F,
                          width, height, error);
}

const Target *field_render(Field *field, const FieldRequest *request, Error *error) {
    const Method *method = choose_checked(request, error);
    field->request = *request;
    if (!method || !adopt_method(field, method, error) || !reserve_values(field, error) ||
        (method->plan && !method->plan(field->state, gpu_device(field->gpu), request, error)) ||
        (method->prepare && !method->prepare(field->state, field->gpu, request, error)))
        return NULL;
    return field_resample(field, (Point){0, 0}, NULL, error);
}

static bool round_up(Field *field, Error *error) {
    const Target *values = &field->values;
    if (!target_reserve(field->gpu, &field->levels, GL_R32F, values->width, values->height, error))
        return false;
    const GLuint program = program_use_cover(field->gpu, "field/levels.frag", NULL, error);
    if (!program)
        return false;
    program_set_texture(program, "escape", 0, values->texture);
    target_bind(&field->levels);
    program_cover(field->gpu);
    return true;
}

const Target *field_resample(Field *field, Point shift, const Target *mask, Error *error) {
    const bool levels =
        field->request.fractal->field == FIELD_LEVELS && field->request.footprint == 0;
    if (!field->method->draw(field->state, field->gpu, &field->request, shift, mask, &field->values,
                             error) ||
        (levels && !round_up(field, error)) || !gpu_check(field->gpu, "drawing the field", error))
        return NULL;
    return levels ? &field->levels : &field->values;
}
