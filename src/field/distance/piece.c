#include "field/distance/piece.h"

#include "base/heap.h"
#include "base/memory.h"
#include "ifs/seeds.h"

#define PIXEL_MIN 1e-36
#define ZOOM_MAX 1e70

enum { SPLITS_MAX = 4000000, OUTLINE_POINTS = 48 };

typedef struct {
    const SplitParams *params;
    Pieces *pieces; // a piece that is gone has group -1
    Heap large;     // those still to be split, by the cells that they need
    size_t alive;
    double reach; // every pixel of the rectangle has a known point within this distance
} Splitter;

static bool append(Pieces *pieces, Piece piece, Error *error) {
    if (!memory_reserve(&pieces->items, &pieces->capacity, pieces->count + 1, sizeof piece, error))
        return false;
    pieces->items[pieces->count++] = piece;
    return true;
}

bool distance_check(const FieldRequest *request, Error *error) {
    const System *system = &request->fractal->geometry.system;
    const double pixel = affine_stretch(request->window.to_scene);
    const Disc disc = request->fractal->disc;
    if (!(pixel > PIXEL_MIN &&
          point_distance(request->window.anchor, disc.center) + disc.radius < ZOOM_MAX * pixel))
        return error_input(error, "the view is too narrow for a distance field, whose values are "
                                  "32-bit floats; widen view.width");
    int *choices = seeds_choose(system, error);
    if (!choices)
        return false;
    const bool empty = choices[system->shown] < 0;
    free(choices);
    return !empty || error_input(error, "the attractor is empty, so it has no distance field: by "
                                        "their `after` lists, no chain of maps goes on for ever");
}

// The translation of `m` is replaced by (e, f).
static Piece piece_at(Affine m, long double e, long double f, int group) {
    return (Piece){{m.a, m.b, m.c, m.d, (double)e, (double)f}, e, f, .group = group};
}

bool pieces_start(Pieces *pieces, const System *system, const Window *window, Error *error) {
    const Affine m = affine_invert(window->to_scene);
    const long double x = window->anchor.x, y = window->anchor.y;
    const Piece whole =
        piece_at(m, m.e - m.a * x - m.b * y, m.f - m.c * x - m.d * y, system->shown);
    return append(pieces, whole, error);
}

bool pieces_copy(Pieces *copy, const Pieces *pieces, Error *error) {
    copy->count = 0;
    for (size_t i = 0; i < pieces->count; i++)
        if (!append(copy, pieces->items[i], error))
            return false;
    return true;
}

void pieces_release(Pieces *pieces) {
    free(pieces->items);
    *pieces = (Pieces){0};
}

Piece piece_within(const Piece *outer, const Map *map) {
    const Affine m = outer->to_pixels;
    const long double e = map->affine.e, f = map->affine.f;
    return piece_at(affine_compose(m, map->affine), outer->e + m.a * e + m.b * f,
                    outer->f + m.c * e + m.d * f, map->after);
}

// The gap between the rectangle and the image of a box: along the pixels' axes, and across the
// image's own sides, which tells far more about one that is long and thin.
double piece_gap(Box rectangle, Affine m, Box box) {
    const Point middle = affine_apply(m, box_center(box)), center = box_center(rectangle);
    const Point d = {middle.x - center.x, middle.y - center.y};
    const double w = (box.xmax - box.xmin) / 2, h = (box.ymax - box.ymin) / 2;
    const double x = (rectangle.xmax - rectangle.xmin) / 2;
    const double y = (rectangle.ymax - rectangle.ymin) / 2;
    const double dx = fabs(d.x) - x - fabs(m.a) * w - fabs(m.b) * h;
    const double dy = fabs(d.y) - y - fabs(m.c) * w - fabs(m.d) * h;
    double gap = point_distance((Point){dx > 0 ? dx : 0, dy > 0 ? dy : 0}, (Point){0, 0});
    const double area = fabs(affine_determinant(m));
    const double sides[2][3] = {{m.a, m.c, h}, {m.b, m.d, w}};
    for (int k = 0; k < 2; k++) {
        const double u = sides[k][0], v = sides[k][1];
        const double across =
            fabs(u * d.y - v * d.x) - fabs(u) * y - fabs(v) * x - area * sides[k][2];
        if (across > 0)
            gap = fmax(gap, across / sqrt(u * u + v * v));
    }
    return gap;
}

