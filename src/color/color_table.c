#include "color/color_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "color/color_filter.h"

// A table has enough columns for neighbours to differ by half an 8-bit step, within these limits.
// Hard edges take the most, and are then placed to a fraction of a pixel.
enum { COLUMNS_MIN = 1024, COLUMNS_MAX = 16384, TEXTURE_WIDTH = 2048 };
static const double STEP_MAX = 0.6 / 255;

static float ramp_at(Ramp ramp, double x) {
    return (float)fmin(fmax(ramp.scale * x + ramp.shift, 0), 1);
}

static float smoothstep(float zero, float one, float x) {
    const float k = fminf(fmaxf((x - zero) / (one - zero), 0), 1);
    return k * k * (3 - 2 * k);
}

static Color cycled(const ColorTableParams *params, const PaletteLut *palette, double value) {
    const double place = params->cycles * fmin(fmax(value, 2e-6), 1 - 2e-6) + params->offset;
    return palette_lut_color(palette, place - floor(place));
}

static Color blend(Color from, Color to, float share, bool is_transparent) {
    const float alpha = is_transparent ? from.alpha + share * (to.alpha - from.alpha) : 1;
    const float k = !is_transparent ? share : alpha > 0 ? fminf(share * to.alpha / alpha, 1) : 1;
    return (Color){sqrtf((1 - k) * from.red * from.red + k * to.red * to.red),
                   sqrtf((1 - k) * from.green * from.green + k * to.green * to.green),
                   sqrtf((1 - k) * from.blue * from.blue + k * to.blue * to.blue), alpha};
}

// The twin of look_color() in look.glsl; a test holds the two together.
static Color color_at(const ColorTableParams *params, const PaletteLut *palette, double level) {
    const ToneMap *tone = &params->tone;
    const bool is_distance = params->field == FIELD_DISTANCE;
    double measure = params->is_logarithmic ? (exp2(level) - 1) / tone->gain : level;
    if (params->field == FIELD_LEVELS) {
        measure = ceil(measure - 1e-9);
        level = params->is_logarithmic ? log2(1 + tone->gain * measure) : measure;
    }
    Color color = cycled(params, palette, ramp_at(tone->value, level));
    if (params->has_background) {
        const float nearness = ramp_at(tone->nearness, level);
        const float halo = smoothstep(0.05F, 1, nearness), body = smoothstep(0.2F, 0.5F, nearness);
        color =
            blend(params->background, color, is_distance ? 0.4F * halo * halo * halo : body * body,
                  params->is_transparent);
    }
    const float cover = ramp_at(tone->attractor, measure);
    if (params->has_attractor || is_distance)
        color = blend(color, params->has_attractor ? params->attractor : cycled(params, palette, 1),
                      is_distance ? cover * cover : cover, params->is_transparent);
    return color;
}

static void fill_first_row(const ColorTableParams *params, const PaletteLut *palette, Color *row,
                           int columns) {
    const ToneMap *tone = &params->tone;
    for (int i = 0; i < columns; i++)
        row[i] =
            color_at(params, palette, tone->low + (tone->high - tone->low) * i / (columns - 1));
}

static double largest_step(const Color *row, int columns) {
    float most = 0;
    for (int i = 1; i < columns; i++) {
        const Color a = row[i - 1], b = row[i];
        const float steps[] = {a.red - b.red, a.green - b.green, a.blue - b.blue,
                               a.alpha - b.alpha};
        for (int k = 0; k < 4; k++)
            most = fabsf(steps[k]) > most ? fabsf(steps[k]) : most;
    }
    return most;
}

// The widest spread that a row is kept for is three quarters of all the levels.
static int row_count(int columns, double least) {
    return 2 + (int)(4 * log2(0.6 * columns / least));
}

// Entries are written in runs, which the compiler makes at once. A run may overshoot its knot.
enum { RUN = 4 };

