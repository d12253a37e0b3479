#include "density/recursion/splat.h"

#include "base/cancel.h"

// Cells around a coarser grid.
enum { BORDER = 2 };

// Of a turn of 32 bits. Its multiples are as evenly spread as can be.
#define GOLDEN_STEP 0x9e3779b9U

typedef uint32_t IN_LANES Bits;

// A word, ready to draw. Places are in cells from the middle of the grid's first.
typedef struct {
    float a, b, c, d, e, f;
    float mass, color_scale, color_shift;
    float smear_x, smear_y; // the span along which each point is spread
    float steepness;        // of the share that a cell gets, as a point moves towards it
    const Floats *palette;
    const Histogram *grid;
} Stroke;

static void blur_palette(Splatter *splatter, int blur) {
    enum { REACH = DENSITY_COLORS };
    float weights[REACH];
    const int reach = 3 << blur < REACH ? 3 << blur : REACH - 1;
    for (int i = 0; i <= reach; i++)
        weights[i] = expf(-(float)(i * i) / (float)(2 << 2 * blur));
    for (int entry = 0; entry < DENSITY_COLORS; entry++) {
        Floats sum = {0};
        float total = 0;
        for (int at = entry - reach; at <= entry + reach; at++) {
            if (at >= 0 && at < DENSITY_COLORS) {
                sum += weights[abs(at - entry)] * splatter->palettes[0][at];
                total += weights[abs(at - entry)];
            }
        }
        splatter->palettes[blur][entry] = sum / total;
    }
    splatter->has_palette[blur] = true;
}

// A point stands for a spread of colours, and so takes the mean of the palette over them.
static const Floats *palette_for(Splatter *splatter, double spread) {
    const int blur = (int)fmin(fmax(round(log2(spread * DENSITY_COLORS)), 0), PALETTE_BLURS - 1);
    if (blur > 0 && !splatter->has_palette[blur])
        blur_palette(splatter, blur);
    return splatter->palettes[blur];
}

static void set_palette(Splatter *splatter, const Color *palette) {
    for (int i = 0; i < DENSITY_COLORS; i++)
        splatter->palettes[0][i] =
            palette[i].alpha *
            (Floats){255 * palette[i].red, 255 * palette[i].green, 255 * palette[i].blue, 1};
    for (int blur = 0; blur < PALETTE_BLURS; blur++)
        splatter->has_palette[blur] = false;
}

// A point outside the grid is drawn at its corner with no mass, which saves a branch.
static inline __attribute__((always_inline)) void
draw_points(const Stroke *stroke, const MassCloud *cloud, Slice slice, bool has_palette) {
    const Stroke s = *stroke;
    const int width = s.grid->width;
    const float right = (float)(width - 1), bottom = (float)(s.grid->height - 1);
    Floats *cells = s.grid->cells;
    Bits slides = ((Bits){0, 1, 2, 3} + (uint32_t)slice.first * LANES) * GOLDEN_STEP;
    for (const CloudPoints *four = cloud->points + slice.first, *end = four + slice.count;
         four < end; four++) {
        const Floats slide = lanes_to_floats((Ints)slides) * 0x1p-32F;
        slides += LANES * GOLDEN_STEP;
        Floats x = s.a * four->x + s.b * four->y + s.e + s.smear_x * slide;
        Floats y = s.c * four->x + s.d * four->y + s.f + s.smear_y * slide;
        const Ints inside = (x >= 0) & (x < right) & (y >= 0) & (y < bottom);
        x = (Floats)((Ints)x & inside);
        y = (Floats)((Ints)y & inside);
        const Ints columns = lanes_to_ints(x), rows = lanes_to_ints(y);
        x -= lanes_to_floats(columns);
        y -= lanes_to_floats(rows);
        const Floats across = lanes_clamp(0.5F + (x - 0.5F) * s.steepness, 0, 1);
        const Floats mass = (Floats)((Ints)(s.mass * four->mass) & inside);
        const Floats lower = mass * lanes_clamp(0.5F + (y - 0.5F) * s.steepness, 0, 1);
        const Floats upper = mass - lower, colors = s.color_scale * four->color + s.color_shift;
        const Floats shares[] = {upper - upper * across, upper * across, lower - lower * across,
                                 lower * across};
        const Ints entries =
            lanes_to_ints(lanes_clamp(colors * DENSITY_COLORS, 0, DENSITY_COLORS - 1));
#pragma GCC unroll 4
        for (int i = 0; i < LANES; i++) {
            Floats *cell = cells + (ptrdiff_t)rows[i] * width + columns[i];
            const Floats sums =
                has_palette ? s.palette[entries[i]] : (Floats){x[i], y[i], colors[i], 1};
            const Floats next_column = {!has_palette}, next_row = {0, !has_palette};
            cell[0] += shares[0][i] * sums;
            cell[1] += shares[1][i] * (sums - next_column);
            cell[width] += shares[2][i] * (sums - next_row);
            cell[width + 1] += shares[3][i] * (sums - next_column - next_row);
        }
    }
}

