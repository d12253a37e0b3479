// The attributes of <flame> and <layer> that would change the picture, but are not drawn.
#include <libavutil/avstring.h>
#include <string.h>

#include "base/memory.h"
#include "import/flame/settings.h"

// From `least` to `most`, each does nothing that shows.
static const struct {
    const char *name;
    double least, most;
} NUMBERS[] = {
    {"cam_pitch", 0, 0},
    {"cam_roll", 0, 0},
    // flam3, and Fractorium.
    {"passes", 0, 1},
    {"fuse", 10, INFINITY},
    {"sub_batch_size", 100, INFINITY},
    {"rand_range", 1, 1},
    // JWildfire.
    {"antialias_radius", 0, 1},
    {"fg_opacity", 1, 1},
    {"low_density_brightness", 0, 0.25},
    {"motion_blur_length", 0, 0},
    {"post_blur_radius", 0, 0},
    {"post_noise_filter", 0, 0},
    {"post_optix_denoiser", 0, 0},
    {"sld_render_enabled", 0, 0},
    // Its layers.
    {"weight", 1, 1},
    {"density", 1, 1},
};

// Each does nothing while it is empty, or one of these words.
static const char *const WORDS[][2] = {
    {"ai_post_denoiser", "NONE"},
    {"background_image", ""},
    {"filter_type", "GLOBAL_SHARPENING,GLOBAL_SMOOTHING"},
    {"gradient_map", ""},
    {"mixer_mode", "OFF"},
    {"post_symmetry_type", "NONE"},
    {"shading_shading", "FLAT"},
    {"stereo3d_mode", "NONE"},
};

// These act on points that lie off the camera's plane, and the second set puts them there.
static const char *const IN_DEPTH[] = {"cam_persp", "cam_perspective", "cam_dof", "cam_zdimish"};
static const char *const OFF_PLANE[] = {"cam_pitch", "cam_roll",     "cam_zpos",
                                        "cam_pos_z", "cam_zdimdist", "new_dof"};

// The names stand between commas. When there is no more room, the last is "more".
static void ignore(FlameReader *reader, const char *name) {
    char *list = reader->ignored;
    if (av_match_name(name, list) || av_match_name("more", list))
        return;
    const bool fits = strlen(list) + strlen(name) + sizeof ",,more" <= sizeof reader->ignored;
    av_strlcatf(list, sizeof reader->ignored, "%s%s", *list ? "," : "", fits ? name : "more");
}

static bool lies_outside(XmlElement element, const char *name, double least, double most) {
    Error fault;
    double value = least;
    return !element_numbers(element, name, &value, 1, &fault) || value < least || value > most;
}

// JWildfire can animate nearly any number by a curve. Others, of its palette editor and its channel
// mixer, are stored in the same way.
static bool is_motion_curve(const char *name, const char *value) {
    return strstr(name, "Curve_enabled") && strcmp(value, "true") == 0 &&
           !av_strstart(name, "grad", NULL) && !av_strstart(name, "mixer", NULL);
}

void flame_find_ignored(FlameReader *reader, XmlElement element) {
    for (int i = 0; i < COUNT_OF(NUMBERS); i++)
        if (lies_outside(element, NUMBERS[i].name, NUMBERS[i].least, NUMBERS[i].most))
            ignore(reader, NUMBERS[i].name);
    for (int i = 0; i < COUNT_OF(WORDS); i++) {
        const char *text = element_text(element, WORDS[i][0]);
        if (text && *text && !av_match_name(text, WORDS[i][1]))
            ignore(reader, WORDS[i][0]);
    }
    for (const char **at = element.attributes; *at; at += 2)
        if (is_motion_curve(at[0], at[1]))
            ignore(reader, at[0]);
    for (int i = 0; i < COUNT_OF(OFF_PLANE); i++)
        reader->is_off_plane |= lies_outside(element, OFF_PLANE[i], 0, 0);
    for (int i = 0; i < COUNT_OF(IN_DEPTH); i++)
        reader->depth_settings |= (unsigned)lies_outside(element, IN_DEPTH[i], 0, 0) << i;
}

void flame_note_ignored(FlameReader *reader) {
    for (int i = 0; (reader->is_off_plane || reader->gives_depth) && i < COUNT_OF(IN_DEPTH); i++)
        if (reader->depth_settings >> i & 1)
            ignore(reader, IN_DEPTH[i]);
    const char *list = reader->ignored, *last = strrchr(list, ',');
    char text[2 * sizeof reader->ignored] = "";
    for (const char *at = list; *at; at++)
        if (*at == ',')
            av_strlcat(text, at == last ? " and " : ", ", sizeof text);
        else
            av_strlcatf(text, sizeof text, "%c", *at);
    if (*list)
        reader_note(&reader->notes, reader->location, "%s %s ignored", text, last ? "are" : "is");
}
