// The attributes of <flame> that say how its density becomes a picture, as each writer means them.
#include <string.h>

#include "base/memory.h"
#include "import/flame/settings.h"

// Apophysis cuts its Gaussian filter off at so many radii.
#define APOPHYSIS_SUPPORT 1.8

static void read_number(FlameReader *reader, XmlElement element, const char *name,
                        const ToneSetting *setting, Tone *tone) {
    const double value = setting_number(reader, element, name, NAN);
    if (isnan(value))
        return;
    tone_set(tone, setting, value);
    if (tone_get(tone, setting) != value)
        setting_note_limit(reader, element, name, tone_get(tone, setting));
}

static void read_numbers(FlameReader *reader, XmlElement element, Tone *tone) {
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++) {
        if (setting->offset == offsetof(Tone, samples))
            read_number(reader, element, "quality", setting, tone);
        if (setting->offset == offsetof(Tone, supersample))
            read_number(reader, element, "oversample", setting, tone);
        read_number(reader, element, setting->name, setting, tone);
    }
}

// flam3 numbers its filters in one order and lists their formulas in another. So for each of these
// names it draws the second.
static int as_flam3_draws(int shape) {
    static const char *const drawn[][2] = {{"lanczos3", "mitchell"}, {"lanczos2", "blackman"},
                                           {"mitchell", "catrom"},   {"blackman", "hanning"},
                                           {"catrom", "hamming"},    {"hamming", "lanczos3"},
                                           {"hanning", "lanczos2"}};
    for (int i = 0; i < COUNT_OF(drawn); i++)
        if (shape == filter_shape_find(drawn[i][0]))
            return filter_shape_find(drawn[i][1]);
    return shape;
}

// Returns the shape. JWildfire's adaptive filter is named for the two that it chooses between.
static int read_filter_shape(FlameReader *reader, XmlElement element, Tone *tone) {
    const char *name = element_text(element, "filter_kernel") ? "filter_kernel" : "filter_shape";
    const char *text = element_says(element, name, "MITCHELL_SINEPOW")
                           ? "mitchell_smooth"
                           : element_text(element, name);
    int shape = text ? filter_shape_find(text) : FILTER_GAUSSIAN;
    if (shape < 0) {
        reader_note(&reader->notes, element.location, "%s=\"%.40s\" is ignored", name, text);
        shape = FILTER_GAUSSIAN;
    }
    if (reader->writer == WRITER_FLAM3)
        shape = as_flam3_draws(shape);
    tone_set_filter_shape(tone, shape);
    return shape;
}

// Apophysis and JWildfire round a filter's width down to whole cells.
static void round_filter(Tone *tone, double support) {
    const double cells = 2 * support * round(tone->supersample);
    tone->filter = floor(cells * tone->filter) / cells;
}

// Its level is 2 log10 where flam3's is 268/256 ln. Its oversampling multiplies the samples, and
// acts as a contrast too.
static void follow_jwildfire(XmlElement element, int shape, Tone *tone) {
    tone->brightness *= 2 / M_LN10 * 256 / 268;
    tone->contrast *= round(tone->supersample);
    tone->samples *= round(tone->supersample);
    tone->vibrancy = fmin(tone->vibrancy, 1);
    if (!element_text(element, "estimator_radius"))
        tone->estimator_radius = 0;
    round_filter(tone, filter_shape_support(shape));
}

// Fractorium's logscale_k2, unless it is 0, multiplies a cell's count within the logarithm.
static double reference_of(FlameReader *reader, XmlElement element, const FlameEntry *entry) {
    const Genome *genome = &entry->genome;
    const double factor = setting_number(reader, element, "logscale_k2", 0);
    if (genome->camera.scale == 0)
        return NAN;
    if (factor <= 0 || entry->width == 0)
        return 1;
    const double area = pow(camera_view(genome->camera).width, 2) * entry->height / entry->width;
    return pow(genome->tone.supersample, 2) / (area * genome->tone.samples * factor);
}

static Color read_color(FlameReader *reader, XmlElement element, const char *name) {
    double rgb[3] = {0, 0, 0};
    element_setting(element, name, rgb, 3, &reader->notes);
    if (fmin(fmin(rgb[0], rgb[1]), rgb[2]) < 0 || fmax(fmax(rgb[0], rgb[1]), rgb[2]) > 1)
        reader_note(&reader->notes, element.location, "%s=\"%.40s\" is held to levels from 0 to 1",
                    name, element_text(element, name));
    return (Color){color_level(rgb[0]), color_level(rgb[1]), color_level(rgb[2]), 1};
}

static Backdrop read_backdrop(FlameReader *reader, XmlElement element) {
    static const char *const names[] = {"background_ul", "background_ur", "background_ll",
                                        "background_lr", "background_cc"};
    const char *type = element_text(element, "background_type");
    if (type ? strcmp(type, "SINGLE_COLOR") == 0 : element_text(element, "background") != NULL)
        return backdrop_flat(read_color(reader, element, "background"));
    Backdrop backdrop;
    for (int i = 0; i < BACKDROP_COLORS; i++)
        backdrop.colors[i] = read_color(reader, element, names[i]);
    if (element_says(element, "background_type", "GRADIENT_2X2") ||
        !element_text(element, names[BACKDROP_MIDDLE]))
        backdrop_even_out(&backdrop);
    return backdrop;
}

void flame_read_tone(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    Tone *tone = &entry->genome.tone;
    read_numbers(reader, element, tone);
    const int shape = read_filter_shape(reader, element, tone);
    if (reader->writer == WRITER_JWILDFIRE)
        follow_jwildfire(element, shape, tone);
    if (reader->writer == WRITER_APOPHYSIS)
        round_filter(tone, APOPHYSIS_SUPPORT);
    if (element_says(element, "enable_de", "0"))
        tone->estimator_radius = 0;
    // flam3 takes more samples as it zooms, and measures density in units of the plane.
    tone->samples *= exp2(2 * entry->genome.camera.zoom);
    tone->reference = reference_of(reader, element, entry);
    if (tone->samples > TONE_SAMPLES_MAX)
        reader_note(&reader->notes, element.location,
                    "the flame asks for %.3g samples a pixel, and gets %.0f", tone->samples,
                    TONE_SAMPLES_MAX);
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        tone_set(tone, setting, tone_get(tone, setting));
    tone->backdrop = read_backdrop(reader, element);
    flame_read_curves(reader, element, &tone->curves);
}
