#include "picture/picture.h"

#include <assert.h>
#include <stdio.h>
#include <sys/param.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/progress.h"
#include "color/palette.h"
#include "gpu/program.h"
#include "layer/sample_pattern.h"

// A picture of up to this many pixels is drawn whole; a larger one, in tiles of at most this side.
enum { WHOLE_PIXELS_MAX = 4096 * 2304, TILE_SIDE_MAX = 2048 };

static const Renderer *renderer_of(const LayerState *state) {
    return state->fractal.field == FIELD_DENSITY ? &renderer_density : &renderer_field;
}

struct Picture {
    Gpu *gpu;
    PictureParams params;
    const Renderer *renderer;
    void *renderer_state;
    TileLayout layout;
    LayerState states[PATTERN_INSTANTS_MAX]; // of the frame being drawn
    int instants;
    Accumulator accumulator;
    Readback readbacks[PICTURE_IN_FLIGHT];
    int width, height;
    int tile_width, tile_height;
    int frames[PICTURE_IN_FLIGHT]; // a ring of those in flight
    int oldest, in_flight;
};

bool picture_check(const PictureParams *params, int frame, Error *error) {
    LayerState state = {0};
    bool ok = scene_evaluate(params->scene, frame, &state, error) &&
              palette_check(&state.look.palette, error);
    if (ok && !(ok = renderer_of(&state)->check(params, &state, error)) && frame > 0)
        error_append(error, " (frame %d)", frame);
    layer_state_release(&state);
    return ok;
}

Picture *picture_create(Gpu *gpu, Error *error) {
    Picture *picture = memory_alloc(1, sizeof *picture, error);
    if (picture)
        picture->gpu = gpu;
    return picture;
}

static void drop_renderer(Picture *picture) {
    if (picture->renderer_state)
        picture->renderer->release(picture->renderer_state);
    free(picture->renderer_state);
    picture->renderer_state = NULL;
}

void picture_destroy(Picture *picture) {
    if (!picture)
        return;
    for (int i = 0; i < PICTURE_IN_FLIGHT; i++)
        readback_release(&picture->readbacks[i]);
    for (int i = 0; i < PATTERN_INSTANTS_MAX; i++)
        layer_state_release(&picture->states[i]);
    accumulator_release(&picture->accumulator);
    drop_renderer(picture);
    free(picture);
}

static bool evaluate(Picture *picture, int instant, double frame, Error *error) {
    layer_state_release(&picture->states[instant]);
    return cancel_check(error) &&
           scene_evaluate(picture->params.scene, frame, &picture->states[instant], error);
}

static bool configure_renderer(Picture *picture, const LayerState *first, Error *error) {
    const Renderer *renderer = renderer_of(first);
    if (renderer != picture->renderer)
        drop_renderer(picture);
    picture->renderer = renderer;
    if (!picture->renderer_state)
        picture->renderer_state = memory_alloc(1, renderer->size, error);
    return picture->renderer_state &&
           renderer->configure(picture->renderer_state, picture->gpu, &picture->params, first,
                               &picture->layout, error);
}

bool picture_configure(Picture *picture, const PictureParams *params, Error *error) {
    const VideoSettings *video = scene_video(params->scene);
    picture->params = *params;
    program_trim(picture->gpu);

    picture->width = picture->tile_width = video->width;
    picture->height = picture->tile_height = video->height;
    picture->in_flight = 0;
    if (!evaluate(picture, 0, 0, error) || !configure_renderer(picture, &picture->states[0], error))
        return false;
    const bool is_blurred = video->shutter > 0 && params->format != PIXELS_FIELD;
    picture->instants =
        is_blurred && !picture->layout.spans_shutter ? pattern_instants(params->quality) : 1;
    const int supersample = picture->layout.supersample;
    // Tiles start at multiples of FIELD_TILE, so that dither and masks line up across them.
    const int room = (field_side_max(picture->gpu) / supersample - 2 * picture->layout.margin) /
                     FIELD_TILE * FIELD_TILE;
    if (video->width > room || video->height > room ||
        (long long)video->width * video->height * supersample * supersample > WHOLE_PIXELS_MAX)
        picture->tile_width = picture->tile_height = MIN(room, TILE_SIDE_MAX / supersample);
    return true;
}

