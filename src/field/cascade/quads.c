#include "field/cascade/quads.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "field/passes.h"
#include "gpu/program.h"

// The attributes of cascade.vert, which describes them.
struct Quad {
    float rect[4], linear[4], start[4], nest[4], rim[4], before_linear[4], before_start[4];
};

enum { ATTRIBUTES = sizeof(Quad) / sizeof(float[4]), CHOICES_UNIT = 3 };

// Fragments in one draw: some milliseconds on a weak GPU.
static const double DRAW_AREA_MAX = 5e7;

void quads_begin(Quads *quads, const Atlas *source, const Target *texture) {
    quads->source = *source;
    quads->texture_width = texture->capacity_width;
    quads->texture_height = texture->capacity_height;
    for (int kind = 0; kind < QUAD_KINDS; kind++)
        quads->lists[kind].count = 0;
}

static void set4(float *to, double x, double y, double z, double w) {
    to[0] = (float)x, to[1] = (float)y, to[2] = (float)z, to[3] = (float)w;
}

// From the disc to what the stamp's shader looks up by.
static Affine lookup_of(const Quads *quads, const Stamp *stamp, int group) {
    if (stamp->course != COURSE_PAGE)
        return nest_from_disc(&quads->source.nests[group]);
    const Affine to_texture = {.a = 1 / quads->texture_width, .d = 1 / quads->texture_height};
    return affine_compose(to_texture, atlas_place(&quads->source, group, stamp->level));
}

static void describe(Quad *quad, const Quads *quads, const Words *words, const Stamp *stamp,
                     Affine from_corner) {
    const Word *word = &words->items[stamp->word];
    const Nest *nest = &quads->source.nests[word->group];
    const Affine m = affine_compose(lookup_of(quads, stamp, word->group),
                                    affine_compose(word->back, from_corner));
    const Point corner = atlas_corner(&quads->source, word->group, 0);
    set4(quad->linear, m.a, m.c, m.b, m.d);
    set4(quad->start, m.e, m.f, word->time,
         stamp->page_group < 0 ? word->address : (double)stamp->word);
    set4(quad->nest, corner.x, corner.y, word->steps, stamp->course != COURSE_EXIT);
    if (stamp->course < COURSE_RIM)
        return;
    set4(quad->rim, nest->center.x, nest->center.y, nest->half, 0);
    if (word->parent >= 0) {
        const Affine before = affine_compose(words->items[word->parent].back, from_corner);
        set4(quad->before_linear, before.a, before.c, before.b, before.d);
        set4(quad->before_start, before.e, before.f, 0, 0);
    }
}

bool quads_add(Quads *quads, const Words *words, const Stamp *stamp, Rect pixels, Affine to_words,
               Error *error) {
    // Few fragments of a page leave the disc, so those are not worth a shader of their own.
    const bool is_rim = stamp->page_group >= 0 && stamp->course == COURSE_EXIT;
    const int kind = is_rim ? COURSE_RIM : (int)stamp->course;
    if (!memory_reserve(&quads->lists[kind].items, &quads->lists[kind].capacity,
                        quads->lists[kind].count + 1, sizeof(Quad), error))
        return false;
    Quad *quad = &quads->lists[kind].items[quads->lists[kind].count++];
    *quad = (Quad){.start[2] = (float)words->inverse->fractal->ceiling};
    set4(quad->rect, pixels.left, pixels.top, pixels.right, pixels.bottom);
    if (stamp->word >= 0)
        describe(quad, quads, words, stamp,
                 affine_compose(to_words, (Affine){1, 0, 0, 1, pixels.left, pixels.top}));
    return true;
}

static void create_objects(Quads *quads) {
    glGenVertexArrays(1, &quads->vertex_array);
    glGenBuffers(1, &quads->buffer);
    glGenSamplers(1, &quads->nearest_sampler);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glSamplerParameteri(quads->nearest_sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

// Batches follow one another round a buffer with room for many, so that writing one does not wait
// for the GPU to finish with another.
bool quads_end(Quads *quads, Gpu *gpu, Error *error) {
    enum { BUFFER_SIZE_MIN = 16 << 20 };
    size_t size = 0;
    for (int kind = 0; kind < QUAD_KINDS; kind++)
        size += quads->lists[kind].count * sizeof(Quad);
    if (!quads->buffer)
        create_objects(quads);
    glBindBuffer(GL_ARRAY_BUFFER, quads->buffer);
    if (2 * size >= quads->buffer_size) {
        gpu_counts(gpu)->allocations++;
        quads->buffer_size = 4 * size + BUFFER_SIZE_MIN;
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)quads->buffer_size, NULL, GL_STREAM_DRAW);
    }
    if (quads->buffer_used + size > quads->buffer_size)
        quads->buffer_used = 0;
    for (int kind = 0; kind < QUAD_KINDS; kind++) {
        const size_t bytes = quads->lists[kind].count * sizeof(Quad);
        quads->lists[kind].offset = quads->buffer_used;
        if (bytes > 0)
            glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)quads->buffer_used, (GLsizeiptr)bytes,
                            quads->lists[kind].items);
        quads->buffer_used += bytes;
    }
    return gpu_check(gpu, "sending the plan", error);
}

