// The distance buffer, which Hepting and Hart leave open. The attractor is cut into the pieces
// that matter to the window, each piece is drawn as true points, and every pixel then finds the
// nearest of those. The GPU does both, unless pieces overlap so much that the CPU is quicker.
#include <stdio.h>

#include "field/distance/flood.h"
#include "field/distance/plotter.h"
#include "field/distance/stamps.h"
#include "gpu/program.h"

typedef struct {
    bool on_gpu;
    Stamps stamps;
    Flood flood;
    NearestGrid grid;
    Target nearest; // the grid's points
} DistanceMethod;

// Light would show the slight scallops that the GPU's coarser grids leave along a straight edge.
static bool suits_gpu(const GpuDevice *device, const FieldRequest *request) {
    return device->float_blend && !request->shows_slopes;
}

static bool plan_for_gpu(DistanceMethod *distance, const GpuDevice *device, Plot *plot,
                         const Pieces *whole, Error *error) {
    const double area = plot->window.xmax * plot->window.ymax;
    const StampParams params = {&plot->clouds, plot->window, device};
    Pieces pieces = {0};
    double cost = plot_cost_max(plot->window);
    bool cpu_is_cheaper = false;
    bool ok = stamps_choose(&distance->stamps, &params, whole, &pieces, &cost, error);
    if (ok && pieces.count > 0 && cost > GPU_HEAD_START * area)
        ok = plot_is_cheaper(plot, whole, cost - GPU_HEAD_START * area, &cpu_is_cheaper, error);
    if (ok && pieces.count > 0 && !cpu_is_cheaper) {
        ok = stamps_plan(&distance->stamps, &params, &pieces, error);
        distance->on_gpu = true;
    }
    pieces_release(&pieces);
    return ok;
}

static bool plan_for_cpu(Plot *plot, const Pieces *whole, Error *error) {
    if (!nearest_grid_reset(plot->grid, (int)plot->window.xmax, (int)plot->window.ymax, error) ||
        !plot_attractor(plot, whole, error))
        return false;
    nearest_grid_propagate(plot->grid);
    return true;
}

static bool distance_plan(void *state, const GpuDevice *device, const FieldRequest *request,
                          Error *error) {
    DistanceMethod *distance = state;
    const System *system = &request->fractal->geometry.system;
    const Window *window = &request->window;
    Plot plot = {.grid = &distance->grid, .window = {0, window->width, 0, window->height}};
    Pieces whole = {0};
    distance->on_gpu = false;
    const bool ok =
        clouds_init(&plot.clouds, system, error) && clouds_probe(&plot.clouds, error) &&
        pieces_start(&whole, system, window, error) &&
        (!suits_gpu(device, request) || plan_for_gpu(distance, device, &plot, &whole, error)) &&
        (distance->on_gpu || plan_for_cpu(&plot, &whole, error));
    pieces_release(&whole);
    clouds_release(&plot.clouds);
    return ok;
}

static bool distance_prepare(void *state, Gpu *gpu, const FieldRequest *request, Error *error) {
    (void)request;
    DistanceMethod *distance = state;
    Stamps *stamps = &distance->stamps;
    if (distance->on_gpu)
        return stamps_send(stamps, gpu, error) && stamps_draw(stamps, gpu, (Point){0, 0}, error) &&
               flood_spread(&distance->flood, gpu, &stamps->seeds, &stamps->border, error);
    const NearestGrid *grid = &distance->grid;
    if (!target_reserve(gpu, &distance->nearest, GL_RG32F, grid->columns, grid->rows, error))
        return false;
    target_upload(&distance->nearest, GL_RG, GL_FLOAT, grid->nearest);
    return gpu_check(gpu, "loading the attractor's points", error);
}

static bool draw_grid(const DistanceMethod *distance, Gpu *gpu, Point shift, double pixel,
                      const Target *target, Error *error) {
    char defines[64];
    snprintf(defines, sizeof defines, "%s" SHADER_CONSTANT(POINT_GAP),
             field_is_blocks(target)        ? "BLOCKS"
             : shift.x != 0 || shift.y != 0 ? "SHIFTED"
                                            : "");
    const GLuint program = program_use_cover(gpu, "field/distance/distance.frag", defines, error);
    if (!program)
        return false;
    program_set_texture(program, "nearest", 0, distance->nearest.texture);
    program_set_vec2(program, "shift", shift.x, shift.y);
    program_set_float(program, "pixel", pixel * distance->grid.unit);
    target_bind(target);
    program_cover(gpu);
    return true;
}

static bool distance_draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                          const Target *mask, const Target *target, Error *error) {
    (void)mask;
    DistanceMethod *distance = state;
    Stamps *stamps = &distance->stamps;
    const double pixel = affine_stretch(request->window.to_scene);
    if (!distance->on_gpu)
        return draw_grid(distance, gpu, shift, pixel, target, error);
    // Points that were found for other samples would leave gaps in a solid part.
    const bool has_seeds = shift.x == stamps->shift.x && shift.y == stamps->shift.y;
    return (has_seeds || stamps_draw(stamps, gpu, shift, error)) &&
           flood_measure(&distance->flood, gpu, &stamps->seeds, shift, pixel, target, error);
}

static void distance_release(void *state) {
    DistanceMethod *distance = state;
    stamps_release(&distance->stamps);
    flood_release(&distance->flood);
    nearest_grid_release(&distance->grid);
    target_release(&distance->nearest);
}

const Method method_distance = {.check = distance_check,
                                .state_size = sizeof(DistanceMethod),
                                .release = distance_release,
                                .plan = distance_plan,
                                .prepare = distance_prepare,
                                .draw = distance_draw,
                                .draws_blocks = true};
