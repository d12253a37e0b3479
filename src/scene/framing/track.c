#include "scene/framing/track.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "ifs/bounds.h"
#include "ifs/chaos.h"
#include "ifs/disc.h"
#include "ifs/julia.h"
#include "scene/framing/tuning.h"

typedef struct {
    const FrameSample *samples;
    int count;
    double aspect;
    bool loop, follows, by_weights;
    int reach;  // of the filters, in samples each way
    Box *boxes; // of the attractor, along the axes of each sample's view
    Pose *poses;
    double *values, *spare; // one per sample, on their way through a filter
} TrackPlanner;

static double either(double given, double automatic) {
    return isnan(given) ? automatic : given;
}

static Point either_point(Point given, Point automatic) {
    return (Point){either(given.x, automatic.x), either(given.y, automatic.y)};
}

Pose pose_complete(const GeometrySpec *given, Pose automatic) {
    return (Pose){{either_point(given->view.center, automatic.view.center),
                   either(given->view.width, automatic.view.width), either(given->view.rotate, 0)},
                  {either_point(given->disc.center, automatic.disc.center),
                   either(given->disc.radius, automatic.disc.radius)}};
}

static Pose pose_at(const TrackPlanner *planner, int i) {
    return pose_complete(&planner->samples[i].spec, planner->poses[i]);
}

// From the axes of a sample's view to those of the scene.
static Affine turn_of(const FrameSample *sample) {
    return affine_rotation(either(sample->spec.view.rotate, 0) * M_PI / 180);
}

// The system along the axes of a sample's view. Release `turned` whether or not this succeeds.
static bool turn_system(const FrameSample *sample, const System *system, System *turned,
                        Error *error) {
    const Affine turn = turn_of(sample), back = affine_invert(turn);
    const bool ok = system_copy(turned, system, error);
    for (int i = 0; ok && i < turned->map_count; i++)
        turned->maps[i].affine = affine_compose(back, affine_compose(turned->maps[i].affine, turn));
    return ok;
}

// Maps whose images must overlap fill the plane well beyond where most points fall.
static double visited_margin(const System *system) {
    double area = 0;
    for (int i = 0; i < system->map_count; i++)
        area += fabs(affine_determinant(system->maps[i].affine));
    return VISITED_MARGIN * pow(fmax(area, 1), OVERLAP_POWER);
}

// Draws the attractor's box in towards where the points fall, by degrees as the two differ.
static bool crop_sparse_parts(const FrameSample *sample, Box *box, Error *error) {
    System turned;
    Box visited = *box;
    const bool ok = turn_system(sample, &sample->spec.geometry.system, &turned, error) &&
                    chaos_visited_box(&turned, VISITED_TAIL, &visited, error);
    system_release(&turned);
    const double margin = visited_margin(&sample->spec.geometry.system);
    const double excess = box_longer_side(*box) / (margin * box_longer_side(visited));
    if (!ok || !(excess > SPARSE_FROM))
        return ok;
    const double u = fmin((excess - SPARSE_FROM) / (SPARSE_FULLY - SPARSE_FROM), 1);
    const double share = u * u * (3 - 2 * u);
    const double pad = (margin - 1) / 2 * box_longer_side(visited);
    box->xmin += share * fmax(visited.xmin - pad - box->xmin, 0);
    box->xmax -= share * fmax(box->xmax - visited.xmax - pad, 0);
    box->ymin += share * fmax(visited.ymin - pad - box->ymin, 0);
    box->ymax -= share * fmax(box->ymax - visited.ymax - pad, 0);
    return true;
}

static bool measure(const FrameSample *sample, bool by_weights, Box *box, Error *error) {
    const Affine back = affine_invert(turn_of(sample));
    switch (sample->spec.geometry.kind) {
    case GEOMETRY_JULIA:
        *box = julia_box(sample->spec.geometry.julia, back);
        return true;
    case GEOMETRY_IFS:
        break;
    }
    System turned;
    const bool ok = turn_system(sample, &sample->system, &turned, error) &&
                    bounds_box(&turned, BOX_TOLERANCE, box, error);
    system_release(&turned);
    if (!ok || box->xmin <= box->xmax)
        return ok && (!by_weights || crop_sparse_parts(sample, box, error));
    // Chains that end have an escape time too, which can be seen through a view that is given.
    const Point center = affine_apply(back, sample->spec.view.center);
    *box = (Box){center.x, center.x, center.y, center.y};
    return !isnan(center.x + center.y + sample->spec.view.width) ||
           error_at(
               error, sample->spec.system_location,
               "there is nothing to frame: by their `after` lists, no chain of the maps that "
               "are shown goes on for ever; to draw it even so, give the view's center and width");
}