static void pack_run(Color from, Color to, int first, float step, uint32_t *words) {
    for (int i = 0; i < RUN; i++)
        words[i] = palette_lut_pack(color_mix(from, to, (float)(first + i) * step));
}

// Interpolates a row of the table, which begins at entry `first`.
static void write_row(const ColorKnot *knots, int count, bool packed, void *entries, int first) {
    for (int i = 0; i < count; i++) {
        const ColorKnot from = knots[i], to = knots[i + 1 < count ? i + 1 : i];
        const int length = i + 1 < count ? to.column - from.column : 1, at = first + from.column;
        const float step = 1 / (float)length;
        for (int k = 0; packed && k < length; k += RUN)
            pack_run(from.color, to.color, k, step, (uint32_t *)entries + at + k);
        for (int k = 0; !packed && k < length; k++)
            ((Color *)entries)[at + k] = color_mix(from.color, to.color, (float)k * step);
    }
}

static bool write_rows(const ColorTable *table, const Color *first_row, void *entries,
                       Error *error) {
    const int columns = table->columns;
    ColorKnot *knots = memory_alloc((size_t)columns, sizeof *knots, error);
    ColorFilter *filter = knots ? color_filter_create(first_row, columns, error) : NULL;
    for (int i = 0; filter && i < columns; i++)
        knots[i] = (ColorKnot){i, first_row[i]};
    for (int row = 0; filter && row < table->rows; row++) {
        const double spread = table->least * exp2((row - 0.4) / 4);
        const int count = row > 0 ? color_filter_apply(filter, spread, knots) : columns;
        write_row(knots, count, table->params.packed, entries, row * columns);
    }
    const bool ok = filter != NULL;
    free(filter);
    free(knots);
    return ok;
}

static bool remake(ColorTable *table, Gpu *gpu, const PaletteLut *palette, Error *error) {
    const int side = gpu_device(gpu)->texture_size,
              width = side < TEXTURE_WIDTH ? side : TEXTURE_WIDTH;
    Color probe[COLUMNS_MIN];
    fill_first_row(&table->params, palette, probe, COLUMNS_MIN);
    const double wanted = COLUMNS_MIN * largest_step(probe, COLUMNS_MIN) / STEP_MAX;
    int columns = COLUMNS_MIN;
    while (columns < wanted && columns < COLUMNS_MAX &&
           2 * columns * row_count(2 * columns, 0.5) <= width * (long)side)
        columns *= 2;
    table->columns = columns;
    table->least = columns < wanted ? 0.5 : 4;
    table->rows = row_count(columns, table->least);
    const int height = (columns * table->rows + width - 1) / width;

    const bool packed = table->params.packed;
    Color *fine = memory_alloc((size_t)columns, sizeof *fine, error);
    void *entries = fine ? memory_alloc((size_t)width * (size_t)height + RUN,
                                        packed ? sizeof(uint32_t) : sizeof(Color), error)
                         : NULL;
    if (entries && columns > COLUMNS_MIN)
        fill_first_row(&table->params, palette, fine, columns);
    // Room for the largest table, so that a film never has to allocate again.
    const int most = COLUMNS_MAX * row_count(COLUMNS_MAX, 0.5) / width;
    const bool ok = entries &&
                    target_reserve(gpu, &table->texture, packed ? GL_R32UI : GL_RGBA32F, width,
                                   most < side ? most : side, error) &&
                    write_rows(table, columns > COLUMNS_MIN ? fine : probe, entries, error);
    if (ok)
        palette_lut_upload(&table->texture, entries, height);
    free(entries);
    free(fine);
    return ok;
}

bool color_table_update(ColorTable *table, Gpu *gpu, const ColorTableParams *params,
                        const PaletteLut *palette, Error *error) {
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison,cert-exp42-c,cert-flp37-c): zeroed.
    if (table->columns > 0 && memcmp(params, &table->params, sizeof *params) == 0)
        return true;
    memcpy(&table->params, params, sizeof *params);
    if (remake(table, gpu, palette, error))
        return true;
    table->columns = 0;
    return false;
}
