#include "field/distance/stamps.h"

#include "base/memory.h"
#include "gpu/program.h"

// In pixels. Nothing farther off is left to the GPU, whose floats could not hold its square.
#define GAP_MAX 1e12

// No piece is taken to be thinner than this share of its length.
#define THINNEST 1e-6

enum { ATTRIBUTES = 7, FLOATS = 4 * ATTRIBUTES, BUFFER_ROOM = 2 << 20 };

// A rectangle around a piece, in pixels.
typedef struct {
    Point center, along; // `along` has length 1
    double half_length, half_width;
    int lookups; // for each pixel
} Stamp;

static bool is_drawn(const Piece *piece) {
    return piece->gap <= STAMP_MARGIN;
}

// How far the image of a box reaches from its centre, in a direction of length 1.
static double reach(Affine m, Box box, Point direction) {
    return (fabs(direction.x * m.a + direction.y * m.c) * (box.xmax - box.xmin) +
            fabs(direction.x * m.b + direction.y * m.d) * (box.ymax - box.ymin)) /
           2;
}

// A chart gives the nearest point by its own measure, which a squeezed piece does not share. Such a
// pixel covers a long strip of the chart, and looks up points all along it.
static Stamp stamp_of(const Piece *piece, const Cloud *cloud) {
    const Affine m = piece->to_pixels;
    const Box box = cloud->box;
    const Point origin = {0, 0}, x = {m.a, m.c}, y = {m.b, m.d};
    const Point side = point_distance(x, origin) * (box.xmax - box.xmin) >
                               point_distance(y, origin) * (box.ymax - box.ymin)
                           ? x
                           : y;
    const double length = point_distance(side, origin), stretch = affine_stretch(m);
    const Point along = length > 0 ? (Point){side.x / length, side.y / length} : (Point){1, 0};
    const double squeeze = stretch * stretch / fabs(affine_determinant(m));
    const double strip = fmin(1 + STRIP_WIDTH * (squeeze - 1), stretch * cloud->size);
    const int lookups = (int)fmax(ceil(strip / LOOKUP_SPACING), 1);
    const double margin = lookups > 1 ? STAMP_MARGIN : STAMP_MARGIN_WIDE;
    return (Stamp){affine_apply(m, cloud->center), along, reach(m, box, along) + margin,
                   reach(m, box, (Point){-along.y, along.x}) + margin, lookups};
}

static bool leaves_window(const Piece *piece, const Cloud *cloud, Box window) {
    const Point center = affine_apply(piece->to_pixels, cloud->center), middle = box_center(window);
    return fabs(center.x - middle.x) + reach(piece->to_pixels, cloud->box, (Point){1, 0}) >
               middle.x ||
           fabs(center.y - middle.y) + reach(piece->to_pixels, cloud->box, (Point){0, 1}) >
               middle.y;
}

// Arranges the charts and asks for the clouds that these pieces need, and forecasts the cost.
static bool want_pieces(Stamps *stamps, const StampParams *params, const Pieces *pieces,
                        double *cost, Error *error) {
    Clouds *clouds = params->clouds;
    if (!charts_reset(&stamps->charts, clouds, error))
        return false;
    clouds_forget(clouds);
    const double lookup_cost =
        params->device->software ? LOOKUP_COST_SOFTWARE : LOOKUP_COST_HARDWARE;
    double least_gap = INFINITY;
    *cost = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        const Piece *piece = &pieces->items[i];
        const Cloud *cloud = &clouds->of[piece->group];
        const int level = clouds_level(clouds, piece->group, piece->cell);
        least_gap = fmin(least_gap, piece->gap);
        *cost += PIECE_COST;
        if (leaves_window(piece, cloud, params->window)) {
            clouds_want(clouds, piece->group, level);
            *cost += clouds_forecast(clouds, piece->group, level);
        }
        if (is_drawn(piece)) {
            const Stamp stamp = stamp_of(piece, cloud);
            Chart *chart = &stamps->charts.of[piece->group];
            chart->level = (int)fmax(
                chart->level, clouds_level(clouds, piece->group, piece->cell * CHART_CELL_SHARE));
            *cost += STAMP_COST +
                     lookup_cost * 4 * stamp.half_length * stamp.half_width * (stamp.lookups + 1);
        }
    }
    *cost += charts_arrange(&stamps->charts, clouds, params->device->texture_size);
    *cost = least_gap < GAP_MAX ? *cost + clouds_work(clouds) : INFINITY;
    return true;
}

