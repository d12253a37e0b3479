// GIMP's .ggr: segments that tile 0 to 1, each with its own way of blending two colours.
#include "import/gradient.h"

#include <math.h>

#include "base/hsv.h"
#include "base/memory.h"
#include "ifs/affine.h"
#include "import/scan.h"

enum { SAMPLES = 4097 };
enum { BLEND_LINEAR, BLEND_CURVED, BLEND_SINE, BLEND_SPHERE_UP, BLEND_SPHERE_DOWN, BLEND_STEP };
enum { COLORING_RGB, COLORING_HUE_UP, COLORING_HUE_DOWN };
enum { END_FIXED, END_FOREGROUND, END_CLEAR_FOREGROUND, END_BACKGROUND, END_CLEAR_BACKGROUND };

#define TILING_SLACK 1e-5 // files hold six decimals
#define TINY 1e-10

typedef struct {
    double left, middle, right;
    Color from, to;
    int blend, coloring;
} GgrSegment;

static double blend_factor(const GgrSegment *segment, double position) {
    const double width = segment->right - segment->left;
    const double t = width < TINY ? 0.5 : color_level((position - segment->left) / width);
    const double m = width < TINY ? 0.5 : (segment->middle - segment->left) / width;
    const double middle = fmin(fmax(m, TINY), 1 - TINY);
    const double linear = t <= middle ? t / middle / 2 : 0.5 + (t - middle) / (1 - middle) / 2;
    switch (segment->blend) {
    case BLEND_CURVED:
        return pow(t, log(0.5) / log(middle));
    case BLEND_SINE:
        return (1 - cos(M_PI * linear)) / 2;
    case BLEND_SPHERE_UP:
        return sqrt(fmax(1 - (1 - linear) * (1 - linear), 0));
    case BLEND_SPHERE_DOWN:
        return 1 - sqrt(fmax(1 - linear * linear, 0));
    case BLEND_STEP:
        return t >= m;
    default:
        return linear;
    }
}

static Color color_at(const GgrSegment *segment, double position) {
    const double k = blend_factor(segment, position);
    const Color a = segment->from, b = segment->to;
    const float alpha = color_level(lerp(a.alpha, b.alpha, k));
    if (segment->coloring == COLORING_RGB)
        return (Color){color_level(lerp(a.red, b.red, k)), color_level(lerp(a.green, b.green, k)),
                       color_level(lerp(a.blue, b.blue, k)), alpha};
    const Hsv from = hsv_of_color(a), to = hsv_of_color(b);
    const double hue = segment->coloring == COLORING_HUE_UP ? to.hue + (to.hue <= from.hue)
                                                            : to.hue - (to.hue >= from.hue);
    const Hsv c = {lerp(from.hue, hue, k), lerp(from.saturation, to.saturation, k),
                   lerp(from.value, to.value, k)};
    Color color = hsv_to_color(c);
    color.alpha = alpha;
    return color;
}

// GIMP starts with a black foreground and a white background.
static Color end_color(const double *rgba, int type) {
    if (type == END_FIXED)
        return (Color){color_level(rgba[0]), color_level(rgba[1]), color_level(rgba[2]),
                       color_level(rgba[3])};
    const float grey = type >= END_BACKGROUND;
    return (Color){grey, grey, grey, type == END_FOREGROUND || type == END_BACKGROUND};
}

static bool read_segment(Scan line, double start, GgrSegment *segment, Error *error) {
    static const struct {
        const char *name;
        int last;
    } codes[] = {{"blend", BLEND_STEP},
                 {"colouring", COLORING_HUE_DOWN},
                 {"left end type", END_CLEAR_BACKGROUND},
                 {"right end type", END_CLEAR_BACKGROUND}};
    double n[15] = {0};
    const int count = scan_numbers(line, n, COUNT_OF(n));
    if (count != 13 && count != 15)
        return error_at(error, line.location,
                        "a segment must be 13 or 15 numbers, with decimal points: '%.*s'",
                        scan_quoted_length(line), line.at);
    for (int i = 0; i < COUNT_OF(codes); i++)
        if (n[11 + i] < 0 || n[11 + i] > codes[i].last || n[11 + i] != floor(n[11 + i]))
            return error_at(error, line.location,
                            "the %s is %g, but must be a whole number, 0 to %d", codes[i].name,
                            n[11 + i], codes[i].last);
    if (fabs(n[0] - start) > TILING_SLACK)
        return error_at(error, line.location, "the segment starts at %g, but must start at %g",
                        n[0], start);
    if (n[1] < n[0] - TILING_SLACK || n[2] < n[1] - TILING_SLACK || n[2] > 1 + TILING_SLACK)
        return error_at(error, line.location,
                        "the positions %g, %g and %g must be in rising order, up to 1", n[0], n[1],
                        n[2]);
    *segment = (GgrSegment){
        n[0],       n[1],      n[2], end_color(&n[3], (int)n[13]), end_color(&n[7], (int)n[14]),
        (int)n[11], (int)n[12]};
    return true;
}

static Scan next_line(Scan *text) {
    scan_skip(text, SCAN_SPACE);
    return scan_line(text);
}

static bool read_header(Scan *text, int *count, Error *error) {
    Scan line = next_line(text);
    if (!scan_accept(&line, "GIMP Gradient"))
        return error_at(error, line.location,
                        "this is not a GIMP gradient: it must start with 'GIMP Gradient'");
    line = next_line(text);
    if (scan_accept(&line, "Name:"))
        line = next_line(text);
    double number;
    if (scan_numbers(line, &number, 1) != 1 || number < 1 || number > 1e9 ||
        number != floor(number))
        return error_at(error, line.location, "'%.*s' is not a count of segments",
                        scan_quoted_length(line), line.at);
    *count = (int)number;
    return true;
}

static bool sample_segments(Scan text, int count, Color *colors, Error *error) {
    GgrSegment segment = {0};
    Scan line = text;
    for (int i = 0, sample = 0; i < count; i++) {
        line = next_line(&text);
        if (scan_done(&line))
            return error_at(error, line.location, "the file ends after %d of its %d segments", i,
                            count);
        if (!read_segment(line, segment.right, &segment, error))
            return false;
        const double end = i == count - 1 ? SAMPLES : segment.right * (SAMPLES - 1);
        for (; sample < SAMPLES && sample < end; sample++)
            colors[sample] = color_at(&segment, (double)sample / (SAMPLES - 1));
    }
    if (segment.right < 1 - TILING_SLACK)
        return error_at(error, line.location, "the last segment ends at %g, but must end at 1",
                        segment.right);
    return true;
}

bool gradient_parse_ggr(const char *text, const char *name, Gradient *gradient, Error *error) {
    *gradient = (Gradient){0};
    Scan rest = scan_start(text, name);
    int count;
    if (!read_header(&rest, &count, error))
        return false;
    Color *colors = memory_alloc(SAMPLES, sizeof *colors, error);
    if (!colors || !sample_segments(rest, count, colors, error)) {
        free(colors);
        return false;
    }
    *gradient = (Gradient){SAMPLES, colors, false};
    return true;
}
