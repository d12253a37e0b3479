#include "scene/framing.h"

#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "ifs/disc.h"
#include "ifs/julia.h"
#include "scene/framing_system.h"
#include "scene/framing_track.h"

enum { SAMPLES_MAX = 1024, ADDRESSES_WANTED = 36, ADDRESSES_MAX = 1 << 24 };

// Orbits near a Julia set leave it far more slowly than by halving, its nominal contraction.
#define JULIA_CONTRACTION 0.5
#define JULIA_DEPTH_FACTOR 24

struct Framing {
    Adjuster adjuster;
    Track track;
};

static bool repeats(const Sketch *sketch, const Sketch *before) {
    if (sketch->is_julia)
        return before->is_julia && point_distance(sketch->julia, before->julia) == 0;
    return sketch->thickness == before->thickness && system_equal(&sketch->system, &before->system);
}

static bool take_samples(const FramingParams *params, Sample *samples, int count, Error *error) {
    const int ends = params->loop ? 0 : 1;
    for (int i = 0; i < count; i++) {
        Sample *sample = &samples[i];
        sample->frame = i ? (double)i * (params->frames - ends) / (count - ends) : 0;
        if (!cancel_check(error) ||
            !params->sketch_at(params->context, round(sample->frame), &sample->sketch, error))
            return false;
        sample->repeats = i > 0 && repeats(&sample->sketch, &samples[i - 1].sketch);
        if (sample->repeats) {
            system_release(&sample->sketch.system);
            sample->sketch.system = samples[i - 1].sketch.system;
        }
    }
    return true;
}

static bool prepare_samples(Adjuster *adjuster, Sample *samples, int count, Error *error) {
    if (!adjuster_init(adjuster, samples, count, error))
        return false;
    for (int i = 0; i < count; i++) {
        double contraction;
        if (samples[i].repeats) {
            samples[i].system = samples[i - 1].system;
        } else if (!samples[i].sketch.is_julia &&
                   !adjuster_apply(adjuster, &samples[i].sketch, &samples[i].system, &contraction,
                                   error)) {
            if (i > 0)
                error_append(error, " (at frame %.0f)", round(samples[i].frame));
            return false;
        }
    }
    return true;
}

Framing *framing_create(const FramingParams *params, Error *error) {
    const int count = params->frames < SAMPLES_MAX ? params->frames : SAMPLES_MAX;
    Framing *framing = memory_alloc(1, sizeof *framing, error);
    Sample *samples = memory_alloc((size_t)count, sizeof *samples, error);
    const bool ok = framing && samples && take_samples(params, samples, count, error) &&
                    prepare_samples(&framing->adjuster, samples, count, error) &&
                    track_plan(&framing->track, params, samples, count, error);
    for (int i = 0; samples && i < count; i++) {
        if (!samples[i].repeats) {
            system_release(&samples[i].sketch.system);
            system_release(&samples[i].system);
        }
    }
    free(samples);
    if (ok)
        return framing;
    framing_destroy(framing);
    return NULL;
}

void framing_destroy(Framing *framing) {
    if (!framing)
        return;
    adjuster_release(&framing->adjuster);
    track_release(&framing->track);
    free(framing);
}

// Up, to four figures, so that the number shown does serve.
static double round_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 3);
    return ceil(value / unit * (1 - 1e-12)) * unit;
}

static bool settle_disc(const Sketch *sketch, Fractal *fractal, Error *error) {
    Disc *disc = &fractal->disc;
    const double least = sketch->is_julia ? julia_radius(sketch->julia, disc->center)
                                          : disc_radius(&fractal->geometry.system, disc->center);
    if (isnan(sketch->disc.radius))
        disc->radius = fmax(disc->radius, least);
    if (!isfinite(disc->radius * disc->radius))
        return error_at(error, sketch->system_location, "the system is too large to compute with");
    if (disc->radius >= least * (1 - 1e-9))
        return true;
    return error_at(error, sketch->radius_place,
                    "%s the disc of radius %g about (%g, %g)%s; a radius of %g would do, or `auto`",
                    sketch->is_julia ? "orbits can return to" : "the maps do not send",
                    disc->radius, disc->center.x, disc->center.y,
                    sketch->is_julia ? "" : " into itself", round_up(least));
}

static void settle_depth(const Sketch *sketch, View view, Fractal *fractal) {
    const bool automatic = isnan(sketch->precision);
    const double precision =
        automatic ? fmin(view.width / (250 * fractal->disc.radius), 0.1) : sketch->precision;
    fractal->depth = log(precision) / log(fractal->contraction);
    if (automatic && sketch->is_julia)
        fractal->depth *= JULIA_DEPTH_FACTOR;
    fractal->ceiling = fmin(fractal->depth, sketch->passes) + 1;
}

static bool settle_addresses(const Sketch *sketch, Fractal *fractal, Error *error) {
    fractal->label_count = sketch->is_julia ? 2 : 1;
    for (int i = 0; i < sketch->system.map_count; i++)
        if (sketch->system.maps[i].label >= fractal->label_count)
            fractal->label_count = sketch->system.maps[i].label + 1;
    const double bits = log2(fmax(fractal->label_count, 2));
    const int longest = (int)(log2(ADDRESSES_MAX) / bits + 1e-9);
    fractal->address_length = sketch->address_length > 0
                                  ? sketch->address_length
                                  : (int)fmax(log2(ADDRESSES_WANTED) / bits + 1e-9, 1);
    if (fractal->address_length <= longest)
        return true;
    return error_at(
        error, sketch->address_place,
        "an address of %d maps is too long: with %d maps to choose from, the most is %d",
        fractal->address_length, fractal->label_count, longest);
}

bool framing_resolve(const Framing *framing, const Sketch *sketch, double frame, Fractal *fractal,
                     View *view, Error *error) {
    const Pose pose =
        pose_complete((Pose){sketch->view, sketch->disc}, track_pose(&framing->track, frame));
    *view = pose.view;
    *fractal = (Fractal){.field = sketch->kind,
                         .geometry.kind = sketch->is_julia ? GEOMETRY_JULIA : GEOMETRY_IFS,
                         .geometry.julia = sketch->julia,
                         .disc = pose.disc,
                         .contraction = JULIA_CONTRACTION};
    const bool ok =
        (sketch->is_julia || adjuster_apply(&framing->adjuster, sketch, &fractal->geometry.system,
                                            &fractal->contraction, error)) &&
        settle_disc(sketch, fractal, error) && settle_addresses(sketch, fractal, error);
    if (ok)
        settle_depth(sketch, *view, fractal);
    else
        system_release(&fractal->geometry.system);
    return ok;
}

bool framing_check(const Framing *framing, const Sketch *sketch, double frame, Error *error) {
    Fractal fractal;
    View view;
    const bool ok = framing_resolve(framing, sketch, frame, &fractal, &view, error);
    system_release(&fractal.geometry.system);
    return ok;
}

const char *framing_note(const Framing *framing) {
    return framing->adjuster.note[0] ? framing->adjuster.note : NULL;
}