// Small pieces need only small charts, but each costs a stamp. Tries each size from large to small,
// until the cost rises.
bool stamps_choose(Stamps *stamps, const StampParams *params, const Pieces *whole, Pieces *best,
                   double *cost, Error *error) {
    SplitParams split = {params->clouds, params->window, STAMP_CELLS << (STAMP_PLANS - 1), 0,
                         false};
    Pieces trials[2] = {0};
    const Pieces *coarser = whole;
    bool ok = true, finished = true;
    for (int plan = 0; ok && finished && plan < STAMP_PLANS; plan++) {
        Pieces *trial = &trials[plan % 2];
        double trial_cost = INFINITY;
        split.most = (size_t)fmin(*cost / STAMP_COST, STAMPS_MAX) + 1;
        ok = pieces_split(coarser, &split, trial, &finished, error) &&
             (!finished || want_pieces(stamps, params, trial, &trial_cost, error));
        if (ok && trial_cost < *cost) {
            *cost = trial_cost;
            ok = pieces_copy(best, trial, error);
        } else if (best->count > 0 && trial_cost > *cost) {
            break;
        }
        coarser = trial;
        split.cells /= 2;
    }
    pieces_release(&trials[0]);
    pieces_release(&trials[1]);
    return ok;
}

// stamp.vert describes the attributes.
static bool add_stamp(Stamps *stamps, const Clouds *clouds, const Piece *piece, Error *error) {
    InstanceList *list = &stamps->list;
    if (!memory_reserve(&list->items, &list->capacity, list->count + 1, sizeof(float[FLOATS]),
                        error))
        return false;
    const Cloud *cloud = &clouds->of[piece->group];
    const Chart *chart = &stamps->charts.of[piece->group];
    const Stamp stamp = stamp_of(piece, cloud);
    const double cell = clouds_cell(clouds, chart->level), count = stamp.lookups;
    const Affine m = affine_compose(piece->to_pixels, (Affine){cell, 0, 0, cell, 0, 0});
    const Axes axes = affine_axes(m);
    const double major = fmax(axes.major, THINNEST);
    const double minor = copysign(fmax(fabs(axes.minor), THINNEST * major), axes.minor);
    const Affine first = affine_rotation(axes.first), last = affine_rotation(axes.last);
    const double depth = reach(AFFINE_IDENTITY, cloud->box, (Point){first.c, first.d}) / cell;
    const double strip = fmin(STRIP_WIDTH / fabs(minor) - (STRIP_WIDTH - 1) / major, 2 * depth),
                 step = strip / count;
    const double values[ATTRIBUTES][4] = {
        {-stamp.half_length, -stamp.half_width * count, stamp.half_length,
         stamp.half_width * count},
        {stamp.center.x, stamp.center.y, stamp.along.x, stamp.along.y},
        {last.a / major, last.c / major, last.b / minor, last.d / minor},
        {first.a, first.b, step, count},
        {m.a, m.c, m.b, m.d},
        {chart->left + chart->columns / 2.0, chart->top + chart->rows / 2.0,
         (chart->columns - 1) / 2.0, (chart->rows - 1) / 2.0},
        {count > 1 ? depth - strip / 2 : depth + strip, (strip - step) / 2}};
    float *floats = &list->items[FLOATS * list->count++];
    for (int i = 0; i < FLOATS; i++)
        floats[i] = (float)values[i / 4][i % 4];
    return true;
}