static void draw_cloud(const Stroke *s, const MassCloud *cloud, int level) {
    const float half = (float)((BLOCK_SIDE / 2.0 + 1) / cloud_cells_across(level));
    const float width = (float)s->grid->width / 2, height = (float)s->grid->height / 2;
    const float reach_x = width + half * (fabsf(s->a) + fabsf(s->b));
    const float reach_y = height + half * (fabsf(s->c) + fabsf(s->d));
    for (size_t i = 0; i < cloud->block_count; i++) {
        const CloudBlock *block = &cloud->blocks[i];
        if (fabsf(s->a * block->x + s->b * block->y + s->e - width) > reach_x ||
            fabsf(s->c * block->x + s->d * block->y + s->f - height) > reach_y)
            continue;
        if (s->palette)
            draw_points(s, cloud, block->points, true);
        else
            draw_points(s, cloud, block->points, false);
    }
}

// A share of the image of a cell's side, where that is longest.
static Point smear_of(const DensityWord *word, Affine m) {
    if (word->smears == 0)
        return (Point){0, 0};
    const Axes axes = affine_axes(m);
    const double length =
        ldexp(axes.major, -word->halvings) / cloud_cells_across(word->level) / word->smears;
    return (Point){length * cos(axes.last), length * sin(axes.last)};
}

static Histogram *grid_at(Splatter *splatter, Histogram *grid, int halvings) {
    return halvings ? &splatter->coarser[halvings - 1] : grid;
}

static int halved(int cells, int times) {
    return (int)ceil(ldexp(cells, -times)) + 2 * BORDER;
}

// Adds a grid to the next finer, whose border is `border`. `keep` has 1 in the lanes that carry
// over.
static void add_doubled(const Histogram *coarse, const Histogram *fine, int border, Floats keep) {
    const int shift = 2 * BORDER - border;
    for (int y = 0; y < fine->height; y++) {
        const int row = (y + shift) / 2, other = row + ((y + shift) % 2 ? 1 : -1);
        const Floats *near = coarse->cells + (ptrdiff_t)row * coarse->width;
        const Floats *far = coarse->cells + (ptrdiff_t)other * coarse->width;
        Floats *cells = fine->cells + (ptrdiff_t)y * fine->width;
        for (int x = 0; x < fine->width; x++) {
            const int own = (x + shift) / 2, beside = own + ((x + shift) % 2 ? 1 : -1);
            cells[x] += keep / 64 * (9 * near[own] + 3 * (near[beside] + far[own]) + far[beside]);
        }
    }
}

bool splat_cut(Splatter *splatter, const Cut *cut, const Measures *measures, const Color *palette,
               Histogram *grid, Error *error) {
    if (palette)
        set_palette(splatter, palette);
    int coarsest = 0;
    for (const DensityWord *word = cut->words; word < cut->words + cut->count; word++) {
        if (word->is_split)
            continue;
        if (!cancel_check(error))
            return false;
        for (; coarsest < word->halvings; coarsest++)
            if (!histogram_reset(&splatter->coarser[coarsest], halved(grid->width, coarsest + 1),
                                 halved(grid->height, coarsest + 1), error))
                return false;
        const MassCloud *cloud = &measures->clouds[word->group].levels[word->level];
        const Affine m = cut_word_map(measures, word);
        const double k = ldexp(1, -word->halvings), shift = (word->halvings ? BORDER : 0) - 0.5;
        const Point smear = smear_of(word, m);
        const int times = word->smears + !word->smears;
        Stroke stroke = {
            (float)(k * m.a),
            (float)(k * m.b),
            (float)(k * m.c),
            (float)(k * m.d),
            0,
            0,
            (float)fmin(word->mass / times, 1e30),
            (float)fmin(fmax(word->color.scale, -1e3), 1e3),
            (float)fmin(fmax(word->color.shift, -1e3), 1e3),
            (float)smear.x,
            (float)smear.y,
            1 / word->footprint,
            palette ? palette_for(splatter, fabs(word->color.scale) * cloud->color_spread) : NULL,
            grid_at(splatter, grid, word->halvings)};
        for (int i = 0; i < times; i++) {
            stroke.e = (float)(k * m.e + shift + (i - (times - 1) / 2.0) * smear.x);
            stroke.f = (float)(k * m.f + shift + (i - (times - 1) / 2.0) * smear.y);
            draw_cloud(&stroke, cloud, word->level);
        }
    }
    for (int i = coarsest; i > 0; i--)
        add_doubled(grid_at(splatter, grid, i), grid_at(splatter, grid, i - 1), i > 1 ? BORDER : 0,
                    palette ? lanes_all(1) : (Floats){0, 0, 1, 1});
    return true;
}

void splatter_release(Splatter *splatter) {
    for (int i = 0; i < HALVINGS_MAX; i++)
        histogram_release(&splatter->coarser[i]);
}
