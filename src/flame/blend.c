#include "flame/blend.h"

#include "base/hsv.h"

// Of the colours themselves, each counts by its alpha.
static Color mix_colors(const Color *colors, const double *shares, int count, Transition way) {
    double rgb[3] = {0}, alpha = 0, clear = 0, hue = 0;
    Hsv sum = {0};
    for (int i = 0; i < count; i++) {
        const Hsv own = hsv_of_color(colors[i]);
        const double weight = shares[i] * colors[i].alpha;
        // A spline takes hues as they are, as flam3's does.
        const bool is_near = way.palette == MIX_HUE_NEAREST && count == 2 && i == 1;
        hue = is_near ? hue + remainder(own.hue - hue, 1) : own.hue;
        sum = (Hsv){sum.hue + shares[i] * hue, sum.saturation + shares[i] * own.saturation,
                    sum.value + weight * own.value};
        rgb[0] += weight * colors[i].red;
        rgb[1] += weight * colors[i].green;
        rgb[2] += weight * colors[i].blue;
        alpha += weight;
        clear += shares[i] - weight;
    }
    const double k = alpha > 0 ? 1 / alpha : 0;
    Color color = color_mix(
        hsv_to_color((Hsv){sum.hue, sum.saturation, k * sum.value}),
        (Color){color_level(k * rgb[0]), color_level(k * rgb[1]), color_level(k * rgb[2]), 1},
        (float)way.rgb_share);
    color.alpha = color_level(1 - clear);
    return color;
}

void palette_blend(const Color *first, const Color *second, double blend, Color *result) {
    for (int i = 0; i < GENOME_COLORS; i++)
        result[i] =
            mix_colors((const Color[]){first[i], second[i]}, (const double[]){1 - blend, blend}, 2,
                       (Transition){.palette = MIX_HUE_NEAREST});
}

static bool blend_colors(const GenomeMix *mix, Genome *result, Error *error) {
    Color colors[BLEND_FLAMES_MAX];
    if (!mix->genomes[0]->palette)
        return true;
    if (!genome_set_palette(result, NULL, error))
        return false;
    for (int entry = 0; entry < GENOME_COLORS; entry++) {
        for (int i = 0; i < mix->count; i++)
            colors[i] = mix->genomes[i]->palette[entry];
        result->palette[entry] =
            result->transition.palette == MIX_SWEEP
                ? colors[entry >= GENOME_COLORS * mix->shares[0]]
                : mix_colors(colors, mix->shares, mix->count, result->transition);
    }
    return true;
}

// It turns the short way. A spline may overshoot, but not to half the least scale.
static Camera blend_cameras(const GenomeMix *mix) {
    Camera sum = {0};
    double turn = mix->genomes[0]->camera.rotate, least = INFINITY;
    for (int i = 0; i < mix->count; i++) {
        const Camera own = mix->genomes[i]->camera;
        const double share = mix->shares[i];
        turn += remainder(own.rotate - turn, 360);
        least = fmin(least, own.scale);
        sum = (Camera){{sum.center.x + share * own.center.x, sum.center.y + share * own.center.y},
                       sum.scale + share * own.scale,
                       sum.zoom + share * own.zoom,
                       sum.rotate + share * turn};
    }
    sum.scale = fmax(sum.scale, least / 2);
    return sum;
}

bool genome_blend(const GenomeMix *mix, Genome *result, Error *error) {
    *result = *mix->genomes[0];
    result->flame = (Flame){0};
    result->palette = NULL;
    result->camera = blend_cameras(mix);
    const Tone *tones[BLEND_FLAMES_MAX];
    for (int i = 0; i < mix->count; i++)
        tones[i] = &mix->genomes[i]->tone;
    tone_blend(tones, mix->shares, mix->count, &result->tone);
    return blend_colors(mix, result, error) && flame_blend(mix, &result->flame, error);
}
