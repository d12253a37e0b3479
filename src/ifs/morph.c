#include "ifs/morph.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ifs/bounds.h"
#include "ifs/pairing.h"

// Log scale would hold a flat map flat until the very end, so scales are offset by this first.
#define SCALE_OFFSET 0.01

// Where a system lies: maps are compared and blended relative to this.
typedef struct {
    Point center;
    double size;
} Stage;

static double mix(double p, double q, double amount) {
    return p + (q - p) * amount;
}

static double mix_scale(double p, double q, double amount) {
    const double offset = SCALE_OFFSET * fmax(0, 1 - fmin(p, q) / SCALE_OFFSET);
    return exp(mix(log(p + offset), log(q + offset), amount)) - offset;
}

// A system with no box still has maps that move the origin somewhere.
static Stage stage_of(const System *system) {
    Box box;
    Error ignored;
    if (!bounds_box(system, 1e-2, &box, &ignored) || box.xmin > box.xmax) {
        box = (Box){0, 0, 0, 0};
        for (int i = 0; i < system->map_count; i++) {
            const Affine m = system->maps[i].affine;
            box = box_join(box, (Box){m.e, m.e, m.f, m.f});
        }
    }
    const double size = hypot(box.xmax - box.xmin, box.ymax - box.ymin);
    return (Stage){box_center(box), size > 0 ? size : 1};
}

static Point staged_image(Affine map, Stage stage) {
    const Point image = affine_apply(map, stage.center);
    return (Point){(image.x - stage.center.x) / stage.size,
                   (image.y - stage.center.y) / stage.size};
}

static bool is_mirror(Axes axes) {
    return axes.minor < -1e-9 * axes.major;
}

// The same map has other angles: both may turn by half a turn, and where it is a similarity only
// their sum (or, for a mirror, their difference) matters. Picks those of `p` nearest to `q`'s.
static void borrow_angles(Axes *p, Axes q) {
    if (p->major == 0) {
        p->first = q.first;
        p->last = q.last;
    } else if (p->major - fabs(p->minor) <= 1e-9 * p->major) {
        p->last += (is_mirror(*p) ? -1 : 1) * (p->first - q.first);
        p->first = q.first;
    }
}

// The turn that the map makes as a whole goes the short way round; ties go anticlockwise.
static void align_angles(Axes *p, Axes *q) {
    borrow_angles(p, *q);
    borrow_angles(q, *p);
    const double halves = M_PI * floor((q->first - p->first) / M_PI + 0.5 - 1e-9);
    q->first -= halves;
    q->last -= halves;
    const double sign = is_mirror(*p) && is_mirror(*q) ? -1 : 1;
    const double turn = q->last - p->last + sign * (q->first - p->first);
    q->last -= 2 * M_PI * floor(turn / (2 * M_PI) + 0.5 - 1e-9);
}

// Between a mirror and a map that is none, every path passes through a flat map. Only the minor
// axis does.
static Axes mix_axes(Axes p, Axes q, double amount) {
    align_angles(&p, &q);
    Axes axes = {mix(p.first, q.first, amount), mix_scale(p.major, q.major, amount),
                 mix(p.minor, q.minor, amount), mix(p.last, q.last, amount)};
    if (is_mirror(p) == is_mirror(q))
        axes.minor = (is_mirror(p) ? -1 : 1) * mix_scale(fabs(p.minor), fabs(q.minor), amount);
    axes.minor = copysign(fmin(fabs(axes.minor), axes.major), axes.minor);
    return axes;
}

static double pair_cost(Affine p, Stage p_stage, Affine q, Stage q_stage) {
    Axes from = affine_axes(p), to = affine_axes(q);
    align_angles(&from, &to);
    const double shift = point_distance(staged_image(p, p_stage), staged_image(q, q_stage));
    const double size = (from.major + to.major) / 2;
    const double sign = is_mirror(from) && is_mirror(to) ? -1 : 1;
    const double turn = size * (to.last - from.last + sign * (to.first - from.first));
    const double major = from.major - to.major, minor = from.minor - to.minor;
    const double change = hypot(hypot(p.a - q.a, p.b - q.b), hypot(p.c - q.c, p.d - q.d));
    return 4 * shift * shift + turn * turn / 4 + major * major + 2 * minor * minor +
           change * change / 8;
}

static Affine mix_maps(Affine p, Stage p_stage, Affine q, Stage q_stage, double amount) {
    const Point center = {mix(p_stage.center.x, q_stage.center.x, amount),
                          mix(p_stage.center.y, q_stage.center.y, amount)};
    const double size = exp(mix(log(p_stage.size), log(q_stage.size), amount));
    const Point from = staged_image(p, p_stage), to = staged_image(q, q_stage);
    return affine_of_axes(mix_axes(affine_axes(p), affine_axes(q), amount), center,
                          (Point){center.x + size * mix(from.x, to.x, amount),
                                  center.y + size * mix(from.y, to.y, amount)});
}

// A map with several partners shares its chance among them.
static double weight_share(const System *system, const Pairing *pairing, int pair, int side) {
    const int map = pairing->pairs[pair].maps[side];
    double total = 0, copies = 0;
    for (int i = 0; i < system->map_count; i++)
        total += system->maps[i].weight;
    for (int i = 0; i < pairing->count; i++)
        copies += pairing->pairs[i].maps[side] == map;
    return total > 0 ? system->maps[map].weight / total / copies : 0;
}

bool morph_systems(const System *from, const System *to, double amount, System *result,
                   Error *error) {
    *result = (System){0};
    const Stage from_stage = stage_of(from), to_stage = stage_of(to);
    double *costs =
        memory_alloc((size_t)from->map_count * (size_t)to->map_count, sizeof *costs, error);
    if (!costs)
        return false;
    for (int i = 0; i < from->map_count; i++)
        for (int j = 0; j < to->map_count; j++)
            costs[i * to->map_count + j] =
                pair_cost(from->maps[i].affine, from_stage, to->maps[j].affine, to_stage);
    Pairing pairing;
    const bool ok = pairing_make(&pairing, from, to, costs, result, error);
    for (int i = 0; ok && i < pairing.count; i++) {
        const Affine p = from->maps[pairing.pairs[i].maps[0]].affine;
        const Affine q = to->maps[pairing.pairs[i].maps[1]].affine;
        result->maps[i].affine = amount == 0   ? p
                                 : amount == 1 ? q
                                               : mix_maps(p, from_stage, q, to_stage, amount);
        result->maps[i].weight = mix(weight_share(from, &pairing, i, 0),
                                     weight_share(to, &pairing, i, 1), fmin(fmax(amount, 0), 1));
    }
    free(pairing.pairs);
    free(costs);
    return ok;
}
