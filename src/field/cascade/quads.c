#include "field/cascade/quads.h"

#include <stdio.h>

#include "base/memory.h"
#include "field/address.h"
#include "field/cascade/hops.h"
#include "field/cascade/mipmaps.h"
#include "field/cascade/plan/presets.h"
#include "field/cascade/tails.h"
#include "field/passes.h"
#include "field/spread.h"
#include "gpu/program.h"

// The attributes of cascade.vert, which describes them.
typedef struct {
    float rect[4], linear[4], start[4], clipmap[4], rim[4], before_linear[4], before_start[4],
        levels[2][4], filtering[4];
} Quad;

enum { CHOICES_UNIT = 3 };

void quads_begin(Quads *quads, const Atlas *source, const Target *texture, QuadSampling sampling) {
    quads->sampling = sampling;
    quads->coarsest = 0;
    quads->source = *source;
    quads->texture_width = texture->capacity_width;
    quads->texture_height = texture->capacity_height;
    for (int kind = 0; kind < QUAD_KINDS; kind++)
        quads->lists[kind].count = 0;
}

static void set4(float *to, double x, double y, double z, double w) {
    to[0] = (float)x, to[1] = (float)y, to[2] = (float)z, to[3] = (float)w;
}

// From the disc to what the draw's shader looks up by.
static Affine lookup_of(const Quads *quads, const DrawRect *draw, int kind, int group) {
    if (kind != LOOKUP_PAGE)
        return clipmap_from_disc(&quads->source.clipmaps[group]);
    const Affine to_texture = {.a = 1 / quads->texture_width, .d = 1 / quads->texture_height};
    return affine_compose(to_texture, atlas_place(&quads->source, group, draw->level));
}

static bool has_tails(const Quads *quads) {
    return quads->source.decay > 0;
}

// `m` takes the target's pixels to the clipmap.
static Affine footprint_of(const Quads *quads, Affine m) {
    const double side = quads->sampling.footprint;
    return affine_compose(m, (Affine){.a = side, .d = side});
}

static MipmapLookup choose_mipmaps(const Quads *quads, Affine m) {
    return mipmaps_choose(&quads->source, footprint_of(quads, m), quads->sampling.snap);
}

static void set_level(float *to, Point strip, Mipmap level) {
    set4(to, strip.x + level.center.x, strip.y + level.center.y, level.scale, level.extent);
}

// Each of these returns the coarsest level that the quad reads.
static int describe_mipmaps(Quad *quad, const Quads *quads, Point strip, Affine m) {
    const MipmapLookup lookup = choose_mipmaps(quads, m);
    set_level(quad->levels[0], strip, lookup.finer);
    set_level(quad->levels[1], strip, lookup.coarser);
    set4(quad->filtering, 0, 0, lookup.weight, lookup.spread / quads->sampling.spread_unit);
    return lookup.last;
}

static int describe_taps(Quad *quad, const Quads *quads, Point strip, Affine m) {
    const Taps taps =
        tails_choose_taps(&quads->source, footprint_of(quads, m), quads->sampling.taps);
    set_level(quad->levels[0], strip, atlas_mipmap(&quads->source, taps.level));
    set4(quad->filtering, taps.row.x, taps.row.y, taps.count, taps.spread);
    return taps.level;
}