static bool measure_all(TrackPlanner *planner, Error *error) {
    for (int i = 0; i < planner->count; i++) {
        if (planner->samples[i].repeats &&
            pose_at(planner, i).view.rotate == pose_at(planner, i - 1).view.rotate)
            planner->boxes[i] = planner->boxes[i - 1];
        else if (!cancel_check(error) ||
                 !measure(&planner->samples[i], planner->by_weights, &planner->boxes[i], error))
            return false;
    }
    return true;
}

static int neighbour(int i, int count, bool loop) {
    if (loop)
        return (i % count + count) % count;
    return i < 0 ? 0 : i >= count ? count - 1 : i;
}

static void smooth(TrackPlanner *planner) {
    const int reach = planner->reach;
    for (int i = 0; i < planner->count; i++)
        planner->spare[i] = planner->values[i];
    for (int i = 0; i < planner->count; i++) {
        planner->values[i] = 0;
        for (int k = -reach; k <= reach; k++)
            planner->values[i] += planner->spare[neighbour(i + k, planner->count, planner->loop)] *
                                  (1 + cos(M_PI * k / (reach + 1))) / (2 * reach + 2);
    }
}

// Turns positive values into a curve that is nowhere below them: flat, or smooth under `fit`.
static void upper_envelope(TrackPlanner *planner) {
    const int reach = planner->reach;
    double highest = 0;
    for (int i = 0; i < planner->count; i++)
        highest = fmax(highest, planner->spare[i] = planner->values[i]);
    for (int i = 0; i < planner->count; i++) {
        for (int k = -reach; planner->follows && k <= reach; k++)
            planner->values[i] =
                fmax(planner->values[i],
                     planner->spare[neighbour(i + k, planner->count, planner->loop)]);
        planner->values[i] = planner->follows ? log(planner->values[i]) : highest;
    }
    if (!planner->follows)
        return;
    smooth(planner);
    for (int i = 0; i < planner->count; i++)
        planner->values[i] = exp(planner->values[i]);
}

static double *center_coordinate(Pose *pose, bool of_disc, int axis) {
    Point *center = of_disc ? &pose->disc.center : &pose->view.center;
    return axis ? &center->y : &center->x;
}

static void smooth_centers(TrackPlanner *planner, bool of_disc) {
    for (int axis = 0; planner->follows && axis < 2; axis++) {
        for (int i = 0; i < planner->count; i++)
            planner->values[i] = *center_coordinate(&planner->poses[i], of_disc, axis);
        smooth(planner);
        for (int i = 0; i < planner->count; i++)
            *center_coordinate(&planner->poses[i], of_disc, axis) = planner->values[i];
    }
}

