// The attributes of an element.
#include <fnmatch.h>
#include <string.h>

#include "base/memory.h"
#include "import/flame/flame.h"

enum { SETTING_NUMBERS_MAX = 3 };

// Patterns for the attributes that do not count in a flame that is read `as_flam3`.
static const char *const UNCOMMON[] = {"angle",
                                       "background_*",
                                       "balancing_*",
                                       "cam_pos_?",
                                       "cam_yaw",
                                       "color_type",
                                       "contrast",
                                       "curves",
                                       "overall_curve",
                                       "red_curve",
                                       "green_curve",
                                       "blue_curve",
                                       "enable_de",
                                       "filter_kernel",
                                       "hsv_rgb_palette_blend",
                                       "logscale_k2",
                                       "saturation",
                                       "smooth_gradient",
                                       "temporal_filter_exp",
                                       "temporal_filter_type",
                                       "white_level"};

static bool is_uncommon(const char *name) {
    for (int i = 0; i < COUNT_OF(UNCOMMON); i++)
        if (fnmatch(UNCOMMON[i], name, 0) == 0)
            return true;
    return false;
}

const char *element_text(XmlElement element, const char *name) {
    for (const char **at = element.attributes; *at; at += 2)
        if (strcmp(*at, name) == 0)
            return element.as_flam3 && is_uncommon(name) ? NULL : at[1];
    return NULL;
}

bool element_says(XmlElement element, const char *name, const char *value) {
    const char *text = element_text(element, name);
    return text && strcmp(text, value) == 0;
}

bool element_numbers(XmlElement element, const char *name, double *values, int count,
                     Error *error) {
    const char *text = element_text(element, name);
    if (!text || scan_numbers(scan_start(text, NULL), values, count) == count)
        return true;
    return error_at(error, element.location, "%s=\"%.80s\" must be %d finite number%s%s", name,
                    text, count, count == 1 ? "" : "s",
                    strchr(text, ',') ? ", with a decimal point and no comma" : "");
}

// Old flames give an xform two colours, of which only the first counts.
void element_setting(XmlElement element, const char *name, double *values, int count,
                     Error *notes) {
    const char *text = element_text(element, name);
    double read[SETTING_NUMBERS_MAX + 1];
    if (text && scan_numbers(scan_start(text, NULL), read, count + 1) >= count)
        memcpy(values, read, (size_t)count * sizeof *values);
    else if (text)
        reader_note(notes, element.location, "%s=\"%.40s\" is not %s, and is ignored", name, text,
                    count == 1   ? "a number"
                    : count == 2 ? "two numbers"
                                 : "three numbers");
}