static void describe(Quad *quad, Quads *quads, const Words *words, const DrawRect *draw, int kind,
                     Affine from_corner) {
    const Word *word = &words->items[draw->word];
    const Clipmap *clipmap = &quads->source.clipmaps[word->group];
    const Affine m = affine_compose(lookup_of(quads, draw, kind, word->group),
                                    affine_compose(word->back, from_corner));
    const Point corner = atlas_corner(&quads->source, word->group, 0);
    set4(quad->linear, m.a, m.c, m.b, m.d);
    set4(quad->start, m.e, m.f, word->time,
         draw->page_group < 0 ? word->address : (double)draw->word);
    set4(quad->clipmap, corner.x, corner.y, word->steps, draw->lookup != LOOKUP_EXIT);
    if (quads->sampling.filter == FILTER_MIPMAPS && lookup_is_detailed(kind)) {
        const int level =
            (has_tails(quads) ? describe_taps : describe_mipmaps)(quad, quads, corner, m);
        quads->coarsest = level > quads->coarsest ? level : quads->coarsest;
    }
    if (draw->lookup < LOOKUP_RIM)
        return;
    set4(quad->rim, clipmap->center.x, clipmap->center.y, clipmap->half, 0);
    if (word->parent >= 0) {
        const Affine before = affine_compose(words->items[word->parent].back, from_corner);
        set4(quad->before_linear, before.a, before.c, before.b, before.d);
        set4(quad->before_start, before.e, before.f, 0, 0);
    }
}

// The shader for a draw on a page. All the detail is on the first page, and comes from it.
static int kind_on_page(const Quads *quads, const Word *word, const DrawRect *draw,
                        Affine to_words) {
    const QuadFilter filter = quads->sampling.filter;
    // Exits are cheap beside hops, and not worth a shader of their own.
    if (draw->lookup == LOOKUP_EXIT)
        return filter == FILTER_CENTERS ? LOOKUP_RIM : LOOKUP_EXIT;
    if (filter == FILTER_CENTERS || filter == FILTER_BILINEAR)
        return (int)draw->lookup;
    const Affine to_clipmap = clipmap_from_disc(&quads->source.clipmaps[word->group]);
    const bool is_filtered =
        draw->level == 0 &&
        (filter == FILTER_NEAREST ||
         (draw->page_level == 0 &&
          (has_tails(quads) ||
           choose_mipmaps(quads, affine_compose(to_clipmap, affine_compose(word->back, to_words)))
                   .last > 0)));
    if (draw->lookup == LOOKUP_RIM)
        return is_filtered || filter == FILTER_NEAREST ? LOOKUP_RIM : QUAD_SMOOTH_RIM;
    return is_filtered ? LOOKUP_HOP : (int)draw->lookup;
}

static Quad *add_quad(Quads *quads, int kind, Rect pixels, Error *error) {
    InstanceList *list = &quads->lists[kind];
    if (!memory_reserve(&list->items, &list->capacity, list->count + 1, sizeof(Quad), error))
        return NULL;
    Quad *quad = (Quad *)list->items + list->count++;
    *quad = (Quad){0};
    set4(quad->rect, pixels.left, pixels.top, pixels.right, pixels.bottom);
    return quad;
}

bool quads_add(Quads *quads, const Words *words, const DrawRect *draw, Rect pixels, Affine to_words,
               Error *error) {
    const int kind = draw->page_group < 0
                         ? (int)draw->lookup
                         : kind_on_page(quads, &words->items[draw->word], draw, to_words);
    Quad *quad = add_quad(quads, kind, pixels, error);
    if (!quad)
        return false;
    quad->start[2] = (float)words->inverse->fractal->ceiling;
    if (draw->word >= 0)
        describe(quad, quads, words, draw, kind,
                 affine_compose(to_words, (Affine){1, 0, 0, 1, pixels.left, pixels.top}));
    return true;
}

bool quads_add_finish(Quads *quads, Rect pixels, Error *error) {
    return add_quad(quads, QUAD_FINISH, pixels, error) != NULL;
}

