// Defines CHAOS_STEP, as step.h describes it. Each pass is a short loop over many points, so that
// the processor can work on several vectors at once.
#include "base/random.h"
#include "density/chaos/cpu/step.h"

#include "density/chaos/cpu/variation_loops.h"

// An orbit that goes further has run away, and starts again.
#define ORBIT_LIMIT 1e10F

typedef struct {
    Floats a, b, c, d, e, f;
} AffineLanes;

static inline AffineLanes affine_lanes(const float *m) {
    return (AffineLanes){lanes_all(m[0]), lanes_all(m[1]), lanes_all(m[2]),
                         lanes_all(m[3]), lanes_all(m[4]), lanes_all(m[5])};
}

static inline Points mapped(const AffineLanes *m, Points p) {
    return (Points){m->a * p.x + m->b * p.y + m->e, m->c * p.x + m->d * p.y + m->f};
}

// Some points on their way through an xform.
typedef struct {
    const XformProgram *xform;
    const PointArrays *from;
    const int *blocks; // which of those, or NULL for all in order
    int count;         // of points
} XformPass;

static inline int source_of(const int *blocks, int i) {
    return blocks ? blocks[(unsigned)i / BLOCK] * BLOCK + (int)((unsigned)i % BLOCK) : i;
}

// Leaves the sum of the variations at `sum`. It starts as `linear` times the points.
static void start_sum(float *const scratch[4], float linear, int count) {
    const float *x = scratch[0], *y = scratch[1];
    float *sum_x = scratch[2], *sum_y = scratch[3];
    for (int i = 0; i < count; i += LANES) {
        store(sum_x + i, linear == 0 ? lanes_all(0) : linear * load(x + i));
        store(sum_y + i, linear == 0 ? lanes_all(0) : linear * load(y + i));
    }
}

// Variations before or after the sum each take the points of scratch[0] and [1] in turn.
static void take_in_turn(Walkers *walkers, const VariationCall *calls, Slice stage,
                         float *const scratch[4], int count) {
    for (const VariationCall *call = calls + stage.first; call < calls + stage.first + stage.count;
         call++) {
        const float kept = call->kept, share = call->share;
        start_sum(scratch, 0, count);
        VARIATION_LOOPS[call->kind](call, scratch, count, random_bits(&walkers->random));
        for (int axis = 0; axis < 2; axis++) {
            float *own = scratch[axis];
            const float *result = scratch[2 + axis];
            for (int i = 0; i < count; i += LANES)
                store(own + i, kept * load(own + i) + share * load(result + i));
        }
    }
}

// Leaves all of an xform but its post map in scratch[2] and [3].
static inline void take_variations(Walkers *walkers, const VariationCall *calls, XformPass pass) {
    const XformProgram *xform = pass.xform;
    float *const *scratch = walkers->scratch;
    float *x = scratch[0], *y = scratch[1], *sum_x = scratch[2], *sum_y = scratch[3];
    const float *from_x = pass.from->parts[POINT_X], *from_y = pass.from->parts[POINT_Y];
    const AffineLanes affine = affine_lanes(xform->affine);
    const float linear = xform->linear;
    for (int i = 0; i < pass.count; i += LANES) {
        const int at = source_of(pass.blocks, i);
        const Points p = mapped(&affine, (Points){load(from_x + at), load(from_y + at)});
        store(x + i, p.x);
        store(y + i, p.y);
        store(sum_x + i, linear * p.x);
        store(sum_y + i, linear * p.y);
    }
    if (xform->calls[STAGE_PRE].count > 0) {
        take_in_turn(walkers, calls, xform->calls[STAGE_PRE], scratch, pass.count);
        start_sum(scratch, linear, pass.count);
    }
    const Slice sum = xform->calls[STAGE_SUM];
    for (const VariationCall *call = calls + sum.first; call < calls + sum.first + sum.count;
         call++)
        VARIATION_LOOPS[call->kind](call, scratch, pass.count, random_bits(&walkers->random));
    take_in_turn(walkers, calls, xform->calls[STAGE_POST], (float *const[]){sum_x, sum_y, x, y},
                 pass.count);
}

