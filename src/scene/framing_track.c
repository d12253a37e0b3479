#include "scene/framing_track.h"

#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "ifs/bounds.h"
#include "ifs/disc.h"
#include "ifs/julia.h"

#define BOX_TOLERANCE 1e-3
#define VIEW_MARGIN 1.12 // the view's size, as a multiple of the attractor's
#define DISC_MARGIN 1.5  // the disc's radius, as a multiple of the distance to the view's corners

// The smoothing of `fit: frame` reaches over this share of the film each way.
#define SMOOTHING (1.0 / 32)

enum { POOLED_MAPS_MAX = 4096 };

typedef struct {
    const Sample *samples;
    int count;
    double aspect;
    bool loop, follows;
    Box *boxes; // of the attractor, along the axes of each sample's view
    Pose *poses;
    double *values, *spare; // one per sample, on their way through a filter
} Plan;

static double either(double given, double automatic) {
    return isnan(given) ? automatic : given;
}

static Point either_point(Point given, Point automatic) {
    return (Point){either(given.x, automatic.x), either(given.y, automatic.y)};
}

Pose pose_complete(Pose given, Pose automatic) {
    return (Pose){{either_point(given.view.center, automatic.view.center),
                   either(given.view.width, automatic.view.width), either(given.view.rotate, 0)},
                  {either_point(given.disc.center, automatic.disc.center),
                   either(given.disc.radius, automatic.disc.radius)}};
}

static Pose pose_at(const Plan *plan, int i) {
    const Sketch *sketch = &plan->samples[i].sketch;
    return pose_complete((Pose){sketch->view, sketch->disc}, plan->poses[i]);
}

// From the axes of a sample's view to those of the scene.
static Affine turn_of(const Sample *sample) {
    const double angle = either(sample->sketch.view.rotate, 0) * M_PI / 180;
    return (Affine){cos(angle), -sin(angle), sin(angle), cos(angle), 0, 0};
}

static bool measure(const Sample *sample, Box *box, Error *error) {
    const Affine turn = turn_of(sample), back = affine_invert(turn);
    if (sample->sketch.is_julia) {
        *box = julia_box(sample->sketch.julia, back);
        return true;
    }
    System turned;
    bool ok = system_copy(&turned, &sample->system, error);
    for (int i = 0; ok && i < turned.map_count; i++)
        turned.maps[i].affine = affine_compose(back, affine_compose(turned.maps[i].affine, turn));
    ok = ok && bounds_box(&turned, BOX_TOLERANCE, box, error);
    system_release(&turned);
    if (!ok || box->xmin <= box->xmax)
        return ok;
    // Chains that end have an escape time too, which can be seen through a view that is given.
    const Point center = affine_apply(back, sample->sketch.view.center);
    *box = (Box){center.x, center.x, center.y, center.y};
    return !isnan(center.x + center.y + sample->sketch.view.width) ||
           error_at(
               error, sample->sketch.system_location,
               "there is nothing to frame: by their `after` lists, no chain of the maps that "
               "are shown goes on for ever; to draw it even so, give the view's center and width");
}

static bool same_turn(const Plan *plan, int i, int j) {
    return pose_at(plan, i).view.rotate == pose_at(plan, j).view.rotate;
}

static bool measure_all(Plan *plan, Error *error) {
    for (int i = 0; i < plan->count; i++) {
        if (plan->samples[i].repeats && same_turn(plan, i, i - 1))
            plan->boxes[i] = plan->boxes[i - 1];
        else if (!cancel_check(error) || !measure(&plan->samples[i], &plan->boxes[i], error))
            return false;
    }
    return true;
}

static int neighbour(int i, int count, bool loop) {
    if (loop)
        return (i % count + count) % count;
    return i < 0 ? 0 : i >= count ? count - 1 : i;
}

static int smoothing_reach(const Plan *plan) {
    return 1 + (int)(plan->count * SMOOTHING);
}

static void smooth(Plan *plan) {
    const int reach = smoothing_reach(plan);
    for (int i = 0; i < plan->count; i++)
        plan->spare[i] = plan->values[i];
    for (int i = 0; i < plan->count; i++) {
        plan->values[i] = 0;
        for (int k = -reach; k <= reach; k++)
            plan->values[i] += plan->spare[neighbour(i + k, plan->count, plan->loop)] *
                               (1 + cos(M_PI * k / (reach + 1))) / (2 * reach + 2);
    }
}