static int tiles_across(const Picture *picture) {
    return (picture->width + picture->tile_width - 1) / picture->tile_width;
}

static int tile_count(const Picture *picture) {
    return tiles_across(picture) *
           ((picture->height + picture->tile_height - 1) / picture->tile_height);
}

static Tile tile_at(const Picture *picture, int index) {
    const int column = index % tiles_across(picture) * picture->tile_width;
    const int row = index / tiles_across(picture) * picture->tile_height;
    return (Tile){column, row, MIN(picture->tile_width, picture->width - column),
                  MIN(picture->tile_height, picture->height - row)};
}

static bool evaluate_instants(Picture *picture, int frame, Error *error) {
    const double open = scene_video(picture->params.scene)->shutter / 360;
    for (int i = 0; i < picture->instants; i++)
        if (!evaluate(picture, i, frame + open * pattern_in_shutter(i, picture->instants), error))
            return false;
    return true;
}

// Draws what the last pass reads, and makes that pass the current program.
static bool prepare_pack(Picture *picture, Tile tile, Error *error) {
    char defines[96];
    snprintf(defines, sizeof defines, "%s DOWNSCALE=%d MARGIN=%d",
             readback_define(picture->params.format), picture->layout.downscale,
             picture->layout.margin);
    const ProgramParams pack = {.fragment = "picture/pack.frag", .defines = defines};
    for (int i = 0; i < picture->instants; i++) {
        const TileRequest request = {&picture->states[i], tile, i, picture->instants};
        if (picture->layout.is_direct)
            return picture->renderer->draw_direct(picture->renderer_state, &request, pack, error);
        const ProgressSpan outer = progress_enter(i, picture->instants);
        const bool ok =
            cancel_check(error) && picture->renderer->draw(picture->renderer_state, &request,
                                                           &picture->accumulator, error);
        progress_leave(outer);
        if (!ok)
            return false;
    }
    const GLuint program = program_use(picture->gpu, &pack, error);
    if (program)
        program_set_texture(program, "source", 0, picture->accumulator.mean.texture);
    return program;
}

static bool start_tile(Picture *picture, int frame, int index, Readback *readback, Error *error) {
    const Tile tile = tile_at(picture, index);
    const ProgressSpan outer = progress_enter(index, tile_count(picture));
    const bool ok = (index > 0 || evaluate_instants(picture, frame, error)) &&
                    readback_reserve(readback, picture->gpu, picture->params.format, tile, error) &&
                    prepare_pack(picture, tile, error) &&
                    readback_start(readback, picture->gpu, error);
    progress_leave(outer);
    return ok;
}

// A frame of several tiles waits for picture_collect(), since only its image can hold them all.
bool picture_start(Picture *picture, int frame, Error *error) {
    assert(picture->in_flight < PICTURE_IN_FLIGHT);
    const int slot = (picture->oldest + picture->in_flight) % PICTURE_IN_FLIGHT;
    if (tile_count(picture) == 1 &&
        !start_tile(picture, frame, 0, &picture->readbacks[slot], error))
        return false;
    picture->frames[slot] = frame;
    picture->in_flight++;
    return true;
}

bool picture_collect(Picture *picture, const Image *image, Error *error) {
    assert(picture->in_flight > 0 && image->format == picture->params.format);
    assert(image->width == picture->width && image->height == picture->height);
    const int slot = picture->oldest, count = tile_count(picture);
    picture->oldest = (slot + 1) % PICTURE_IN_FLIGHT;
    picture->in_flight--;
    if (count == 1)
        return readback_finish(&picture->readbacks[slot], picture->gpu, image, error);
    for (int i = 0; i <= count; i++) {
        Readback *next = &picture->readbacks[i % 2], *previous = &picture->readbacks[1 - i % 2];
        if (i < count && !start_tile(picture, picture->frames[slot], i, next, error))
            return false;
        if (i > 0 && !readback_finish(previous, picture->gpu, image, error))
            return false;
    }
    return true;
}