static void create_sampler(Quads *quads) {
    glGenSamplers(1, &quads->nearest_sampler);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

bool quads_end(Quads *quads, Gpu *gpu, Error *error) {
    if (!quads->nearest_sampler)
        create_sampler(quads);
    quads->buffer.attributes = sizeof(Quad) / sizeof(float[4]);
    return instances_send(&quads->buffer, gpu, quads->lists, QUAD_KINDS, error);
}

// A depth test keeps the greatest where floats cannot be blended, or an address goes with the time.
static void attach_depth(Quads *quads, Gpu *gpu, const Target *target) {
    if (!quads->depth)
        glGenRenderbuffers(1, &quads->depth);
    if (target->capacity_width > quads->depth_width ||
        target->capacity_height > quads->depth_height) {
        gpu->counts.allocations++;
        quads->depth_width = (int)greater(quads->depth_width, target->capacity_width);
        quads->depth_height = (int)greater(quads->depth_height, target->capacity_height);
        glBindRenderbuffer(GL_RENDERBUFFER, quads->depth);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT32F, quads->depth_width,
                              quads->depth_height);
    }
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, quads->depth);
    glClearBufferfv(GL_DEPTH, 0, (const GLfloat[]){0});
    glDepthFunc(GL_GREATER);
}

// Whether a kind's shader reads the target, and takes no blending.
static bool fetches(const Quads *quads, const Gpu *gpu, int kind) {
    return has_tails(quads) && quads->sampling.filter == FILTER_MIPMAPS &&
           gpu_device(gpu)->fetches && gpu_device(gpu)->float_blend &&
           (lookup_is_detailed(kind) || kind == QUAD_FINISH);
}

static const char *fragment_of(const Quads *quads, const QuadsPass *pass) {
    if (field_is_blocks(pass->target) && pass->fractal->field == FIELD_INDEX)
        return "field/cascade/address.frag";
    if (quads->sampling.filter == FILTER_CENTERS)
        return "field/cascade/cascade.frag";
    return has_tails(quads) ? "field/cascade/tails.frag" : "field/cascade/prefilter.frag";
}

static GLuint compile(const Quads *quads, Gpu *gpu, const QuadsPass *pass, int kind, bool by_depth,
                      Error *error) {
    static const char constants[] = SHADER_CONSTANT(HOPS_WORDS_MAX) SHADER_CONSTANT(HOPS_ROW_WORDS)
        SHADER_CONSTANT(HOPS_STRIP_BITS) SHADER_CONSTANT(HOP_RIM_SQUARE)
            SHADER_CONSTANT(SPREAD_CODE_MAX) SHADER_CONSTANT(SPREAD_GAIN)
                SHADER_CONSTANT(OVERLAP_LIFT) SHADER_CONSTANT(WIDTH_NOISE)
                    SHADER_CONSTANT(WIDTH_ROUGH) SHADER_CONSTANT(WIDTH_LIFT) ADDRESS_CONSTANTS;
    static const char *const kinds[QUAD_KINDS] = {
        "", "CLIPMAP", "CLIPMAP", "CLIPMAP RIM", "CLIPMAP RIM EXIT", "CLIPMAP RIM", "FINISH"};
    static const char *const filters[] = {"", "NEAREST", "", "MIPMAPS"};
    const QuadFilter filter = quads->sampling.filter;
    const char *const detail =
        pass->hop_table ? (pass->weighs_hops ? "HOP WEIGH" : "HOP") : filters[filter];
    const char *const result = pass->is_page                      ? "PAGE"
                               : pass->target->format == GL_RG32F ? "ADDRESS"
                               : field_is_blocks(pass->target)    ? "BLOCKS"
                                                                  : "";
    char defines[640];
    snprintf(defines, sizeof defines, "%s %s %s %s %s %s %s %s", constants, kinds[kind],
             lookup_is_detailed(kind) ? detail : "", result,
             fetches(quads, gpu, kind) ? "FETCH" : "", by_depth ? "BY_DEPTH" : "",
             pass->mask ? "MASK" : "", passes_filter_defines(gpu));
    const ProgramParams params = {"field/cascade/cascade.vert", fragment_of(quads, pass),
                                  .defines = defines};
    return program_use(gpu, &params, error);
}

