#include "ifs/morph.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ifs/bounds.h"
#include "ifs/chaos.h"
#include "ifs/pairing.h"

// Log scale would hold a flat map flat until the very end, so scales are offset by this first.
#define SCALE_OFFSET 0.01

enum { FLIP_TURNS_MAX = 3 };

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

// Maps that do not contract have no box, but a chaos game may still show where they lead.
static Stage stage_of(const System *system) {
    Box box;
    Disc spread;
    bool bounded;
    Error ignored;
    Stage stage = {{0, 0}, 0};
    if (system_contraction(system) < 1 - 1e-6 && bounds_box(system, 1e-2, &box, &ignored) &&
        box.xmin <= box.xmax)
        stage = (Stage){box_center(box), hypot(box.xmax - box.xmin, box.ymax - box.ymin)};
    else if (chaos_probe(system, &bounded, &spread, &ignored) && bounded)
        stage = (Stage){spread.center, 2 * spread.radius};
    stage.size = stage.size > 0 ? stage.size : 1;
    return stage;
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

static bool flips(Axes p, Axes q) {
    return is_mirror(p) != is_mirror(q) && fmin(fabs(p.minor), fabs(q.minor)) > 1e-9;
}

// Between a mirror and a map that is none, every path passes through a flat map. Only the minor
// axis does, as `flipped` goes from 0 to 1.
static Axes mix_axes(Axes p, Axes q, double amount, double flipped) {
    align_angles(&p, &q);
    const double major = mix_scale(p.major, q.major, amount);
    const double minor = fmin(mix_scale(fabs(p.minor), fabs(q.minor), amount), major);
    const double sign = flips(p, q) ? (is_mirror(p) ? -1 : 1) * cos(M_PI * flipped)
                                    : (is_mirror(p) || is_mirror(q) ? -1 : 1);
    return (Axes){mix(p.first, q.first, amount), major, sign * minor, mix(p.last, q.last, amount)};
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

static Affine mix_maps(Affine p, Stage p_stage, Affine q, Stage q_stage, double amount,
                       double flipped) {
    const Point center = {mix(p_stage.center.x, q_stage.center.x, amount),
                          mix(p_stage.center.y, q_stage.center.y, amount)};
    const double size = exp(mix(log(p_stage.size), log(q_stage.size), amount));
    const Point from = staged_image(p, p_stage), to = staged_image(q, q_stage);
    return affine_of_axes(mix_axes(affine_axes(p), affine_axes(q), amount, flipped), center,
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

static bool pair_flips(const System *from, const System *to, Pair pair) {
    return flips(affine_axes(from->maps[pair.maps[0]].affine),
                 affine_axes(to->maps[pair.maps[1]].affine));
}

// Maps that must flip take turns, so that the attractor is never flat as a whole.
static void fill_maps(const System *from, const System *to, const Stage stages[2],
                      const Pairing *pairing, double amount, Map *maps) {
    int flip_count = 0, turn = 0;
    for (int i = 0; i < pairing->count; i++)
        flip_count += pair_flips(from, to, pairing->pairs[i]);
    for (int i = 0; i < pairing->count; i++) {
        const Pair pair = pairing->pairs[i];
        const Affine p = from->maps[pair.maps[0]].affine, q = to->maps[pair.maps[1]].affine;
        const int turns = (int)fmax(fmin(flip_count, FLIP_TURNS_MAX), 1);
        const double flipped = fmin(fmax(amount * turns - turn % turns, 0), 1);
        turn += pair_flips(from, to, pair);
        maps[i].affine = amount == 0   ? p
                         : amount == 1 ? q
                                       : mix_maps(p, stages[0], q, stages[1], amount, flipped);
        maps[i].weight = mix(weight_share(from, pairing, i, 0), weight_share(to, pairing, i, 1),
                             fmin(fmax(amount, 0), 1));
        if (!system_has_chances(from) && !system_has_chances(to))
            maps[i].weight = 1;
    }
}

bool morph_systems(const System *from, const System *to, double amount, System *result,
                   Error *error) {
    *result = (System){0};
    const Stage stages[] = {stage_of(from), stage_of(to)};
    double *costs =
        memory_alloc((size_t)from->map_count * (size_t)to->map_count, sizeof *costs, error);
    if (!costs)
        return false;
    // Whoever writes two lists of one length by hand means them to match.
    const bool in_order =
        from->map_count == to->map_count && !system_has_chances(from) && !system_has_chances(to);
    for (int i = 0; i < from->map_count; i++)
        for (int j = 0; j < to->map_count; j++)
            costs[i * to->map_count + j] = in_order ? i != j
                                                    : pair_cost(from->maps[i].affine, stages[0],
                                                                to->maps[j].affine, stages[1]);
    Pairing pairing;
    const bool ok = pairing_make(&pairing, from, to, costs, result, error);
    if (ok)
        fill_maps(from, to, stages, &pairing, amount, result->maps);
    free(pairing.pairs);
    free(costs);
    return ok;
}