static void move_tints(XformPass pass, const PointArrays *to, int first) {
    for (int part = POINT_TINT; part < POINT_PARTS; part++)
        for (int i = 0; i < pass.count; i += LANES)
            store(to->parts[part] + first + i,
                  pass.xform->tint_kept * load(pass.from->parts[part] + source_of(pass.blocks, i)) +
                      pass.xform->tint_added[part - POINT_TINT]);
}

// Writes the points to `walkers->moved`, from `first`.
static void take_xform(Walkers *walkers, const ChaosProgram *program, XformPass pass, int first) {
    const XformProgram *xform = pass.xform;
    const bool is_affine = xform->is_affine;
    if (!is_affine)
        take_variations(walkers, program->calls, pass);
    const float *from_x = is_affine ? pass.from->parts[POINT_X] : walkers->scratch[2];
    const float *from_y = is_affine ? pass.from->parts[POINT_Y] : walkers->scratch[3];
    const float *from_color = pass.from->parts[POINT_COLOR];
    float *x = walkers->moved.parts[POINT_X] + first, *y = walkers->moved.parts[POINT_Y] + first;
    float *color = walkers->moved.parts[POINT_COLOR] + first,
          *visibility = walkers->visibility + first;
    const AffineLanes post = affine_lanes(xform->post);
    const float kept = xform->color_kept, added = xform->color_added;
    const Floats shown = lanes_all(xform->visibility);
    const uint32_t seed = random_bits(&walkers->random);
    for (int i = 0; i < pass.count; i += LANES) {
        const int source = source_of(pass.blocks, i), at = is_affine ? source : i;
        Points p = mapped(&post, (Points){load(from_x + at), load(from_y + at)});
        store(color + i, clamp(kept * load(from_color + source) + added, 0, 1));
        const Ints is_kept = lanes_abs(p.x) + lanes_abs(p.y) < ORBIT_LIMIT;
        store(visibility + i, (Floats)((Ints)shown & is_kept));
        if (__builtin_expect(lanes_any(~is_kept), 0)) {
            random_state = seeds_from(seed, i);
            const Points start = chance_pair();
            p = points_pick(is_kept, p, (Points){2 * start.x - 1, 2 * start.y - 1});
        }
        store(x + i, p.x);
        store(y + i, p.y);
    }
    if (program->has_tints)
        move_tints(pass, &walkers->moved, first);
}

// Moves each of `walkers->moved`, by the final's chance.
static void take_final(Walkers *walkers, const ChaosProgram *program, const XformProgram *final) {
    const XformPass pass = {final, &walkers->moved, NULL, walkers->blocks * BLOCK};
    if (!final->is_affine)
        take_variations(walkers, program->calls, pass);
    float *const *parts = walkers->moved.parts;
    float *x = parts[POINT_X], *y = parts[POINT_Y], *color = parts[POINT_COLOR];
    const float *from_x = final->is_affine ? x : walkers->scratch[2];
    const float *from_y = final->is_affine ? y : walkers->scratch[3];
    const AffineLanes post = affine_lanes(final->post);
    const float kept = final->color_kept, added = final->color_added,
                likelihood = final->visibility;
    const uint32_t seed = random_bits(&walkers->random);
    const bool has_tints = program->has_tints;
    for (int i = 0; i < pass.count; i += LANES) {
        Ints is_taken = ~(Ints){0};
        if (likelihood < 1) {
            random_state = seeds_from(seed, i);
            is_taken = chance() < likelihood;
        }
        const Points p = mapped(&post, (Points){load(from_x + i), load(from_y + i)});
        store(x + i, lanes_pick(is_taken, p.x, load(x + i)));
        store(y + i, lanes_pick(is_taken, p.y, load(y + i)));
        store(color + i, lanes_pick(is_taken, kept * load(color + i) + added, load(color + i)));
        for (int part = POINT_TINT; has_tints && part < POINT_PARTS; part++) {
            const Floats own = load(parts[part] + i);
            store(parts[part] + i,
                  lanes_pick(is_taken,
                             final->tint_kept * own + final->tint_added[part - POINT_TINT], own));
        }
    }
}