static void set_uniforms(const Quads *quads, const QuadsPass *pass, GLuint program) {
    const double span = field_is_blocks(pass->target) ? 1 : 2;
    program_set_texture(program, "atlas", 0, pass->source->texture);
    if (pass->hop_table) {
        program_set_texture(program, "hop_table", 2, pass->hop_table->texture);
        program_set_texture(program, "choices", CHOICES_UNIT, pass->source->texture);
        program_set_int(program, "hops", pass->hops);
    }
    if (has_tails(quads)) {
        const double decay = quads->source.decay;
        program_set_vec4(program, "decay", 1 / (decay * log(2)), decay * log(2), decay,
                         1 / quads->sampling.spread_unit);
    }
    atlas_set_uniforms(&quads->source, program, pass->source);
    if (pass->mask) {
        program_set_texture(program, "mask", 1, pass->mask->texture);
        program_set_float(program, "tile", FIELD_TILE);
    }
    program_set_vec2(program, "to_clip", span / pass->target->width, span / pass->target->height);
    program_set_vec2(program, "shift", pass->shift.x, pass->shift.y);
    program_set_float(program, "ceiling", pass->fractal->ceiling);
    program_set_float(program, "addresses", inverse_addresses(pass->fractal));
}

static bool takes_kind(const Quads *quads, const Gpu *gpu, const QuadsPass *pass, int kind) {
    if (kind == QUAD_SMOOTH_RIM)
        return pass->is_page && quads->sampling.filter == FILTER_MIPMAPS;
    return kind != QUAD_FINISH || (!pass->is_page && fetches(quads, gpu, kind));
}

// Moments can be united with a blended texel, but blending needs a finished pixel.
static const int PAGE_ORDER[QUAD_KINDS] = {
    LOOKUP_PAGE, LOOKUP_CLIPMAP, LOOKUP_EXIT, QUAD_SMOOTH_RIM, LOOKUP_RIM, LOOKUP_HOP, QUAD_FINISH};
static const int SCREEN_ORDER[QUAD_KINDS] = {
    LOOKUP_RIM, LOOKUP_HOP, QUAD_FINISH, LOOKUP_PAGE, LOOKUP_CLIPMAP, LOOKUP_EXIT, QUAD_SMOOTH_RIM};

bool quads_draw(Quads *quads, Gpu *gpu, const QuadsPass *pass, Error *error) {
    const bool by_depth =
        (pass->target->format == GL_RG32F && !pass->is_page) || !gpu_device(gpu)->float_blend;
    const bool holds_weights = pass->is_page && has_tails(quads);
    target_clear(pass->target, holds_weights ? 1 : 0);
    if (by_depth)
        attach_depth(quads, gpu, pass->target);
    glBlendEquation(holds_weights ? GL_MIN : GL_MAX);
    glBindSampler(CHOICES_UNIT, quads->nearest_sampler);
    bool ok = true;
    // Every kind is made ready, even with nothing to draw, so that no later frame must compile.
    for (int i = 0; ok && i < QUAD_KINDS; i++) {
        const int kind = (pass->is_page ? PAGE_ORDER : SCREEN_ORDER)[i];
        if (!takes_kind(quads, gpu, pass, kind))
            continue;
        const GLuint program = compile(quads, gpu, pass, kind, by_depth, error);
        ok = program != 0;
        if (!ok || quads->lists[kind].count == 0)
            continue;
        set_uniforms(quads, pass, program);
        (fetches(quads, gpu, kind) ? glDisable : glEnable)(by_depth ? GL_DEPTH_TEST : GL_BLEND);
        instances_draw(&quads->buffer, gpu, &quads->lists[kind]);
    }
    glBindSampler(CHOICES_UNIT, 0);
    glBlendEquation(GL_FUNC_ADD);
    glDisable(by_depth ? GL_DEPTH_TEST : GL_BLEND);
    if (by_depth)
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0);
    return ok;
}

void quads_release(Quads *quads) {
    for (int kind = 0; kind < QUAD_KINDS; kind++)
        free(quads->lists[kind].items);
    instances_release(&quads->buffer);
    glDeleteSamplers(1, &quads->nearest_sampler);
    glDeleteRenderbuffers(1, &quads->depth);
    *quads = (Quads){0};
}