static void add_outside(Border *border, const Clouds *clouds, const Piece *piece) {
    const Cloud *cloud = &clouds->of[piece->group];
    const Affine m =
        affine_compose(piece->to_pixels, (Affine){1, 0, 0, 1, cloud->center.x, cloud->center.y});
    const size_t count = cloud->counts[clouds_level(clouds, piece->group, piece->cell)];
    const double right = border->columns - 1, bottom = border->rows - 1;
    for (size_t i = 0; i < count; i++) {
        const Point p = affine_apply(m, (Point){cloud->points[i].x, cloud->points[i].y});
        const double x = p.x + 0.5, y = p.y + 0.5;
        if (!(x > 0 && x < right && y > 0 && y < bottom))
            border_add(border, x, y);
    }
}

bool stamps_plan(Stamps *stamps, const StampParams *params, const Pieces *pieces, Error *error) {
    Clouds *clouds = params->clouds;
    double cost;
    bool ok =
        want_pieces(stamps, params, pieces, &cost, error) && clouds_grow(clouds, error) &&
        charts_fill(&stamps->charts, clouds, error) &&
        border_reset(&stamps->border, (int)params->window.xmax, (int)params->window.ymax, error);
    stamps->list.count = 0;
    for (size_t i = 0; ok && i < pieces->count; i++) {
        const Piece *piece = &pieces->items[i];
        if (leaves_window(piece, &clouds->of[piece->group], params->window))
            add_outside(&stamps->border, clouds, piece);
        ok = !is_drawn(piece) || add_stamp(stamps, clouds, piece, error);
    }
    if (ok && stamps->border.is_used)
        border_solve(&stamps->border, 1);
    return ok;
}

bool stamps_send(Stamps *stamps, Gpu *gpu, Error *error) {
    const int width = stamps->border.columns - 2, height = stamps->border.rows - 2;
    stamps->buffer.attributes = ATTRIBUTES;
    stamps->buffer.room = BUFFER_ROOM;
    return target_reserve(gpu, &stamps->seeds, GL_RGBA32F, (width + 1) / 2, (height + 1) / 2,
                          error) &&
           (stamps->list.count == 0 ||
            (charts_send(&stamps->charts, gpu, error) &&
             instances_send(&stamps->buffer, gpu, &stamps->list, 1, error)));
}

bool stamps_draw(Stamps *stamps, Gpu *gpu, Point shift, Error *error) {
    const Target *seeds = &stamps->seeds, *charts = &stamps->charts.target;
    stamps->shift = shift;
    target_clear(seeds, (float)SEED_NONE);
    if (stamps->list.count == 0)
        return true;
    const ProgramParams params = {.vertex = "field/distance/stamp.vert",
                                  .fragment = "field/distance/stamp.frag",
                                  .defines = SHADER_CONSTANT(SEED_NONE)};
    const GLuint program = program_use(gpu, &params, error);
    if (!program)
        return false;
    program_set_texture(program, "charts", 0, charts->texture);
    program_set_vec2(program, "charts_scale", 1.0 / charts->capacity_width,
                     1.0 / charts->capacity_height);
    program_set_vec2(program, "to_clip", 1.0 / seeds->width, 1.0 / seeds->height);
    program_set_vec2(program, "shift", shift.x, shift.y);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MIN);
    instances_draw(&stamps->buffer, gpu, &stamps->list);
    glBlendEquation(GL_FUNC_ADD);
    glDisable(GL_BLEND);
    return gpu_check(gpu, "drawing the attractor's pieces", error);
}

void stamps_release(Stamps *stamps) {
    charts_release(&stamps->charts);
    border_release(&stamps->border);
    free(stamps->list.items);
    instances_release(&stamps->buffer);
    target_release(&stamps->seeds);
    *stamps = (Stamps){0};
}
