#include "scene/framing/framing.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "ifs/disc.h"
#include "ifs/julia.h"
#include "scene/framing/tuning.h"
#include "scene/types.h"

enum { ADDRESSES_MAX = 1 << 24 }; // a float holds every whole number up to this

static bool repeats(const GeometrySpec *spec, const GeometrySpec *before) {
    switch (spec->geometry.kind) {
    case GEOMETRY_IFS:
        return spec->thickness == before->thickness &&
               system_equal(&spec->geometry.system, &before->geometry.system);
    case GEOMETRY_JULIA:
        return point_distance(spec->geometry.julia, before->geometry.julia) == 0;
    }
    return false;
}

static bool take_samples(const FramingParams *params, FrameSample *samples, int count,
                         Error *error) {
    const int ends = params->loop ? 0 : 1;
    for (int i = 0; i < count; i++) {
        FrameSample *sample = &samples[i];
        sample->frame = i ? (double)i * (params->frames - ends) / (count - ends) : 0;
        if (!cancel_check(error) ||
            !params->spec_at(params->context, round(sample->frame), &sample->spec, error))
            return false;
        sample->repeats = i > 0 && repeats(&sample->spec, &samples[i - 1].spec);
        if (sample->repeats) {
            geometry_release(&sample->spec.geometry);
            sample->spec.geometry = samples[i - 1].spec.geometry;
        }
    }
    return true;
}

static bool any_has_weights(const FrameSample *samples, int count) {
    for (int i = 0; i < count; i++)
        if (samples[i].spec.geometry.kind == GEOMETRY_IFS &&
            system_has_weights(&samples[i].spec.geometry.system))
            return true;
    return false;
}

bool framing_init(Framing *framing, const FramingParams *params, Error *error) {
    const int count = params->frames < SAMPLES_MAX ? params->frames : SAMPLES_MAX;
    FrameSample *samples = memory_alloc((size_t)count, sizeof *samples, error);
    bool ok = samples && take_samples(params, samples, count, error);
    framing->by_weights = ok && framing->heeds_weights && any_has_weights(samples, count);
    ok = ok && drawable_plan_init(&framing->plan, samples, count, error) &&
         track_plan(&framing->track, params, samples, count, framing->by_weights, error);
    for (int i = 0; samples && i < count; i++) {
        if (!samples[i].repeats) {
            geometry_release(&samples[i].spec.geometry);
            system_release(&samples[i].system);
        }
    }
    free(samples);
    return ok;
}

void framing_release(Framing *framing) {
    drawable_plan_release(&framing->plan);
    free(framing->track.poses);
}

// Up, to four figures, so that the number shown does serve.
static double round_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 3);
    return ceil(value / unit * (1 - 1e-12)) * unit;
}

// `fault` and `tail` go before and after the disc in the message about a radius below `least`.
static bool resolve_disc(const GeometrySpec *spec, Disc *disc, double least, const char *fault,
                         const char *tail, Error *error) {
    if (isnan(spec->disc.radius))
        disc->radius = fmax(disc->radius, least);
    if (!isfinite(disc->radius * disc->radius))
        return error_at(error, spec->system_location, "the system is too large to compute with");
    if (disc->radius >= least * (1 - 1e-9))
        return true;
    return error_at(error, spec->radius_location,
                    "%s the disc of radius %g about (%g, %g)%s; a radius of %g would do, or `auto`",
                    fault, disc->radius, disc->center.x, disc->center.y, tail, round_up(least));
}

// Depth counts on each step to take a point 1 / contraction times as far from the attractor. A map
// that is narrower than it is long throws it out sooner, so escape times near the attractor stay
// low. Each map counts by the area that it covers.
static double escape_lag(const Fractal *fractal) {
    const System *system = &fractal->geometry.system;
    double nominal = 0, actual = 0;
    for (int i = 0; i < system->map_count; i++) {
        const double area = fabs(affine_determinant(system->maps[i].affine));
        nominal += area * system->maps[i].steps * log(fractal->contraction);
        actual += area * log(area) / 2;
    }
    return 1 - fmax(fmin(nominal / actual / PACE_ENOUGH, 1), PACE_LEAST);
}

static bool resolve_system(const Framing *framing, const GeometrySpec *spec, Fractal *fractal,
                           Error *error) {
    const System *given = &spec->geometry.system;
    System *system = &fractal->geometry.system;
    fractal->label_count = 1;
    for (int i = 0; i < given->map_count; i++)
        if (given->maps[i].label >= fractal->label_count)
            fractal->label_count = given->maps[i].label + 1;
    return drawable_system(&framing->plan, spec, system, &fractal->contraction, error) &&
           resolve_disc(spec, &fractal->disc, disc_radius(system, fractal->disc.center),
                        "the maps do not send", " into itself", error);
}

static bool resolve_julia(const GeometrySpec *spec, Fractal *fractal, Error *error) {
    fractal->geometry = spec->geometry;
    fractal->contraction = JULIA_CONTRACTION;
    fractal->label_count = 2;
    return resolve_disc(spec, &fractal->disc,
                        julia_radius(spec->geometry.julia, fractal->disc.center),
                        "orbits can return to", "", error);
}

static bool resolve_addresses(const GeometrySpec *spec, Fractal *fractal, Error *error) {
    const double bits = log2(fmax(fractal->label_count, 2));
    const int longest = (int)(log2(ADDRESSES_MAX) / bits + 1e-9);
    fractal->address_length = spec->address_length > 0
                                  ? spec->address_length
                                  : (int)fmax(log2(ADDRESSES_WANTED) / bits + 1e-9, 1);
    if (fractal->address_length <= longest)
        return true;
    return error_at(
        error, spec->address_location,
        "an address of %d maps is too long: with %d maps to choose from, the most is %d",
        fractal->address_length, fractal->label_count, longest);
}

bool framing_resolve(const Framing *framing, const GeometrySpec *spec, double frame,
                     Fractal *fractal, View *view, Error *error) {
    const Pose pose = pose_complete(spec, track_pose(&framing->track, frame));
    *view = pose.view;
    *fractal = (Fractal){.field = spec->field, .disc = pose.disc};
    const bool automatic = isnan(spec->precision);
    double depth_factor = 1;
    bool ok = false;
    switch (spec->geometry.kind) {
    case GEOMETRY_IFS:
        ok = resolve_system(framing, spec, fractal, error);
        fractal->lag = ok && framing->by_weights ? escape_lag(fractal) : 0;
        break;
    case GEOMETRY_JULIA:
        ok = resolve_julia(spec, fractal, error);
        depth_factor = automatic ? JULIA_DEPTH_FACTOR : 1;
        break;
    }
    const double finest = view->width / (SCENE_AUTO_DETAIL * fractal->disc.radius);
    const double precision = automatic ? fmin(finest, PRECISION_MAX) : spec->precision;
    fractal->depth = log(precision) / log(fractal->contraction) * depth_factor;
    fractal->ceiling = fmin(fractal->depth, spec->passes) + 1;
    return ok && resolve_addresses(spec, fractal, error);
}
