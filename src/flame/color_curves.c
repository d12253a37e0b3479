#include "flame/color_curves.h"

#include <string.h>

#include "base/color.h"

// Points that are closer than this in x count as one.
#define GAP_LEAST 1e-4

const char *const COLOR_CURVE_NAMES[] = {"overall", "red", "green", "blue"};

void color_curve_add(ColorCurve *curve, double x, double y) {
    const float level = color_level(x);
    int at = 0;
    while (at < curve->count && curve->x[at] < level - GAP_LEAST)
        at++;
    if (curve->count == COLOR_CURVE_POINTS_MAX ||
        (at < curve->count && curve->x[at] < level + GAP_LEAST))
        return;
    const size_t later = (size_t)(curve->count++ - at) * sizeof(float);
    memmove(curve->x + at + 1, curve->x + at, later);
    memmove(curve->y + at + 1, curve->y + at, later);
    curve->x[at] = level;
    curve->y[at] = color_level(y);
}

static double slope_after(const ColorCurve *curve, int i) {
    return ((double)curve->y[i + 1] - curve->y[i]) / (curve->x[i + 1] - curve->x[i]);
}

// The second derivative at a point depends on its two neighbours alone.
static double bend_at(const ColorCurve *curve, int i) {
    if (i == 0 || i == curve->count - 1)
        return 0;
    return 3 * (slope_after(curve, i) - slope_after(curve, i - 1)) /
           (curve->x[i + 1] - curve->x[i - 1]);
}

double color_curve_at(const ColorCurve *curve, double x) {
    if (curve->count < 2)
        return x;
    int i = 0;
    while (i + 2 < curve->count && x > curve->x[i + 1])
        i++;
    const double width = curve->x[i + 1] - curve->x[i];
    const double k = fmin(fmax((x - curve->x[i]) / width, 0), 1);
    const double bend = (2 - k) * bend_at(curve, i) + (1 + k) * bend_at(curve, i + 1);
    return color_level(curve->y[i] +
                       k * width * (slope_after(curve, i) - (1 - k) * width * bend / 6));
}

static bool curve_matters(const ColorCurve *curve) {
    return curve->count > 1 &&
           (curve->x[0] > 0 || curve->x[curve->count - 1] < 1 ||
            memcmp(curve->x, curve->y, (size_t)curve->count * sizeof(float)) != 0);
}

bool color_curves_matter(const ColorCurves *curves) {
    for (int i = 0; i < COLOR_CURVES; i++)
        if (curve_matters(&curves->curves[i]))
            return true;
    return false;
}

void color_curves_add_share(ColorCurves *sum, const ColorCurves *part, double share) {
    sum->sparing += share * part->sparing;
    for (int i = 0; i < COLOR_CURVES; i++) {
        ColorCurve *curve = &sum->curves[i];
        if (!curve_matters(&part->curves[i]))
            continue;
        for (int k = 0; k < COLOR_CURVE_POINTS_MAX; k++) {
            const float x = curve->x[k] = (float)k / (COLOR_CURVE_POINTS_MAX - 1);
            curve->y[k] = (float)((curve->count ? curve->y[k] : x) +
                                  share * (color_curve_at(&part->curves[i], x) - x));
        }
        curve->count = COLOR_CURVE_POINTS_MAX;
    }
}
