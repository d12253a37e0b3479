// The colour curves of Fractorium and Apophysis 7X.
#include <stdio.h>

#include "base/memory.h"
#include "import/flame/settings.h"

// `curves` has four control points for each curve, each with x, y and a weight. So many points of a
// spline stand for one.
enum { BEZIER_NUMBERS = 12, BEZIER_POINTS = 17 };

static void read_spline(FlameReader *reader, XmlElement element, const char *name,
                        ColorCurve *curve) {
    double numbers[2 * COLOR_CURVE_POINTS_MAX];
    const int count =
        scan_numbers(scan_start(element_text(element, name), NULL), numbers, COUNT_OF(numbers));
    *curve = (ColorCurve){0};
    if (count < 0 || count % 2 || count == 2)
        reader_note(&reader->notes, element.location,
                    "%s is not from 2 to %d pairs of numbers, and is ignored", name,
                    COLOR_CURVE_POINTS_MAX);
    for (int i = 0; count % 2 == 0 && i < count; i += 2)
        color_curve_add(curve, numbers[i], numbers[i + 1]);
}

// Apophysis takes a level for the parameter of a rational Bezier curve, so x plays no part.
static double bezier_at(const double *points, double t) {
    const double s = 1 - t, basis[] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
    double sum = 0, weight = 0;
    for (int i = 0; i < 4; i++, points += 3) {
        sum += basis[i] * points[2] * points[1];
        weight += basis[i] * points[2];
    }
    return weight != 0 ? sum / weight : t;
}

// Once any point is off the diagonal all four curves apply, though an untouched one is then an S.
static void read_beziers(FlameReader *reader, XmlElement element, ColorCurves *curves) {
    const char *text = element_text(element, "curves");
    double numbers[COLOR_CURVES * BEZIER_NUMBERS];
    if (!text || !*text)
        return;
    if (scan_numbers(scan_start(text, NULL), numbers, COUNT_OF(numbers)) != COUNT_OF(numbers)) {
        reader_note(&reader->notes, element.location, "curves is not %d numbers, and is ignored",
                    COUNT_OF(numbers));
        return;
    }
    bool is_set = false;
    for (int i = 0; i < COUNT_OF(numbers); i += 3)
        is_set |= numbers[i] != numbers[i + 1];
    const double *points = numbers;
    for (int i = 0; is_set && i < COLOR_CURVES; i++, points += BEZIER_NUMBERS) {
        for (int k = 0; k < BEZIER_POINTS; k++) {
            const double t = k / (BEZIER_POINTS - 1.0);
            color_curve_add(&curves->curves[i], t, bezier_at(points, t));
        }
    }
    curves->sparing = is_set && reader->writer != WRITER_FRACTORIUM;
}

// Fractorium writes `curves` beside its own, for Apophysis to read.
void flame_read_curves(FlameReader *reader, XmlElement element, ColorCurves *curves) {
    bool has_splines = false;
    for (int i = 0; i < COLOR_CURVES; i++) {
        char name[16];
        snprintf(name, sizeof name, "%s_curve", COLOR_CURVE_NAMES[i]);
        if (element_text(element, name)) {
            read_spline(reader, element, name, &curves->curves[i]);
            has_splines = true;
        }
    }
    if (!has_splines)
        read_beziers(reader, element, curves);
}
