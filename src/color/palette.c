#include "color/palette.h"

#include <math.h>
#include <strings.h>

#include "base/memory.h"
#include "color/oklab.h"
#include "color/palette_science.h"

enum { STOPS_MAX = 10 };

typedef struct {
    const char *name;
    bool cyclic;
    int count;
    unsigned stops[STOPS_MAX]; // 0xRRGGBB, evenly spaced
} StockPalette;

// clang-format off
static const StockPalette stocks[] = {
    {"glow", false, 9, {0x020308, 0x03050e, 0x050a19, 0x071329, 0x09223f, 0x0b3958, 0x115c73,
                        0x2f958f, 0xf4ffd9}},
    {"ember", false, 8, {0x050208, 0x1a0820, 0x450f33, 0x861c34, 0xc93d22, 0xf3801f, 0xfdc658,
                         0xfffbe3}},
    {"ice", false, 8, {0x02030b, 0x08112e, 0x11285b, 0x174b8c, 0x2479b5, 0x54aed3, 0xa5dfe9,
                       0xfaffff}},
    {"moss", false, 8, {0x020605, 0x04140f, 0x08291b, 0x114626, 0x2c6e2c, 0x669c35, 0xb6cd58,
                        0xfcfacd}},
    {"orchid", false, 8, {0x04030f, 0x140d35, 0x341663, 0x681f86, 0xa93290, 0xe45d89, 0xfca391,
                          0xfff2d6}},
    {"ink", false, 8, {0xf7f1e3, 0xf3ebd9, 0xe7dcc6, 0xc9c5b7, 0x92a2a9, 0x537391, 0x24416a,
                       0x0a1129}},
    {"prism", false, 8, {0x2f5bff, 0x14b4f0, 0x1fdcb0, 0x9be65a, 0xffd23f, 0xff8a2b, 0xff4566,
                         0xd83cd0}},
    {"spectrum", true, 8, {0xf2555f, 0xfb9440, 0xf3d04e, 0x84d467, 0x22c5b4, 0x3b9cf0, 0x8577f5,
                           0xd561cb}},
    {"dusk", true, 8, {0x0e1030, 0x3b2160, 0x943a72, 0xe8745f, 0xfcdda6, 0x86bfbd, 0x337ba0,
                       0x193e70}},
    {"patina", true, 8, {0x071a1f, 0x0e454b, 0x2b8881, 0x9ccdb4, 0xf7edcb, 0xdfa551, 0x9c4f25,
                         0x3e1e19}},
};
// clang-format on

// The classic palette is listed first, then those above, and then the scientific ones.
enum { FIRST_SCIENCE = 1 + COUNT_OF(stocks) };

bool palette_is_classic(const PaletteChoice *choice) {
    return choice->stock && strcasecmp(choice->stock, "classic") == 0;
}

const char *palette_stock_name(int index) {
    return index == 0              ? "classic"
           : index < FIRST_SCIENCE ? stocks[index - 1].name
                                   : palette_science_name(index - FIRST_SCIENCE);
}

// The index of a name in any letter case; or -1.
static int stock_find(const char *name) {
    for (int i = 0; palette_stock_name(i); i++)
        if (strcasecmp(palette_stock_name(i), name) == 0)
            return i;
    return -1;
}

bool palette_check(const PaletteChoice *choice, Error *error) {
    if (!choice->stock || stock_find(choice->stock) >= 0)
        return true;
    error_set(error, STATUS_BAD_INPUT, choice->location,
              "unknown palette '%.60s'; give a list of colours, a .map or .ggr file, or one of",
              choice->stock);
    for (int i = 0; palette_stock_name(i); i++)
        error_append(error, "%s %s", i ? "," : "", palette_stock_name(i));
    return false;
}

// The colours of Heiland-Allen's zigzag loop.
static Color classic_color(double place) {
    const double n = 2 * M_PI * place;
    const double y = color_level(log1p(n / 4)), u = sin(n) / 8, v = -cos(n) / 8;
    return (Color){color_level(y + 1.4 * v), color_level(y - 0.395 * u - 0.581 * v),
                   color_level(y + 2.03 * u), 1};
}

static Oklab add_weighted(Oklab sum, Oklab lab, double weight) {
    return (Oklab){sum.lightness + weight * lab.lightness, sum.a + weight * lab.a,
                   sum.b + weight * lab.b, sum.alpha + weight * lab.alpha};
}

// A Catmull-Rom spline, since the eye sees a line wherever a gradient turns a corner.
static Color stock_color(const StockPalette *stock, const Oklab *stops, double place) {
    const int count = stock->count, spans = stock->cyclic ? count : count - 1;
    const int at = (int)fmin(place * spans, spans - 1);
    const double k = place * spans - at;
    const double weights[4] = {k * (k * (2 - k) - 1) / 2, (k * k * (3 * k - 5) + 2) / 2,
                               k * (k * (4 - 3 * k) + 1) / 2, k * k * (k - 1) / 2};
    Oklab sum = {0};
    for (int i = 0; i < 4; i++) {
        const int stop = at + i - 1;
        const int held = stop < 0 ? 0 : stop < count ? stop : count - 1;
        sum = add_weighted(sum, stops[stock->cyclic ? (stop + count) % count : held], weights[i]);
    }
    return oklab_to_color(sum);
}

static void stock_sample(const StockPalette *stock, Color *colors, int count) {
    Oklab stops[STOPS_MAX] = {{0}};
    for (int i = 0; i < stock->count; i++)
        stops[i] = oklab_of_color(color_of_hex(stock->stops[i]));
    for (int i = 0; i < count; i++)
        colors[i] = stock_color(stock, stops, i / (count - 1.0));
}

static bool list_sample(const PaletteChoice *choice, Color *colors, int count, Error *error) {
    const int last = choice->color_count - 1;
    Oklab *stops = memory_alloc((size_t)last + 2, sizeof *stops, error);
    if (!stops)
        return false;
    for (int i = 0; i <= last; i++)
        stops[i] = oklab_of_color(choice->colors[i]);
    for (int i = 0; i < count; i++) {
        const double place = (double)i * last / (count - 1);
        const int at = (int)place;
        const Oklab part = add_weighted((Oklab){0}, stops[at], at + 1 - place);
        colors[i] = oklab_to_color(add_weighted(part, stops[at + 1], place - at));
    }
    free(stops);
    return true;
}

bool palette_sample(const PaletteChoice *choice, double classic_end, Color *colors, int count,
                    Error *error) {
    if (!palette_check(choice, error))
        return false;
    const int index = choice->stock ? stock_find(choice->stock) : -1;
    if (choice->gradient) {
        for (int i = 0; i < count; i++)
            colors[i] = gradient_color(choice->gradient, i / (count - 1.0));
    } else if (palette_is_classic(choice)) {
        for (int i = 0; i < count; i++)
            colors[i] = classic_color(classic_end * i / (count - 1));
    } else if (index >= FIRST_SCIENCE) {
        for (int i = 0; i < count; i++)
            colors[i] = palette_science_color(index - FIRST_SCIENCE, i / (count - 1.0));
    } else if (choice->stock) {
        stock_sample(&stocks[index - 1], colors, count);
    } else {
        return list_sample(choice, colors, count, error);
    }
    return true;
}
