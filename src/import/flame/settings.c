// The attributes of <flame>: its camera, its tone, and its place in an animation.
#include <string.h>

#include "base/memory.h"
#include "import/flame/flame.h"

enum { SIDE_MAX = 1000000, PALETTE_NUMBER_MAX = 1000000, CURVE_NUMBERS_MAX = 64 };
#define ZOOM_MAX 100

// Each filter is drawn as the Gaussian of equal variance. These are their variances at a radius of
// 1, in squared pixels. Those that sharpen have none.
static const struct {
    const char *name;
    double variance;
} FILTERS[] = {{"gaussian", 0.25},    {"hermite", 2.0 / 15}, {"box", 1.0 / 12},
               {"triangle", 1.0 / 6}, {"bell", 0.25},        {"bspline", 1.0 / 3},
               {"mitchell", 1.0 / 9}, {"blackman", 0.07},    {"catrom", 0},
               {"hanning", 0.08},     {"hamming", 0.09},     {"lanczos3", 0},
               {"lanczos2", 0},       {"quadratic", 0.25}};

static double number_of(FlameReader *reader, XmlElement element, const char *name,
                        double fallback) {
    element_setting(element, name, &fallback, 1, &reader->notes);
    return fallback;
}

static void note_unhonoured(FlameReader *reader, XmlElement element) {
    static const char *const in_depth[] = {"cam_pitch", "cam_yaw",         "cam_roll",
                                           "cam_persp", "cam_perspective", "cam_dof"};
    static const char *const curves[] = {"overall_curve", "red_curve", "green_curve", "blue_curve"};
    Error ignored;
    for (int i = 0; i < COUNT_OF(in_depth); i++) {
        double value = 0;
        if (!element_numbers(element, in_depth[i], &value, 1, &ignored) || value != 0)
            reader_note(&reader->notes, element.location, "the 3D camera's %s is ignored",
                        in_depth[i]);
    }
    if (element_text(element, "post_symmetry_type") &&
        !element_says(element, "post_symmetry_type", "NONE"))
        reader_note(&reader->notes, element.location, "post_symmetry_type is ignored");
    for (int i = 0; i < COUNT_OF(curves); i++) {
        const char *text = element_text(element, curves[i]);
        double points[CURVE_NUMBERS_MAX];
        const int count = text ? scan_numbers(scan_start(text, NULL), points, COUNT_OF(points)) : 0;
        for (int k = 0; k + 1 < count; k += 2)
            if (points[k] != points[k + 1])
                reader_note(&reader->notes, element.location, "%s is ignored", curves[i]);
    }
}

// A flame with no `scale` has no camera, and is framed as any system is.
static void read_camera(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    double size[2] = {0, 0}, center[2] = {0, 0};
    element_setting(element, "size", size, 2, &reader->notes);
    element_setting(element, "center", center, 2, &reader->notes);
    if (fmin(size[0], size[1]) >= 1 && fmax(size[0], size[1]) <= SIDE_MAX) {
        entry->width = (int)size[0];
        entry->height = (int)size[1];
    }
    const double scale = number_of(reader, element, "scale", 0) *
                         number_of(reader, element, "cam_zoom", 1) /
                         (entry->width ? entry->width : 100);
    const double zoom = number_of(reader, element, "zoom", 0);
    const bool is_usable = scale > 1e-30 && scale < 1e30 && fabs(zoom) < ZOOM_MAX;
    entry->genome.camera = (Camera){{center[0], 0 - center[1]},
                                    is_usable ? scale : 0,
                                    is_usable ? zoom : 0,
                                    number_of(reader, element, "rotate", 0)};
    if (!is_usable && element_text(element, "scale"))
        reader_note(&reader->notes, element.location,
                    "the camera's scale and zoom show nothing, and are ignored");
}

static double filter_factor(FlameReader *reader, XmlElement element) {
    const char *shape = element_text(element, "filter_shape");
    for (int i = 0; shape && i < COUNT_OF(FILTERS); i++)
        if (strcmp(shape, FILTERS[i].name) == 0)
            return sqrt(FILTERS[i].variance / FILTERS[0].variance);
    if (shape)
        reader_note(&reader->notes, element.location, "filter_shape=\"%.40s\" is ignored", shape);
    return 1;
}

static void read_tone(FlameReader *reader, XmlElement element, Genome *genome) {
    Tone *tone = &genome->tone, given = tone_default();
    given.samples = number_of(reader, element, "quality", given.samples);
    given.supersample = number_of(reader, element, "oversample", given.supersample);
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        tone_set(&given, setting,
                 number_of(reader, element, setting->name, tone_get(&given, setting)));
    // flam3 takes more samples as it zooms, and measures density in units of the plane.
    given.samples *= exp2(2 * genome->camera.zoom);
    given.filter *= filter_factor(reader, element);
    given.reference = genome->camera.scale > 0 ? 1 : NAN;
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        tone_set(tone, setting, tone_get(&given, setting));

    double rgb[3] = {0, 0, 0};
    element_setting(element, "background", rgb, 3, &reader->notes);
    genome->background = (Color){color_level(rgb[0]), color_level(rgb[1]), color_level(rgb[2]), 1};
    genome->blends_palette = element_says(element, "palette_mode", "linear");
}

static void read_animation(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    entry->time = number_of(reader, element, "time", NAN);
    entry->is_smooth = element_says(element, "interpolation", "smooth");
    entry->open_frames = number_of(reader, element, "temporal_samples", 1000) > 1
                             ? number_of(reader, element, "temporal_filter_width", 1)
                             : 0;
    entry->genome.blends_linearly = element_says(element, "interpolation_type", "linear") ||
                                    element_says(element, "interpolation_space", "linear");
    entry->genome.palette_mix = element_says(element, "palette_interpolation", "rgb") ? MIX_RGB
                                : element_says(element, "palette_interpolation", "hsv")
                                    ? MIX_HUE_STRAIGHT
                                    : MIX_HUE_NEAREST;
}

void flame_read_settings(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    note_unhonoured(reader, element);
    read_camera(reader, element, entry);
    read_tone(reader, element, &entry->genome);
    read_animation(reader, element, entry);
    const double number = number_of(reader, element, "palette", -1);
    entry->palette_number = number >= 0 ? (int)fmin(number, PALETTE_NUMBER_MAX) : -1;
    entry->hue = number_of(reader, element, "hue", 0);
}
