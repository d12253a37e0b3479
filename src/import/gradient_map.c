// Fractint's .map: line n is colour n.
#include "import/gradient.h"

#include "base/memory.h"
#include "import/scan.h"

enum { MAP_COLORS = 256 };

// Values wrap round at 256, and all that follows the third is a comment.
static bool read_color(Scan line, Color *color) {
    float parts[3];
    for (int i = 0; i < 3; i++) {
        scan_skip(&line, SCAN_SPACE);
        const char *digit = line.at;
        scan_skip(&line, SCAN_DIGITS);
        if (digit == line.at)
            return false;
        int value = 0;
        for (; digit < line.at; digit++)
            value = (value * 10 + (*digit - '0')) % 256;
        parts[i] = (float)value / 255;
    }
    *color = (Color){parts[0], parts[1], parts[2], 1};
    return true;
}

bool gradient_parse_map(const char *text, const char *name, Gradient *gradient, Error *error) {
    *gradient = (Gradient){0};
    Scan rest = scan_trimmed(scan_start(text, name)), peek = rest;
    const Scan first = scan_line(&peek);
    Color color;
    if (scan_done(&rest))
        return error_at(error, first.location, "the file is empty");
    if (!read_color(first, &color))
        return error_at(error, first.location,
                        "this is not a Fractint palette: '%.*s' is not three whole numbers for "
                        "red, green and blue",
                        scan_quoted_length(first), first.at);
    Color *colors = memory_alloc(MAP_COLORS, sizeof *colors, error);
    if (!colors)
        return false;
    // As in Fractint, a line with no colour repeats the last, and a short file ends in grey.
    int count = 0;
    for (int i = 0; i < MAP_COLORS; i++) {
        if (read_color(scan_line(&rest), &color))
            count = i + 1;
        colors[i] = color;
    }
    for (int i = count; i < MAP_COLORS; i++)
        colors[i] = (Color){40.0f / 255, 40.0f / 255, 40.0f / 255, 1};
    *gradient = (Gradient){MAP_COLORS, colors, true};
    return true;
}
