#include "picture/color_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

// A table has enough columns for neighbours to differ by half an 8-bit step, within these limits.
// Hard edges take the most, and are then placed to a fraction of a pixel.
enum { COLUMNS_MIN = 1024, COLUMNS_MAX = 16384, TEXTURE_WIDTH = 2048 };
static const double STEP_MAX = 0.6 / 255;

// Entries of the sRGB curve, at even steps in the square root of light.
enum { CURVE_STEPS = 1024 };

// A wide filter leaves a row smooth, so it is computed only this many times in each width.
enum { SAMPLES_IN_WIDTH = 64 };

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

// Premultiplied linear light. A clear colour keeps a trace of weight, so that it keeps its hue.
typedef struct {
    double channels[4];
} Light;

static const double TRACE = 1e-4;

static Light light_of(Color color) {
    const double weight = color.alpha + TRACE;
    Light light = {{color.red, color.green, color.blue, weight}};
    for (int k = 0; k < 3; k++) {
        const float c = (float)light.channels[k];
        light.channels[k] =
            weight * (c <= 0.04045F ? c / 12.92F : powf((c + 0.055F) / 1.055F, 2.4F));
    }
    return light;
}

typedef struct {
    int columns;
    Light *sums; // entry `columns + i` is the sum of sums of the light before column i
    float curve[CURVE_STEPS + 2];
} RowFilter;

// The first row is continued by its end colours, for its own length each way.
static void filter_init(RowFilter *filter, const Color *row) {
    const int columns = filter->columns;
    Light light = light_of(row[0]), sum = {{0}}, total = {{0}};
    for (int i = -columns; i <= 2 * columns + 1; i++) {
        filter->sums[columns + i] = total;
        if (i > 0 && i < columns)
            light = light_of(row[i]);
        for (int k = 0; k < 4; k++)
            total.channels[k] += sum.channels[k] += light.channels[k];
    }
    for (int i = 0; i < CURVE_STEPS + 2; i++) {
        const float linear = (float)(i * i) / (CURVE_STEPS * CURVE_STEPS);
        filter->curve[i] =
            linear <= 0.0031308F ? 12.92F * linear : 1.055F * powf(linear, 1 / 2.4F) - 0.055F;
    }
}

static float encode(const RowFilter *filter, float light) {
    const float at = CURVE_STEPS * sqrtf(light < 0 ? 0 : light < 1 ? light : 1);
    const float *pair = &filter->curve[(int)at];
    return pair[0] + (at - (float)(int)at) * (pair[1] - pair[0]);
}

// The mean under a triangle that reaches `width` columns each way, at least 1.
static Color filter_at(const RowFilter *filter, int column, double width) {
    const int whole = (int)width;
    const double part = width - whole;
    const Light *at = filter->sums + filter->columns + column;
    float sum[4];
    for (int k = 0; k < 4; k++)
        sum[k] = (float)((1 - part) * (at[whole].channels[k] + at[-whole].channels[k]) +
                         part * (at[whole + 1].channels[k] + at[-whole - 1].channels[k]) -
                         2 * at->channels[k]);
    const float scale = 1 / sum[3], area = (float)(whole * whole + part * (2 * whole + 1));
    return (Color){encode(filter, sum[0] * scale), encode(filter, sum[1] * scale),
                   encode(filter, sum[2] * scale), sum[3] / area - (float)TRACE};
}

// The field stops at its ceiling, so the triangle whose mean is `below` that, once it is cut off
// there, is centred higher. This gives how far below; which is negative when most is cut off.
static double center_below(double below, double width) {
    if (below >= width)
        return below;
    if (below <= width / 6)
        return cbrt(6 * below * width * width) - width;
    double center = below;
    for (int i = 0; i < 3; i++) {
        const double cut = 1 - center / width;
        center -= (center + width * cut * cut * cut / 6 - below) / (1 - cut * cut / 2);
    }
    return center;
}

static void fill_row(const RowFilter *filter, double spread, Color *row) {
    const int last = filter->columns - 1;
    const double width = fmin(sqrt(6 * spread * spread + 1), last / 2.0);
    const int stride = (int)fmax(width / SAMPLES_IN_WIDTH, 1);
    for (int i = 0, before = 0;; before = i, i = i + stride < last ? i + stride : last) {
        const Color to = row[i] =
            filter_at(filter, last - (int)floor(center_below(last - i, width) + 0.5), width);
        const Color from = row[before];
        for (int k = before + 1; k < i; k++)
            row[k] = color_mix(from, to, (float)(k - before) / (float)(i - before));
        if (i == last)
            break;
    }
}

// The widest spread that a row is kept for is a fifth of all the levels.
static int row_count(int columns, double least) {
    return 2 + (int)(4 * log2(columns / 5.0 / least));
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
    table->least = columns < wanted ? 0.5 : 2;
    table->rows = row_count(columns, table->least);
    const int height = (columns * table->rows + width - 1) / width;

    RowFilter filter = {columns, memory_alloc(3 * (size_t)columns + 2, sizeof(Light), error), {0}};
    Color *colors = memory_alloc((size_t)width * (size_t)height, sizeof *colors, error);
    // Room for the largest table, so that a film never has to allocate again.
    const int most = COLUMNS_MAX * row_count(COLUMNS_MAX, 0.5) / width;
    const bool ok =
        filter.sums && colors &&
        target_reserve(gpu, &table->texture, table->params.packed ? GL_R32UI : GL_RGBA32F, width,
                       most < side ? most : side, error);
    if (ok) {
        fill_first_row(&table->params, palette, colors, columns);
        filter_init(&filter, colors);
        for (int row = 1; row < table->rows; row++)
            fill_row(&filter, table->least * exp2((row - 0.4) / 4), colors + row * columns);
        palette_lut_upload(&table->texture, colors, height);
    }
    free(filter.sums);
    free(colors);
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
