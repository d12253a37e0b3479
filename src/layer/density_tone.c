#include "layer/density_tone.h"

#include <stdio.h>

#define TONE_LEVELS 2048 // entries in the table of the curves

static bool fill_levels(Gpu *gpu, const ColorCurves *curves, Target *levels, Error *error) {
    if (!target_reserve_small(gpu, levels, GL_RGBA32F, TONE_LEVELS, 1, error))
        return false;
    float table[TONE_LEVELS][4] = {{0}};
    for (int i = 0; i < TONE_LEVELS; i++) {
        const double level = color_curve_at(&curves->curves[0], i / (TONE_LEVELS - 1.0));
        for (int channel = 0; channel < 3; channel++)
            table[i][channel] = (float)color_curve_at(&curves->curves[1 + channel], level);
    }
    target_upload(levels, GL_RGBA, GL_FLOAT, table);
    return gpu_check(gpu, "loading colour curves", error);
}

static void set_color(GLuint program, const char *name, Color color) {
    program_set_vec4(program, name, color.red, color.green, color.blue, color.alpha);
}

// flam3 brightens by 268/256, and shows 256 levels in 255.
static void set_curve(GLuint program, const Tone *tone) {
    const double level = tone->brightness * tone->contrast * 268 / 256;
    const double color = level * TONE_WHITE_LEVEL / tone->white_level;
    const double threshold = tone->gamma_threshold;
    program_set_vec4(program, "tone_gain", color * tone->balancing_red,
                     color * tone->balancing_green, color * tone->balancing_blue, level);
    program_set_vec4(program, "tone_curve", 1 / tone->gamma, threshold,
                     threshold > 0 ? fmin(pow(threshold, 1 / tone->gamma - 1), 1e30) : 0, 0);
    program_set_vec2(program, "tone_color", tone->vibrancy, tone->highlight_power);
}

static void set_corners(GLuint program, const Backdrop *backdrop, const ToneInput *input) {
    static const char *const names[] = {"tone_corners[0]", "tone_corners[1]", "tone_corners[2]",
                                        "tone_corners[3]"};
    for (int i = 0; i < BACKDROP_MIDDLE; i++)
        set_color(program, names[i], backdrop->colors[i]);
    const double across = 1 / fmax(input->width - 1, 1), down = 1 / fmax(input->height - 1, 1);
    program_set_vec4(program, "tone_place", input->downscale * across, input->downscale * down,
                     input->tile.column * across, input->tile.row * down);
}

GLuint density_tone_use(Gpu *gpu, const Tone *tone, const ToneInput *input, Target *levels,
                        ProgramParams params, Error *error) {
    const bool has_curves = color_curves_matter(&tone->curves);
    const bool has_gradient = !backdrop_is_flat(&tone->backdrop);
    char defines[240];
    snprintf(defines, sizeof defines, "%s TONE%s%s%s%s", params.defines,
             tone->vibrancy == 1 ? "" : " TONE_MUTED",
             tone->saturation == 1 ? "" : " TONE_SATURATION", has_gradient ? " TONE_GRADIENT" : "",
             has_curves ? " TONE_CURVES" SHADER_CONSTANT(TONE_LEVELS) : "");
    params.defines = defines;
    if (has_curves && !fill_levels(gpu, &tone->curves, levels, error))
        return 0;
    const GLuint program = program_use(gpu, &params, error);
    if (!program)
        return 0;
    program_set_texture(program, "tone_source", 0, input->light->texture);
    program_set_int(program, "tone_margin", input->margin);
    set_curve(program, tone);
    set_color(program, "tone_background", tone->backdrop.colors[BACKDROP_MIDDLE]);
    program_set_float(program, "tone_saturation", tone->saturation - 1);
    if (has_gradient)
        set_corners(program, &tone->backdrop, input);
    if (has_curves) {
        program_set_texture(program, "tone_levels", 1, levels->texture);
        program_set_float(program, "tone_sparing", tone->curves.sparing);
    }
    return program;
}
