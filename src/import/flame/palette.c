// A flame's colours, in each of the forms in which flam3 and Apophysis write them.
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "import/flame/flame.h"

static void set_color(FlameReader *reader, int index, const double *rgb) {
    float parts[3];
    for (int i = 0; i < 3; i++)
        parts[i] = (float)(fmin(fmax(rgb[i], 0), 255) / 255);
    reader->palette.colors[index] = (Color){parts[0], parts[1], parts[2], 1};
    reader->palette.is_given[index] = true;
}

void flame_read_color(FlameReader *reader, XmlElement element) {
    const bool has_alpha = element_text(element, "rgba") != NULL;
    double index = -1, rgba[4] = {NAN};
    Error ignored;
    if (element_numbers(element, "index", &index, 1, &ignored) && index >= 0 &&
        index < GENOME_COLORS &&
        element_numbers(element, has_alpha ? "rgba" : "rgb", rgba, 3 + has_alpha, &ignored) &&
        !isnan(rgba[0]))
        set_color(reader, (int)index, rgba);
    else
        reader_note(&reader->notes, element.location, "a malformed <color> is ignored");
}

// Red, green and blue are the last three bytes of a colour, whatever its size.
void flame_read_hex_colors(FlameReader *reader, const char *hex, int bytes_per_color,
                           Location location) {
    char digits[9] = "";
    int filled = 0, count = 0;
    for (; *hex && count < GENOME_COLORS; hex++) {
        if (strchr(SCAN_SPACE, *hex))
            continue;
        digits[filled++] = *hex;
        if (!strchr(SCAN_DIGITS "abcdefABCDEF", *hex))
            break;
        if (filled == 2 * bytes_per_color) {
            const unsigned long bits = strtoul(digits, NULL, 16);
            const double rgb[] = {bits >> 16 & 255, bits >> 8 & 255, bits & 255};
            set_color(reader, count++, rgb);
            filled = 0;
        }
    }
    if (filled > 0) {
        reader->palette = (FlamePalette){0};
        reader_note(&reader->notes, location,
                    "the palette is not hexadecimal colours, and is ignored");
    }
}

bool flame_take_palette(const FlameReader *reader, Entry *entry, Error *error) {
    Gradient *gradient = &entry->palette;
    Genome *genome = &entry->flame->genome;
    size_t count = 0;
    for (int i = 0; i < GENOME_COLORS; i++)
        count += reader->palette.is_given[i];
    if (count == 0 || gradient->count > 0)
        return true;
    gradient->colors = memory_alloc(count, sizeof(Color), error);
    if (!gradient->colors || !genome_set_palette(genome, NULL, error))
        return false;
    for (int i = 0; i < GENOME_COLORS; i++)
        if (reader->palette.is_given[i])
            gradient->colors[gradient->count++] = reader->palette.colors[i];
    gradient->stepped = count == 1;
    for (int i = 0; i < GENOME_COLORS; i++)
        genome->palette[i] = gradient_color(gradient, i / (GENOME_COLORS - 1.0));
    entry->flame->palette_number = -1;
    return true;
}