// Takes BLOCK blocks, `stride` floats apart, as the rows of a square, and writes its columns.
static inline void transpose_square(const float *from, float *to, ptrdiff_t stride) {
#pragma GCC unroll 2
    for (ptrdiff_t top = 0; top < BLOCK; top += LANES) {
#pragma GCC unroll 2
        for (ptrdiff_t left = 0; left < BLOCK; left += LANES) {
            Floats rows[LANES];
#pragma GCC unroll 8
            for (int i = 0; i < LANES; i++)
                rows[i] = load(from + (top + i) * stride + left);
            lanes_transpose(rows);
#pragma GCC unroll 8
            for (int i = 0; i < LANES; i++)
                store(to + (left + i) * stride + top, rows[i]);
        }
    }
}

// Parts the points of each block of a run. The blocks that a square takes are far apart, and so
// from all the xforms in proportion.
static void regroup(const float *from, float *to, Slice run) {
    const ptrdiff_t squares = run.count / BLOCK, rest = run.count % BLOCK;
    const ptrdiff_t start = (ptrdiff_t)run.first * BLOCK, end = start + squares * BLOCK * BLOCK;
    for (ptrdiff_t i = 0; i < squares; i++)
        transpose_square(from + start + i * BLOCK, to + start + i * BLOCK, squares * BLOCK);
    for (ptrdiff_t block = 0; block < rest; block++)
        for (ptrdiff_t lane = 0; lane < BLOCK; lane++)
            to[end + block * BLOCK + lane] = from[end + lane * rest + block];
}

// Appends to the samples those of the points whose place is not negative. Several vectors are read
// before any is written: see add_some() in counts.c.
static void keep_plotted(Walkers *walkers, const float *places, const float *codes, int count) {
    uint32_t *kept_places = walkers->samples.places, *kept_codes = walkers->samples.codes;
    size_t kept = (size_t)walkers->samples.count;
#ifdef LANES_WIDE
    enum { VECTORS = 4 };
    for (int i = 0; i < count; i += VECTORS * LANES) {
        Floats place[VECTORS], code[VECTORS];
        unsigned masks[VECTORS];
#pragma GCC unroll 4
        for (int k = 0; k < VECTORS; k++) {
            masks[k] = (unsigned)_mm256_movemask_ps(load(places + i + k * LANES)) ^ 0xff;
            const __m256i ranks = _mm256_cvtepu8_epi32(_mm_loadu_si64(walkers->ranks[masks[k]]));
            place[k] = _mm256_permutevar8x32_ps(load(places + i + k * LANES), ranks);
            code[k] = _mm256_permutevar8x32_ps(load(codes + i + k * LANES), ranks);
        }
#pragma GCC unroll 4
        for (int k = 0; k < VECTORS; k++) {
            memcpy(kept_places + kept, &place[k], sizeof *place);
            memcpy(kept_codes + kept, &code[k], sizeof *code);
            kept += (size_t)__builtin_popcount(masks[k]);
        }
    }
#else
    for (int i = 0; i < count; i += LANES) {
        const Uints place = (Uints)load(places + i), code = (Uints)load(codes + i);
#pragma GCC unroll 4
        for (int lane = 0; lane < LANES; lane++) {
            kept_places[kept] = place[lane];
            kept_codes[kept] = code[lane];
            kept += ~place[lane] >> 31;
        }
    }
#endif
    walkers->samples.count = (int)kept;
}