// Turns positive values into a curve that is nowhere below them: flat, or smooth under `fit`.
static void envelop(Plan *plan) {
    const int reach = smoothing_reach(plan);
    double highest = 0;
    for (int i = 0; i < plan->count; i++)
        highest = fmax(highest, plan->spare[i] = plan->values[i]);
    for (int i = 0; i < plan->count; i++) {
        for (int k = -reach; plan->follows && k <= reach; k++)
            plan->values[i] =
                fmax(plan->values[i], plan->spare[neighbour(i + k, plan->count, plan->loop)]);
        plan->values[i] = plan->follows ? log(plan->values[i]) : highest;
    }
    if (!plan->follows)
        return;
    smooth(plan);
    for (int i = 0; i < plan->count; i++)
        plan->values[i] = exp(plan->values[i]);
}

static Point *center_of(Pose *pose, bool of_disc) {
    return of_disc ? &pose->disc.center : &pose->view.center;
}

static void smooth_centers(Plan *plan, bool of_disc) {
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < plan->count; i++) {
            const Point *center = center_of(&plan->poses[i], of_disc);
            plan->values[i] = axis ? center->y : center->x;
        }
        smooth(plan);
        for (int i = 0; i < plan->count; i++) {
            Point *center = center_of(&plan->poses[i], of_disc);
            *(axis ? &center->y : &center->x) = plan->values[i];
        }
    }
}

// The middle of all the boxes, judged along the axes of the first view.
static Point common_center(const Plan *plan) {
    const Affine first = turn_of(&plan->samples[0]);
    Box all = BOX_EMPTY;
    for (int i = 0; i < plan->count; i++) {
        const Affine turn = affine_compose(affine_invert(first), turn_of(&plan->samples[i]));
        const Box box = plan->boxes[i];
        const Point middle = box_center(box);
        const Point edges[] = {
            {box.xmin, middle.y}, {box.xmax, middle.y}, {middle.x, box.ymin}, {middle.x, box.ymax}};
        for (int k = 0; k < COUNT_OF(edges); k++) {
            const Point p = affine_apply(turn, edges[k]);
            all = box_join(all, (Box){p.x, p.x, p.y, p.y});
        }
    }
    return affine_apply(first, box_center(all));
}

static double width_to_hold(const Plan *plan, int i, Point center) {
    const Point c = affine_apply(affine_invert(turn_of(&plan->samples[i])), center);
    const Box box = plan->boxes[i];
    const double half = fmax(fmax(box.xmax - c.x, c.x - box.xmin),
                             plan->aspect * fmax(box.ymax - c.y, c.y - box.ymin));
    return half > 1e-8 * hypot(c.x, c.y) ? 2 * VIEW_MARGIN * half : 0;
}

// An attractor that is a single point has no size of its own, and borrows one.
static void fill_gaps(Plan *plan) {
    double least = INFINITY;
    for (int i = 0; i < plan->count; i++)
        if (plan->values[i] > 0)
            least = fmin(least, plan->values[i]);
    for (int i = 0; i < plan->count; i++)
        if (plan->values[i] == 0)
            plan->values[i] = isfinite(least) ? least : 2;
}

// As it will be used: the spline runs near the poses, not through them.
static Point center_used(const Plan *plan, int i) {
    const Track track = {.count = plan->follows ? plan->count : 1,
                         .poses = plan->poses,
                         .spacing = 1,
                         .loop = plan->loop};
    return either_point(plan->samples[i].sketch.view.center, track_pose(&track, i).view.center);
}

static void plan_views(Plan *plan) {
    const Point common = common_center(plan);
    for (int i = 0; i < plan->count; i++)
        plan->poses[i].view.center =
            plan->follows ? affine_apply(turn_of(&plan->samples[i]), box_center(plan->boxes[i]))
                          : common;
    if (plan->follows)
        smooth_centers(plan, false);
    for (int i = 0; i < plan->count; i++)
        plan->values[i] = width_to_hold(plan, i, center_used(plan, i));
    fill_gaps(plan);
    envelop(plan);
    for (int i = 0; i < plan->count; i++)
        plan->poses[i].view.width = plan->values[i];
}

