#include "color/tone_map.h"

#include "color/palette.h"

// In view widths: where the glow of a distance field starts to fall as a logarithm, and ends.
static const double GLOW_CORE = 0.0004, GLOW_REACH = 0.6;

// Keeps the attractor's ramp clear of the rounding in a field that has reached its ceiling.
static const double SLACK = 0.02;
// Floats round more coarsely than that above this ceiling, so the ramp widens in proportion.
static const double SLACK_CEILING = 1e5;

static Ramp ramp_between(double zero, double one) {
    return (Ramp){1 / (one - zero), zero / (zero - one)};
}

bool tone_is_logarithmic(const Fractal *fractal) {
    return fractal->geometry.kind == GEOMETRY_JULIA || fractal->field == FIELD_DISTANCE;
}

static ToneMap distance_tone(const LayerState *state, double line) {
    // Ending short of 1 leaves the end of the palette to the attractor, whose edge stays crisp.
    const double far = log2(1 + GLOW_REACH / GLOW_CORE);
    const Ramp glow = ramp_between(far, -far / 7);
    return (ToneMap){.gain = 1 / (GLOW_CORE * state->view.width),
                     .value = glow,
                     .nearness = glow,
                     .attractor = ramp_between(line, 0),
                     .high = far,
                     .classic_end = 1};
}

// The escape time of a point about one view width from the attractor. It rises with `depth` in a
// zoom, so that a self-similar zoom comes back to the same colours.
static double far_level(const LayerState *state) {
    const Fractal *fractal = &state->fractal;
    const double step = -log(fractal->contraction);
    const double far = log(fractal->disc.radius / state->view.width) / step;
    return fmax(0, fmin(far, fractal->depth - log(SCENE_AUTO_DETAIL) / step));
}

ToneMap tone_map_of_frame(const LayerState *state, double line) {
    const Fractal *fractal = &state->fractal;
    if (fractal->field == FIELD_DISTANCE)
        return distance_tone(state, line);
    const double top = fractal->depth + 1;
    const double last =
        fmax(fractal->field == FIELD_LEVELS ? ceil(fractal->ceiling) : fractal->ceiling, 1);
    const double step = fmax(fractal->ceiling / SLACK_CEILING, 1);
    ToneMap tone = {
        .gain = 1,
        .attractor = ramp_between(fractal->ceiling - 0.5 * step, fractal->ceiling - SLACK * step),
        .classic_end = 1};
    if (fractal->geometry.kind == GEOMETRY_JULIA) {
        tone.gain = 0.5;
        tone.value = tone.nearness = ramp_between(0, log2(1 + tone.gain * top));
        tone.high = log2(1 + tone.gain * last);
    } else {
        tone.value = tone.nearness = ramp_between(far_level(state), top);
        tone.high = last;
        tone.low = fmax(fmin(floor(far_level(state)), last - 2), 0);
    }
    if (fractal->field == FIELD_INDEX) {
        if (fractal->lag > 0)
            tone.nearness =
                ramp_between((1 - fractal->lag) * far_level(state), (1 - fractal->lag) * top);
        tone.value = ramp_between(-0.5, pow(fractal->label_count, fractal->address_length) - 0.5);
    } else if (palette_is_classic(&state->look.palette) && fractal->geometry.kind == GEOMETRY_IFS) {
        const double end = fractal->field == FIELD_LEVELS ? ceil(top) : top;
        tone.value = ramp_between(0, end);
        tone.low = 0;
        tone.classic_end = end / fmax(fractal->depth, 1e-3);
    }
    return tone;
}
