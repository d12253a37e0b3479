#include "field/cascade/quads.h"

#include <stdio.h>

#include "base/memory.h"
#include "field/address.h"
#include "field/cascade/hops.h"
#include "field/cascade/mipmaps.h"
#include "field/cascade/plan/presets.h"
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

// `m` takes the target's pixels to the clipmap.
static MipmapLookup choose_mipmaps(const Quads *quads, Affine m) {
    const QuadSampling sampling = quads->sampling;
    const Affine footprint =
        affine_compose(m, (Affine){.a = sampling.footprint, .d = sampling.footprint});
    return mipmaps_choose(&quads->source, footprint, sampling.filter == FILTER_ANISOTROPIC,
                          sampling.snap);
}

static void describe_mipmaps(Quad *quad, Quads *quads, Point strip, Affine m) {
    const MipmapLookup lookup = choose_mipmaps(quads, m);
    for (int i = 0; i < 2; i++) {
        const Mipmap *level = i ? &lookup.coarser : &lookup.finer;
        set4(quad->levels[i], strip.x + level->center.x, strip.y + level->center.y, level->scale,
             level->extent);
    }
    set4(quad->filtering, lookup.tap.x, lookup.tap.y, lookup.weight,
         lookup.spread / quads->sampling.spread_unit);
    quads->coarsest = lookup.last > quads->coarsest ? lookup.last : quads->coarsest;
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
    if (quads->sampling.filter >= FILTER_TRILINEAR && (kind == LOOKUP_HOP || kind == LOOKUP_RIM))
        describe_mipmaps(quad, quads, corner, m);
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
          choose_mipmaps(quads, affine_compose(to_clipmap, affine_compose(word->back, to_words)))
                  .last > 0));
    if (draw->lookup == LOOKUP_RIM)
        return is_filtered || filter == FILTER_NEAREST ? LOOKUP_RIM : QUAD_SMOOTH_RIM;
    return is_filtered ? LOOKUP_HOP : (int)draw->lookup;
}

bool quads_add(Quads *quads, const Words *words, const DrawRect *draw, Rect pixels, Affine to_words,
               Error *error) {
    const int kind = draw->page_group < 0
                         ? (int)draw->lookup
                         : kind_on_page(quads, &words->items[draw->word], draw, to_words);
    InstanceList *list = &quads->lists[kind];
    if (!memory_reserve(&list->items, &list->capacity, list->count + 1, sizeof(Quad), error))
        return false;
    Quad *quad = (Quad *)list->items + list->count++;
    *quad = (Quad){.start[2] = (float)words->inverse->fractal->ceiling};
    set4(quad->rect, pixels.left, pixels.top, pixels.right, pixels.bottom);
    if (draw->word >= 0)
        describe(quad, quads, words, draw, kind,
                 affine_compose(to_words, (Affine){1, 0, 0, 1, pixels.left, pixels.top}));
    return true;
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

static GLuint compile(const Quads *quads, Gpu *gpu, const QuadsPass *pass, int kind, bool by_depth,
                      Error *error) {
    static const char constants[] = SHADER_CONSTANT(HOPS_WORDS_MAX) SHADER_CONSTANT(HOPS_ROW_WORDS)
        SHADER_CONSTANT(HOPS_STRIP_BITS) SHADER_CONSTANT(HOP_RIM_SQUARE)
            SHADER_CONSTANT(SPREAD_CODE_MAX) SHADER_CONSTANT(SPREAD_GAIN)
                SHADER_CONSTANT(OVERLAP_LIFT) ADDRESS_CONSTANTS;
    static const char *const kinds[QUAD_KINDS] = {
        "", "CLIPMAP", "CLIPMAP", "CLIPMAP RIM", "CLIPMAP RIM EXIT", "CLIPMAP RIM"};
    static const char *const filters[] = {"", "NEAREST", "", "MIPMAPS", "MIPMAPS ANISOTROPIC"};
    const QuadFilter filter = quads->sampling.filter;
    const char *const detail =
        pass->hop_table ? (pass->weighs_hops ? "HOP WEIGH" : "HOP") : filters[filter];
    const char *const result = pass->is_page                      ? "PAGE"
                               : pass->target->format == GL_RG32F ? "ADDRESS"
                               : field_is_blocks(pass->target)    ? "BLOCKS"
                                                                  : "";
    char defines[512];
    snprintf(defines, sizeof defines, "%s %s %s %s %s %s %s", constants, kinds[kind],
             kind == LOOKUP_HOP || kind == LOOKUP_RIM ? detail : "", result,
             by_depth ? "BY_DEPTH" : "", pass->mask ? "MASK" : "", passes_filter_defines(gpu));
    const bool packs_addresses =
        field_is_blocks(pass->target) && pass->fractal->field == FIELD_INDEX;
    const ProgramParams params = {.vertex = "field/cascade/cascade.vert",
                                  .fragment = packs_addresses ? "field/cascade/address.frag"
                                              : filter == FILTER_CENTERS
                                                  ? "field/cascade/cascade.frag"
                                                  : "field/cascade/prefilter.frag",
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

bool quads_draw(Quads *quads, Gpu *gpu, const QuadsPass *pass, Error *error) {
    const bool by_depth =
        (pass->target->format == GL_RG32F && !pass->is_page) || !gpu_device(gpu)->float_blend;
    target_clear(pass->target, 0);
    if (by_depth)
        attach_depth(quads, gpu, pass->target);
    glEnable(by_depth ? GL_DEPTH_TEST : GL_BLEND);
    glBlendEquation(GL_MAX);
    glBindSampler(CHOICES_UNIT, quads->nearest_sampler);
    bool ok = true;
    const int kinds =
        pass->is_page && quads->sampling.filter >= FILTER_TRILINEAR ? QUAD_KINDS : QUAD_SMOOTH_RIM;
    // Every kind is made ready, even with nothing to draw, so that no later frame must compile.
    for (int kind = 0; ok && kind < kinds; kind++) {
        const GLuint program = compile(quads, gpu, pass, kind, by_depth, error);
        ok = program != 0;
        if (!ok || quads->lists[kind].count == 0)
            continue;
        set_uniforms(quads, pass, program);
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