// The middle of all the boxes, judged along the axes of the first view.
static Point common_center(const TrackPlanner *planner) {
    const Affine first = turn_of(&planner->samples[0]);
    Box all = BOX_EMPTY;
    for (int i = 0; i < planner->count; i++) {
        const Affine turn = affine_compose(affine_invert(first), turn_of(&planner->samples[i]));
        const Box box = planner->boxes[i];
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

static double width_to_hold(const TrackPlanner *planner, int i, Point center) {
    const Point c = affine_apply(affine_invert(turn_of(&planner->samples[i])), center);
    const Box box = planner->boxes[i];
    const double half = fmax(fmax(box.xmax - c.x, c.x - box.xmin),
                             planner->aspect * fmax(box.ymax - c.y, c.y - box.ymin));
    return half > 1e-8 * hypot(c.x, c.y) ? 2 * VIEW_MARGIN * half : 0;
}

// An attractor that is a single point has no size of its own, and borrows one.
static void fill_gaps(TrackPlanner *planner) {
    double least = INFINITY;
    for (int i = 0; i < planner->count; i++)
        if (planner->values[i] > 0)
            least = fmin(least, planner->values[i]);
    for (int i = 0; i < planner->count; i++)
        if (planner->values[i] == 0)
            planner->values[i] = isfinite(least) ? least : 2;
}

// As it will be used: the spline runs near the poses, not through them.
static Point center_used(const TrackPlanner *planner, int i) {
    const Track track = {.count = planner->follows ? planner->count : 1,
                         .poses = planner->poses,
                         .spacing = 1,
                         .loop = planner->loop};
    return either_point(planner->samples[i].spec.view.center, track_pose(&track, i).view.center);
}

static void plan_views(TrackPlanner *planner) {
    const Point common = common_center(planner);
    for (int i = 0; i < planner->count; i++)
        planner->poses[i].view.center =
            planner->follows
                ? affine_apply(turn_of(&planner->samples[i]), box_center(planner->boxes[i]))
                : common;
    smooth_centers(planner, false);
    for (int i = 0; i < planner->count; i++)
        planner->values[i] = width_to_hold(planner, i, center_used(planner, i));
    fill_gaps(planner);
    upper_envelope(planner);
    for (int i = 0; i < planner->count; i++)
        planner->poses[i].view.width = planner->values[i];
}

// The best centre for the maps of some samples, taken together. Without maps, the origin.
static bool pool_center(const FrameSample *samples, int count, Point *center, Error *error) {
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

static double radius_wanted(const TrackPlanner *planner, int i) {
    const FrameSample *sample = &planner->samples[i];
    const Pose pose = pose_at(planner, i);
    const double diagonal = hypot(1, 1 / planner->aspect) / 2;
    const double width = fmax(pose.view.width, planner->poses[i].view.width);
    const double cover = point_distance(pose.disc.center, pose.view.center) + diagonal * width;
    double least = 0;
    switch (sample->spec.geometry.kind) {
    case GEOMETRY_IFS:
        least = SYSTEM_DISC_MARGIN * disc_radius(&sample->system, pose.disc.center);
        break;
    case GEOMETRY_JULIA:
        least = JULIA_DISC_MARGIN * julia_radius(sample->spec.geometry.julia, pose.disc.center);
        break;
    }
    return fmax(DISC_MARGIN * cover, least);
}

static bool plan_discs(TrackPlanner *planner, Error *error) {
    for (int i = 0; i < planner->count; i++) {
        Point *center = &planner->poses[i].disc.center;
        if (i > 0 && (!planner->follows || planner->samples[i].repeats))
            *center = planner->poses[i - 1].disc.center;
        else if (!pool_center(&planner->samples[i], planner->follows ? 1 : planner->count, center,
                              error))
            return false;
    }
    smooth_centers(planner, true);
    for (int i = 0; i < planner->count; i++)
        planner->values[i] = radius_wanted(planner, i);
    upper_envelope(planner);
    for (int i = 0; i < planner->count; i++)
        planner->poses[i].disc.radius = planner->values[i];
    return true;
}

static bool is_all_given(const GeometrySpec *spec) {
    return !isnan(spec->view.center.x + spec->view.center.y + spec->view.width +
                  spec->disc.center.x + spec->disc.center.y + spec->disc.radius);
}

bool track_plan(Track *track, const FramingParams *params, const FrameSample *samples, int count,
                bool by_weights, Error *error) {
    const bool follows = samples[0].spec.fit_each_frame && count > 1;
    *track = (Track){.count = follows ? count : 1,
                     .poses = memory_alloc((size_t)count, sizeof(Pose), error),
                     .spacing = follows ? samples[1].frame : 1,
                     .loop = params->loop};
    if (!track->poses || is_all_given(&samples[0].spec))
        return track->poses != NULL;
    TrackPlanner planner = {samples, count,      params->aspect,       params->loop,
                            follows, by_weights, .poses = track->poses};
    planner.reach = 1 + (int)(count * SMOOTHING);
    planner.boxes = memory_alloc((size_t)count, sizeof(Box), error);
    planner.values = memory_alloc((size_t)count, sizeof(double), error);
    planner.spare = memory_alloc((size_t)count, sizeof(double), error);
    bool ok = planner.boxes && planner.values && planner.spare && measure_all(&planner, error);
    if (ok)
        plan_views(&planner);
    ok = ok && plan_discs(&planner, error);
    free(planner.boxes);
    free(planner.values);
    free(planner.spare);
    return ok;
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