// Where floats cannot be blended, or an address must go with the time, a depth test keeps the
// greatest instead.
static void attach_depth(Quads *quads, Gpu *gpu, const Target *target) {
    if (!quads->depth)
        glGenRenderbuffers(1, &quads->depth);
    if (target->capacity_width > quads->depth_width ||
        target->capacity_height > quads->depth_height) {
        gpu_counts(gpu)->allocations++;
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

static bool use_program(const Quads *quads, Gpu *gpu, const QuadsPass *pass, int kind,
                        bool by_depth, Error *error) {
    static const char *const kinds[QUAD_KINDS] = {"", "NEST", "NEST", "NEST RIM", "NEST RIM EXIT"};
    const bool is_blocks = field_is_blocks(pass->target);
    const double span = is_blocks ? 1 : 2;
    char defines[128];
    snprintf(defines, sizeof defines, "%s %s %s %s %s %s %s", kinds[kind],
             !is_blocks       ? ""
             : pass->is_brief ? "BLOCKS ROLLED"
                              : "BLOCKS",
             (kind == COURSE_HOP || kind == COURSE_RIM) && pass->hop_table ? "HOP" : "",
             by_depth ? "BY_DEPTH" : "",
             pass->is_page                      ? "CHOICE"
             : pass->target->format == GL_RG32F ? "ADDRESS"
                                                : "",
             pass->mask ? "MASK" : "", passes_filter_defines(gpu));
    const GLuint program =
        program_use(gpu, &(ProgramParams){"cascade.vert", "cascade.frag", defines, NULL}, error);
    if (!program)
        return false;
    program_set_texture(program, "atlas", 0, pass->source->texture);
    if (pass->hop_table) {
        program_set_texture(program, "hop_table", 2, pass->hop_table->texture);
        program_set_texture(program, "choices", CHOICES_UNIT, pass->source->texture);
        program_set_int(program, "hops", pass->hops);
    }
    program_set_vec2(program, "strip_size", quads->source.strip_width, quads->source.room);
    if (pass->mask) {
        program_set_texture(program, "mask", 1, pass->mask->texture);
        program_set_float(program, "tile", FIELD_TILE);
    }
    program_set_vec2(program, "to_clip", span / pass->target->width, span / pass->target->height);
    program_set_int(program, "block_pixels", 4);
    program_set_vec2(program, "shift", pass->shift.x, pass->shift.y);
    program_set_vec4(program, "sides", quads->source.inner_side, quads->source.outer_side,
                     1 / quads->texture_width, 1 / quads->texture_height);
    program_set_float(program, "ceiling", pass->fractal->ceiling);
    program_set_float(program, "addresses", inverse_addresses(pass->fractal));
    return true;
}

static void draw_list(const Quads *quads, Gpu *gpu, int kind) {
    const Quad *items = quads->lists[kind].items;
    const size_t count = quads->lists[kind].count;
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (double area = 0; end < count && area < DRAW_AREA_MAX; end++)
            area += (items[end].rect[2] - items[end].rect[0]) *
                    (items[end].rect[3] - items[end].rect[1]);
        for (GLuint i = 0; i < ATTRIBUTES; i++) {
            const size_t at =
                quads->lists[kind].offset + first * sizeof(Quad) + i * sizeof(float[4]);
            glEnableVertexAttribArray(i);
            // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer.
            glVertexAttribPointer(i, 4, GL_FLOAT, GL_FALSE, sizeof(Quad), (const void *)at);
            glVertexAttribDivisor(i, 1);
        }
        gpu_counts(gpu)->draws++;
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)(end - first));
        if (end < count)
            glFlush();
    }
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
    glBindVertexArray(quads->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, quads->buffer);
    bool ok = true;
    // Every kind is made ready, even with nothing to draw, so that no later frame must compile.
    for (int kind = 0; ok && kind < QUAD_KINDS; kind++)
        if ((ok = use_program(quads, gpu, pass, kind, by_depth, error)))
            draw_list(quads, gpu, kind);
    glBindVertexArray(0);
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
    glDeleteVertexArrays(1, &quads->vertex_array);
    glDeleteSamplers(1, &quads->nearest_sampler);
    glDeleteBuffers(1, &quads->buffer);
    glDeleteRenderbuffers(1, &quads->depth);
    *quads = (Quads){0};
}
