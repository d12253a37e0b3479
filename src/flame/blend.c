#include "flame/blend.h"

#include "base/hsv.h"

static Color mix_rgb(const GenomeMix *mix, const Color *colors) {
    double sums[3] = {0};
    for (int i = 0; i < mix->count; i++) {
        sums[0] += mix->shares[i] * colors[i].red;
        sums[1] += mix->shares[i] * colors[i].green;
        sums[2] += mix->shares[i] * colors[i].blue;
    }
    return (Color){color_level(sums[0]), color_level(sums[1]), color_level(sums[2]), 1};
}

static Color mix_hsv(const GenomeMix *mix, const Color *colors) {
    Hsv sum = {0}, last = {0};
    for (int i = 0; i < mix->count; i++) {
        Hsv own = hsv_of_color(colors[i]);
        if (i > 0 && mix_leader(mix)->palette_mix == MIX_HUE_NEAREST)
            own.hue = last.hue + remainder(own.hue - last.hue, 1);
        sum.hue += mix->shares[i] * own.hue;
        sum.saturation += mix->shares[i] * own.saturation;
        sum.value += mix->shares[i] * own.value;
        last = own;
    }
    return hsv_to_color((Hsv){sum.hue, color_level(sum.saturation), color_level(sum.value)});
}

static bool blend_colors(const GenomeMix *mix, Genome *result, Error *error) {
    Color colors[BLEND_FLAMES_MAX];
    if (!mix_leader(mix)->palette)
        return true;
    if (!genome_set_palette(result, NULL, error))
        return false;
    for (int entry = 0; entry < GENOME_COLORS; entry++) {
        for (int i = 0; i < mix->count; i++)
            colors[i] = mix->genomes[i]->palette[entry];
        result->palette[entry] = (result->palette_mix == MIX_RGB ? mix_rgb : mix_hsv)(mix, colors);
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
    *result = *mix_leader(mix);
    result->flame = (Flame){0};
    result->palette = NULL;
    result->camera = blend_cameras(mix);
    const Tone *tones[BLEND_FLAMES_MAX];
    for (int i = 0; i < mix->count; i++)
        tones[i] = &mix->genomes[i]->tone;
    tone_blend(tones, mix->shares, mix->count, &result->tone);
    return blend_colors(mix, result, error) && flame_blend(mix, &result->flame, error);
}
