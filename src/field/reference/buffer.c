// The published escape buffer (Hepting and Hart, on a GPU as Heiland-Allen runs it): a square over
// the whole disc for each group, and a ping-pong pass for each step. It is the baseline for speed.
#include <stdio.h>

#include "field/passes.h"
#include "field/reference/square.h"
#include "gpu/program.h"

enum { SIDE_MAX = 8192, MAPS_PER_DRAW = 8 };
// About ten minutes a frame on llvmpipe.
static const double WORK_MAX = 1e11;

typedef struct {
    Inverse inverse;
    int side, across; // the squares lie in rows of `across`
    Target previous, next;
} BufferMethod;

static bool check(const FieldRequest *request, Error *error) {
    return square_check(request, "buffer", SIDE_MAX, square_passes(request->fractal), WORK_MAX,
                        error);
}

static Point square_center(const BufferMethod *buffers, int group) {
    const int column = group % buffers->across, row = group / buffers->across;
    return (Point){(column + 0.5) * buffers->side, (row + 0.5) * buffers->side};
}

// The disc stops half a texel short of its square, so that no lookup reaches a neighbour.
static double radius_in_texels(const BufferMethod *buffers) {
    return (buffers->side - 1) / 2.0;
}

static void set_maps(const BufferMethod *buffers, GLuint program, const int *members, int count) {
    // A group with no maps left draws one that leads nowhere, which copies its square.
    float linear[MAPS_PER_DRAW][4] = {{0}}, shifts[MAPS_PER_DRAW][4] = {{2}};
    float steps[MAPS_PER_DRAW] = {0};
    for (int i = 0; i < count; i++) {
        const InverseMap *map = &buffers->inverse.maps[members[i]];
        const Affine m = map->back;
        const Point center = square_center(buffers, map->after);
        const double columns[] = {m.a, m.c, m.b, m.d};
        const double shift[] = {m.e, m.f, center.x / buffers->previous.capacity_width,
                                center.y / buffers->previous.capacity_height};
        for (int k = 0; k < 4; k++) {
            linear[i][k] = (float)columns[k];
            shifts[i][k] = (float)shift[k];
        }
        steps[i] = (float)map->steps;
    }
    const int slots = count > 0 ? count : 1;
    glUniform4fv(glGetUniformLocation(program, "linear"), slots, linear[0]);
    glUniform4fv(glGetUniformLocation(program, "shifts"), slots, shifts[0]);
    glUniform1fv(glGetUniformLocation(program, "steps"), slots, steps);
}

static bool draw_square(const BufferMethod *buffers, Gpu *gpu, int index, int skip, bool first,
                        Error *error) {
    const Group *group = &buffers->inverse.groups[index];
    const int left = group->count > skip ? group->count - skip : 0;
    const int count = left < MAPS_PER_DRAW ? left : MAPS_PER_DRAW, slots = count > 0 ? count : 1;
    char defines[80];
    snprintf(defines, sizeof defines, "MAPS=%d %s", slots,
             first ? "FIRST" : passes_filter_defines(gpu));
    const GLuint program = program_use(
        gpu, &(ProgramParams){.fragment = "field/reference/buffer_pass.frag", .defines = defines},
        error);
    if (!program)
        return false;
    const Point center = square_center(buffers, index);
    const double radius = radius_in_texels(buffers);
    const Target *previous = &buffers->previous;
    set_maps(buffers, program, count > 0 ? group->members + skip : NULL, count);
    program_set_texture(program, "previous", 0, previous->texture);
    program_set_vec4(program, "to_disc", center.x, center.y, 1 / radius, 0);
    program_set_vec2(program, "to_place", radius / previous->capacity_width,
                     radius / previous->capacity_height);
    const int half = buffers->side / 2;
    return bands_cover_part(gpu, (int)center.x - half, (int)center.y - half, buffers->side,
                            buffers->side, BAND_WORK / slots, error);
}

static bool pass(BufferMethod *buffers, Gpu *gpu, bool first, Error *error) {
    const System *system = &buffers->inverse.fractal->geometry.system;
    int most = 1;
    for (int i = 0; i < system->group_count; i++)
        most = system->groups[i].count > most ? system->groups[i].count : most;
    for (int skip = 0; skip < most; skip += MAPS_PER_DRAW) {
        target_bind(&buffers->next);
        for (int group = 0; group < system->group_count; group++)
            if (!draw_square(buffers, gpu, group, skip, first, error))
                return false;
        target_swap(&buffers->previous, &buffers->next);
    }
    return gpu_check(gpu, "refining the escape buffer", error);
}

static bool prepare(void *state, Gpu *gpu, const FieldRequest *request, Error *error) {
    BufferMethod *buffers = state;
    const int limit = gpu_device(gpu)->texture_size;
    buffers->side = square_side(request, limit < SIDE_MAX ? limit : SIDE_MAX);
    buffers->across = (int)ceil(sqrt(request->fractal->geometry.system.group_count));
    const int size = buffers->side * buffers->across;
    if (!inverse_update(&buffers->inverse, request->fractal, error) ||
        !target_reserve(gpu, &buffers->previous, GL_R32F, size, size, error) ||
        !target_reserve(gpu, &buffers->next, GL_R32F, size, size, error))
        return false;
    passes_set_filter(gpu, &buffers->previous);
    passes_set_filter(gpu, &buffers->next);
    target_clear(&buffers->next, 0);
    target_clear(&buffers->previous, 0);
    const int passes = (int)square_passes(request->fractal);
    for (int done = 0; done <= passes; done++)
        if (!pass(buffers, gpu, done == 0, error))
            return false;
    return true;
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)mask;
    const BufferMethod *buffers = state;
    const ProgramParams params = {.fragment = "field/reference/buffer_crop.frag",
                                  .defines = passes_filter_defines(gpu)};
    const GLuint program = program_use(gpu, &params, error);
    if (!program)
        return false;
    const Point center = square_center(buffers, request->fractal->geometry.system.shown);
    const double width = buffers->previous.capacity_width, radius = radius_in_texels(buffers);
    passes_set_locate(program, inverse_locate(request->fractal, &request->window), shift);
    program_set_texture(program, "buffer_texture", 0, buffers->previous.texture);
    program_set_vec4(program, "to_place", center.x / width, center.y / width, radius / width,
                     radius / width);
    program_set_float(program, "ceiling", request->fractal->ceiling);
    target_bind(target);
    program_cover(gpu);
    return true;
}

static void release(void *state) {
    BufferMethod *buffers = state;
    inverse_release(&buffers->inverse);
    target_release(&buffers->previous);
    target_release(&buffers->next);
}

const Method method_buffer = {.check = check,
                              .state_size = sizeof(BufferMethod),
                              .release = release,
                              .prepare = prepare,
                              .draw = draw};