// Hides each point by the chance that its entry of the palette gives, and lays its tint over that.
static void apply_palette(const Walkers *walkers, const ChaosProgram *program, float *entries,
                          int count) {
    float *const *tints = walkers->moved.parts + POINT_TINT;
    for (int i = 0; i < count; i++) {
        const uint8_t *entry = program->colors[(int)entries[i]];
        walkers->visibility[i] *= (float)entry[3] / 255;
        if (!program->has_tints)
            continue;
        uint8_t color[3];
        for (int k = 0; k < 3; k++) {
            const float level = 255 * tints[k][i] + (1 - tints[3][i]) * (float)entry[k];
            color[k] = level > 0 ? level < 255 ? (uint8_t)lrintf(level) : 255 : 0;
        }
        walkers->samples.colors[i] = counts_color(color);
        entries[i] = (float)i;
    }
}

// The chances here are spread evenly, and need not be independent from point to point.
static void list_samples(Walkers *walkers, const ChaosProgram *program, const CountsShape *shape) {
    const int count = walkers->blocks * BLOCK, words = counts_pixel_words(shape->supersample);
    float *colors = walkers->moved.parts[POINT_COLOR];
    const float dither = 0x1p-24F * program->dither;
    const uint32_t shade = random_bits(&walkers->random), luck = random_bits(&walkers->random);
    for (int i = 0; i < count; i += LANES) {
        const Floats entry =
            DENSITY_COLORS * load(colors + i) + dither * real_of(seeds_from(shade, i) >> 8);
        store(colors + i, clamp(entry, 0, DENSITY_COLORS - 1));
    }
    if (program->has_alpha || program->has_tints)
        apply_palette(walkers, program, colors, count);

    // From here, x and y hold each point's place and code.
    float *x = walkers->moved.parts[POINT_X], *y = walkers->moved.parts[POINT_Y];
    const float *visibility = walkers->visibility;
    const AffineLanes camera = affine_lanes(program->to_pixels);
    const Floats width = lanes_all((float)shape->width), height = lanes_all((float)shape->height);
    const float cells = (float)shape->supersample, pixel_words = (float)words;
    const uint32_t row_words = (uint32_t)(shape->width * words);
    for (int i = 0; i < count; i += LANES) {
        const Points p = mapped(&camera, (Points){load(x + i), load(y + i)});
        const Points corner = {lanes_floor(p.x), lanes_floor(p.y)};
        // A fraction has at most 24 bits, so its product with a count of cells stays below that.
        const Floats cell =
            lanes_floor((p.y - corner.y) * cells) * cells + lanes_floor((p.x - corner.x) * cells);
        const Ints is_plotted =
            (lanes_min(p.x, p.y) >= 0) & (p.x < width) & (p.y < height) &
            (0x1p-24F * real_of(seeds_from(luck, i) >> 8) < load(visibility + i));
        const Uints place = (Uints)lanes_to_ints(corner.y) * row_words +
                            (Uints)lanes_to_ints(corner.x * pixel_words);
        store(x + i, (Floats)((Ints)place | ~is_plotted));
        store(y + i,
              (Floats)(lanes_to_ints(load(colors + i)) << SAMPLE_CELL_BITS | lanes_to_ints(cell)));
    }
    keep_plotted(walkers, x, y, count);
}

void CHAOS_STEP(Walkers *walkers, const ChaosProgram *program, const CountsShape *shape) {
    for (int i = 0; i < program->count; i++) {
        const Slice run = walkers->runs[i];
        if (run.count > 0)
            take_xform(walkers, program,
                       (XformPass){&program->xforms[i], &walkers->points,
                                   walkers->order + run.first, run.count * BLOCK},
                       run.first * BLOCK);
    }
    // Under xaos, a block must hold only points that have taken the same xform.
    for (int part = 0; part < (program->has_tints ? POINT_PARTS : POINT_TINT); part++)
        for (int i = 0; i < (program->has_xaos ? program->count : 1); i++)
            regroup(walkers->moved.parts[part], walkers->points.parts[part],
                    program->has_xaos ? walkers->runs[i] : (Slice){0, walkers->blocks});
    if (!shape)
        return;
    for (int i = 0; i < program->final_count; i++)
        take_final(walkers, program, &program->xforms[program->count + i]);
    list_samples(walkers, program, shape);
}
