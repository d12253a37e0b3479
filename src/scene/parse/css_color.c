#include "scene/parse/css_color.h"

#include <libavutil/avstring.h>
#include <libavutil/parseutils.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

// Where FFmpeg's table of names lacks one, or differs from CSS.
static const char *const CORRECTIONS[][2] = {{"rebeccapurple", "#663399"},
                                             {"lightgray", "#d3d3d3"},
                                             {"mediumpurple", "#9370db"},
                                             {"palevioletred", "#db7093"}};

static bool parse_hex(const char *text, Color *color) {
    const size_t digits = *text == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    if ((digits != 3 && digits != 4 && digits != 6 && digits != 8) || text[1 + digits])
        return false;
    unsigned long bits = strtoul(text + 1, NULL, 16);
    const int width = digits <= 4 ? 4 : 8;
    const unsigned long full = (1UL << width) - 1;
    if (digits % 3 == 0)
        bits = bits << width | full;
    float channels[4];
    for (int i = 3; i >= 0; i--, bits >>= width)
        channels[i] = (float)(bits & full) / (float)full;
    *color = (Color){channels[0], channels[1], channels[2], channels[3]};
    return true;
}

const char *css_color_name(int index) {
    return index < COUNT_OF(CORRECTIONS)
               ? CORRECTIONS[index][0]
               : av_get_known_color_name(index - COUNT_OF(CORRECTIONS), NULL);
}

static bool parse_name(const char *text, Color *color) {
    char name[32];
    snprintf(name, sizeof name, "%s", text);
    char *grey = strcasestr(name, "grey");
    if (grey)
        grey[2] = 'a';
    for (int i = 0; i < COUNT_OF(CORRECTIONS); i++)
        if (strcasecmp(name, CORRECTIONS[i][0]) == 0)
            return parse_hex(CORRECTIONS[i][1], color);
    const uint8_t *rgb;
    const char *known;
    for (int i = 0; (known = av_get_known_color_name(i, &rgb)); i++) {
        if (strcasecmp(name, known) == 0) {
            *color = (Color){(float)rgb[0] / 255, (float)rgb[1] / 255, (float)rgb[2] / 255, 1};
            return true;
        }
    }
    return false;
}

bool css_color_is_function(const char *text) {
    if (strncasecmp(text, "rgb", 3) != 0 && strncasecmp(text, "hsl", 3) != 0)
        return false;
    return text[3 + (text[3] == 'a' || text[3] == 'A')] == '(';
}

// Reads a share of `full` or a percentage, and the separator after it.
static bool read_share(const char **text, double full, bool is_hue, double *share) {
    char *end;
    *share = strtod(*text, &end);
    if (end == *text || !isfinite(*share))
        return false;
    *text = end;
    if (is_hue && !av_stristart(*text, "deg", text))
        av_strstart(*text, "\u00B0", text);
    *share /= !is_hue && av_strstart(*text, "%", text) ? 100 : full;
    *text += strspn(*text, " ");
    *text += **text == ',' || **text == '/';
    return is_hue || (*share >= 0 && *share <= 1);
}

static float hsl_channel(const double *hsl, int twelfths) {
    const double turn = hsl[0] + twelfths / 12.0, k = 12 * (turn - floor(turn));
    const double reach = hsl[1] * fmin(hsl[2], 1 - hsl[2]);
    return (float)(hsl[2] - reach * fmax(-1, fmin(fmin(k - 3, 9 - k), 1)));
}

static bool parse_function(const char *text, Color *color) {
    const bool is_hsl = *text == 'h' || *text == 'H';
    double shares[4] = {0, 0, 0, 1};
    text = strchr(text, '(') + 1;
    for (int i = 0; i < 3; i++)
        if (!read_share(&text, !is_hsl ? 255 : i == 0 ? 360 : 100, is_hsl && i == 0, &shares[i]))
            return false;
    if ((*text != ')' && !read_share(&text, 1, false, &shares[3])) || strcmp(text, ")") != 0)
        return false;
    *color = is_hsl
                 ? (Color){hsl_channel(shares, 0), hsl_channel(shares, 8), hsl_channel(shares, 4),
                           (float)shares[3]}
                 : (Color){(float)shares[0], (float)shares[1], (float)shares[2], (float)shares[3]};
    return true;
}

bool css_color_parse(const char *text, Color *color) {
    return css_color_is_function(text) ? parse_function(text, color)
                                       : parse_hex(text, color) || parse_name(text, color);
}