static bool admit(Splitter *splitter, Piece piece, Error *error) {
    const Cloud *cloud = &splitter->params->clouds->of[piece.group];
    if (isnan(cloud->seed.x))
        return true;
    const Box r = splitter->params->rectangle;
    piece.gap = piece_gap(r, piece.to_pixels, cloud->box);
    const Point seed = affine_apply(piece.to_pixels, cloud->seed), center = box_center(r);
    const Point far = {fabs(seed.x - center.x) + r.xmax, fabs(seed.y - center.y) + r.ymax};
    splitter->reach = fmin(splitter->reach, point_distance(far, center) * (1 + 1e-9));
    if (piece.gap > splitter->reach)
        return true;
    piece.cell =
        fmax(PIECE_NEAR_CELL, PIECE_FAR_CELL * piece.gap) / affine_stretch(piece.to_pixels);
    const double cells = cloud->size / piece.cell;
    splitter->alive++;
    return (cells <= splitter->params->cells ||
            heap_push(&splitter->large, cells, (int)splitter->pieces->count, error)) &&
           append(splitter->pieces, piece, error);
}

// How near the piece's first points come to the rectangle's centre, less the spacing of those
// points. So a piece that has the centre deep inside it does best, and among those that do not
// reach it, the one that comes nearest.
static double remoteness(const SplitParams *params, const Piece *piece) {
    const Cloud *cloud = &params->clouds->of[piece->group];
    const Affine m = piece->to_pixels;
    const Point middle = affine_apply(m, cloud->center), center = box_center(params->rectangle);
    const Point d = {center.x - middle.x, center.y - middle.y};
    const double length = sqrt(d.x * d.x + d.y * d.y) + 1e-300;
    const Point u = {(m.a * d.x + m.c * d.y) / length, (m.b * d.x + m.d * d.y) / length};
    double farthest = -INFINITY;
    for (size_t i = 0; i < cloud->count && i < OUTLINE_POINTS; i++) {
        const double along = u.x * cloud->points[i].x + u.y * cloud->points[i].y;
        farthest = along > farthest ? along : farthest;
    }
    return piece->gap > 0 ? fmax(piece->gap, length - farthest) : length - farthest;
}

// Closes up the list, and keeps `most` of the pieces that are still within reach.
static bool tidy(Splitter *splitter, size_t most, Error *error) {
    Pieces old = *splitter->pieces;
    Heap order = {0};
    bool ok = true;
    *splitter->pieces = (Pieces){0};
    splitter->large.count = splitter->alive = 0;
    for (size_t i = 0; ok && i < old.count; i++) {
        if (old.items[i].group < 0 || old.items[i].gap > splitter->reach)
            continue;
        ok = splitter->params->trims
                 ? heap_push(&order, -remoteness(splitter->params, &old.items[i]), (int)i, error)
                 : admit(splitter, old.items[i], error);
    }
    while (ok && order.count > 0 && splitter->alive < most)
        ok = admit(splitter, old.items[heap_pop(&order).index], error);
    heap_release(&order);
    pieces_release(&old);
    return ok;
}

static bool split_largest(Splitter *splitter, Error *error) {
    const System *system = splitter->params->clouds->system;
    Piece *slot = &splitter->pieces->items[heap_pop(&splitter->large).index];
    const Piece piece = *slot;
    const Group *group = &system->groups[piece.group];
    slot->group = -1;
    splitter->alive--;
    for (int i = 0; piece.gap <= splitter->reach && i < group->count; i++)
        if (!admit(splitter, piece_within(&piece, &system->maps[group->members[i]]), error))
            return false;
    return true;
}

bool pieces_split(const Pieces *pieces, const SplitParams *params, Pieces *result, bool *finished,
                  Error *error) {
    Splitter splitter = {.params = params, .pieces = result, .reach = INFINITY};
    bool ok = true;
    result->count = 0;
    for (size_t i = 0; ok && i < pieces->count; i++)
        ok = admit(&splitter, pieces->items[i], error);
    for (long splits = 0; ok && splitter.large.count > 0 && splits < SPLITS_MAX; splits++) {
        ok = split_largest(&splitter, error);
        if (ok && (splitter.alive > 2 * params->most || result->count > 6 * params->most))
            ok = tidy(&splitter, params->most, error);
        if (!params->trims && splitter.alive > params->most && splitter.alive == result->count)
            break;
    }
    ok = ok && tidy(&splitter, params->most, error);
    *finished = splitter.large.count == 0;
    heap_release(&splitter.large);
    return ok;
}