// The best centre for the maps of some samples, taken together.
static bool pool_center(const Sample *samples, int count, Point *center, Error *error) {
    long total = 0;
    for (int i = 0; i < count; i++)
        total += i > 0 && samples[i].repeats ? 0 : samples[i].system.map_count;
    System pool = {.maps = memory_alloc((size_t)total, sizeof(Map), error)};
    if (!pool.maps)
        return false;
    const long stride = 1 + total / POOLED_MAPS_MAX;
    for (int i = 0, distinct = 0; i < count; i++)
        if ((i == 0 || !samples[i].repeats) && distinct++ % stride == 0)
            for (int k = 0; k < samples[i].system.map_count; k++)
                pool.maps[pool.map_count++] = samples[i].system.maps[k];
    Disc disc;
    *center = disc_optimised(&pool, &disc) ? disc.center : (Point){0, 0};
    free(pool.maps);
    return true;
}

static double radius_wanted(const Plan *plan, int i) {
    const Sample *sample = &plan->samples[i];
    const Pose pose = pose_at(plan, i);
    const double diagonal = hypot(1, 1 / plan->aspect) / 2;
    const double width = fmax(pose.view.width, plan->poses[i].view.width);
    const double cover = point_distance(pose.disc.center, pose.view.center) + diagonal * width;
    const double least = sample->sketch.is_julia
                             ? 2 * julia_radius(sample->sketch.julia, pose.disc.center)
                             : disc_radius(&sample->system, pose.disc.center);
    return fmax(DISC_MARGIN * cover, 1.01 * least);
}

static bool plan_discs(Plan *plan, Error *error) {
    for (int i = 0; i < plan->count; i++) {
        Point *center = &plan->poses[i].disc.center;
        if (i > 0 && (!plan->follows || plan->samples[i].repeats))
            *center = plan->poses[i - 1].disc.center;
        else if (!pool_center(&plan->samples[i], plan->follows ? 1 : plan->count, center, error))
            return false;
    }
    if (plan->follows)
        smooth_centers(plan, true);
    for (int i = 0; i < plan->count; i++)
        plan->values[i] = radius_wanted(plan, i);
    envelop(plan);
    for (int i = 0; i < plan->count; i++)
        plan->poses[i].disc.radius = plan->values[i];
    return true;
}

static bool is_all_given(const Sketch *sketch) {
    return !isnan(sketch->view.center.x + sketch->view.center.y + sketch->view.width +
                  sketch->disc.center.x + sketch->disc.center.y + sketch->disc.radius);
}

bool track_plan(Track *track, const FramingParams *params, const Sample *samples, int count,
                Error *error) {
    const bool follows = samples[0].sketch.fit_each_frame && count > 1;
    *track = (Track){.count = follows ? count : 1,
                     .poses = memory_alloc((size_t)count, sizeof(Pose), error),
                     .spacing = follows ? samples[1].frame : 1,
                     .loop = params->loop};
    if (!track->poses || is_all_given(&samples[0].sketch))
        return track->poses != NULL;
    Plan plan = {samples,
                 count,
                 params->aspect,
                 params->loop,
                 follows,
                 memory_alloc((size_t)count, sizeof(Box), error),
                 track->poses,
                 memory_alloc((size_t)count, sizeof(double), error),
                 memory_alloc((size_t)count, sizeof(double), error)};
    bool ok = plan.boxes && plan.values && plan.spare && measure_all(&plan, error);
    if (ok)
        plan_views(&plan);
    ok = ok && plan_discs(&plan, error);
    free(plan.boxes);
    free(plan.values);
    free(plan.spare);
    return ok;
}

void track_release(Track *track) {
    free(track->poses);
    *track = (Track){0};
}

// A quadratic B-spline through the poses, so that speed too is continuous.
Pose track_pose(const Track *track, double frame) {
    if (track->count == 1)
        return track->poses[0];
    const double at = frame / track->spacing, nearest = round(at), u = at - nearest;
    const double weights[] = {(0.5 - u) * (0.5 - u) / 2, 0.75 - u * u, (0.5 + u) * (0.5 + u) / 2};
    Pose sum = {0};
    for (int k = 0; k < 3; k++) {
        const Pose *pose =
            &track->poses[neighbour((int)nearest + k - 1, track->count, track->loop)];
        sum.view.center.x += weights[k] * pose->view.center.x;
        sum.view.center.y += weights[k] * pose->view.center.y;
        sum.view.width += weights[k] * pose->view.width;
        sum.disc.center.x += weights[k] * pose->disc.center.x;
        sum.disc.center.y += weights[k] * pose->disc.center.y;
        sum.disc.radius += weights[k] * pose->disc.radius;
    }
    return sum;
}
