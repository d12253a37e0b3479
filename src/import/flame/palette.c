// A flame's colours, in each of the forms that flam3 reads.
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "import/flame/flame.h"

enum { PALETTE_NUMBER_MAX = 1000000 };

// A palette's colours are kept as bytes, so they would show steps if they were dimmed any more.
#define GAIN_MAX 16.0F

void flame_read_color(FlameReader *reader, XmlElement element) {
    const bool has_alpha = element_text(element, "rgba") != NULL;
    double index = -1, rgba[4] = {NAN, 0, 0, 255};
    Error ignored;
    if (!element_numbers(element, "index", &index, 1, &ignored) || index < 0 ||
        index >= GENOME_COLORS || !element_numbers(element, "a", &rgba[3], 1, &ignored) ||
        !element_numbers(element, has_alpha ? "rgba" : "rgb", rgba, 3 + has_alpha, &ignored) ||
        isnan(rgba[0])) {
        reader_note(&reader->notes, element.location, "a malformed <color> is ignored");
        return;
    }
    const float alpha = color_level(rgba[3] / 255);
    reader->palette.colors[(int)index] =
        (Color){alpha * color_level(rgba[0] / 255), alpha * color_level(rgba[1] / 255),
                alpha * color_level(rgba[2] / 255), alpha};
    reader->palette.is_given[(int)index] = true;
}

// -1 if there is anything but digits and white space.
static long count_digits(const char *hex) {
    long count = 0;
    for (; *hex; hex++) {
        if (!strchr(SCAN_SPACE SCAN_DIGITS "abcdefABCDEF", *hex))
            return -1;
        count += !strchr(SCAN_SPACE, *hex);
    }
    return count;
}

static float next_byte(const char **hex) {
    char digits[3] = "";
    for (int i = 0; i < 2; i++) {
        *hex += strspn(*hex, SCAN_SPACE);
        digits[i] = *(*hex)++;
    }
    return (float)((double)strtol(digits, NULL, 16) / 255);
}

// flam3 takes these as premultiplied already. A longer palette than it can hold is thinned out.
void flame_read_hex_colors(FlameReader *reader, const char *hex, const char *layout,
                           Location location) {
    const long digits = count_digits(hex), each = 2 * (long)strlen(layout), count = digits / each;
    if (digits < 0 || digits % each != 0) {
        reader_note(&reader->notes, location,
                    "the palette is not hexadecimal colours, and is ignored");
        return;
    }
    for (long i = 0; i < count; i++) {
        float bytes[4];
        for (int k = 0; layout[k]; k++)
            bytes[k] = next_byte(&hex);
        const float *rgb = bytes + (*layout != 'R');
        const long index = count > GENOME_COLORS ? i * GENOME_COLORS / count : i;
        reader->palette.colors[index] =
            (Color){rgb[0], rgb[1], rgb[2], strchr(layout, 'A') ? bytes[3] : 1};
        reader->palette.is_given[index] = true;
    }
}

static NumberedPalette read_numbered(FlameReader *reader, XmlElement element,
                                     const char *number_name, const char *hue_name) {
    double number = -1, hue = 0;
    element_setting(element, number_name, &number, 1, &reader->notes);
    element_setting(element, hue_name, &hue, 1, &reader->notes);
    return (NumberedPalette){number >= 0 ? (int)fmin(number, PALETTE_NUMBER_MAX) : -1, hue};
}

void flame_read_palette_number(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    entry->palettes[0] = entry->palettes[1] = read_numbered(reader, element, "palette", "hue");
}

// The number in <flame> comes first. For one that is missing here, flam3 picks any.
void flame_read_palette_pair(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    const NumberedPalette first = read_numbered(reader, element, "index0", "hue0");
    const NumberedPalette second = read_numbered(reader, element, "index1", "hue1");
    if (entry->palettes[0].number >= 0 || (first.number < 0 && second.number < 0))
        return;
    entry->palettes[0] = first.number < 0 ? second : first;
    entry->palettes[1] = second.number < 0 ? first : second;
    entry->palette_blend = 0.5;
    element_setting(element, "blend", &entry->palette_blend, 1, &reader->notes);
    if (first.number < 0 || second.number < 0)
        reader_note(&reader->notes, element.location, "the blend with a random palette is ignored");
}

// Between the nearest that are given, round the ends if need be. At least one is.
static Color filled_color(const FlamePalette *palette, int index) {
    int before = 0, after = 1;
    while (!palette->is_given[(index - before + GENOME_COLORS) % GENOME_COLORS])
        before++;
    while (!palette->is_given[(index + after) % GENOME_COLORS])
        after++;
    return color_mix(palette->colors[(index - before + GENOME_COLORS) % GENOME_COLORS],
                     palette->colors[(index + after) % GENOME_COLORS],
                     (float)before / (float)(before + after));
}

static float brightest(Color color) {
    return fmaxf(color.red, fmaxf(color.green, color.blue));
}

// From a premultiplied colour, dimmed by `gain`. One that is still too bright gains alpha.
static Color straight_color(Color color, float gain) {
    const float alpha = color.alpha > 0 ? fmaxf(color.alpha, brightest(color) / gain) : 0;
    const float scale = fmaxf(fmaxf(alpha * gain, brightest(color)), 1e-9F);
    return (Color){color.red / scale, color.green / scale, color.blue / scale, alpha};
}

// Returns by how much the colours had to be dimmed.
static float fill_genome(const FlamePalette *palette, Genome *genome) {
    float gain = 1;
    for (int i = 0; i < GENOME_COLORS; i++) {
        const Color color = genome->palette[i] = filled_color(palette, i);
        if (color.alpha > 0 && brightest(color) > color.alpha * (1 + 1e-5F))
            gain = fmaxf(gain, fminf(brightest(color) / color.alpha, GAIN_MAX));
    }
    for (int i = 0; i < GENOME_COLORS; i++)
        genome->palette[i] = straight_color(genome->palette[i], gain);
    return gain;
}

static bool differ(Color a, Color b) {
    return fabsf(a.red - b.red) + fabsf(a.green - b.green) + fabsf(a.blue - b.blue) > 0.01F;
}

// The other fields spread the colours evenly, and have no use for alpha.
bool flame_take_palette(FlameReader *reader, Entry *entry, Error *error) {
    const FlamePalette *palette = &reader->palette;
    Gradient *gradient = &entry->palette;
    Genome *genome = &entry->flame->genome;
    size_t count = 0;
    for (int i = 0; i < GENOME_COLORS; i++)
        count += palette->is_given[i];
    if (count == 0)
        return true;
    if (gradient->count > 0) {
        for (int i = 0; i < GENOME_COLORS; i++)
            if (palette->is_given[i] && differ(palette->colors[i], genome->palette[i]))
                reader_note(&reader->notes, reader->location,
                            "the palettes of further layers are ignored");
        return true;
    }
    gradient->colors = memory_alloc(count, sizeof(Color), error);
    if (!gradient->colors || !genome_set_palette(genome, NULL, error))
        return false;
    for (int i = 0; i < GENOME_COLORS; i++) {
        if (palette->is_given[i]) {
            gradient->colors[gradient->count] = straight_color(palette->colors[i], 1);
            gradient->colors[gradient->count++].alpha = 1;
        }
    }
    gradient->stepped = count == 1;
    entry->flame->palette_gain = fill_genome(palette, genome);
    // Only flam3 prefers a number to the colours beside it.
    if (reader->writer != WRITER_FLAM3)
        entry->flame->palettes[0].number = -1;
    return true;
}
