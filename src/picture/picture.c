#include "picture/picture.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "picture/exposure.h"
#include "picture/palette.h"

// A picture of up to this many pixels is drawn whole; a larger one, in tiles of at most this side.
enum { WHOLE_PIXELS_MAX = 4096 * 2304, TILE_SIDE_MAX = 2048 };

// picture_check() asks the method about this many frames, spread evenly.
enum { CHECKED_FRAMES_MAX = 400 };

struct Picture {
    Gpu *gpu;
    Shading shading;
    Exposure exposure;
    Readback readbacks[PICTURE_IN_FLIGHT];
    PixelFormat format;
    int width, height;
    int tile_width, tile_height;
    int frames[PICTURE_IN_FLIGHT]; // a ring of those in flight
    int oldest, in_flight;
};

static int smaller(int a, int b) {
    return a < b ? a : b;
}

static bool check_frame(const PictureParams *params, int frame, Error *error) {
    const VideoSettings *video = scene_video(params->scene);
    FrameState state = {0};
    bool ok = scene_evaluate(params->scene, frame, &state, error) &&
              palette_check(&state.look.palette, error);
    if (ok) {
        const Window window = window_of_view(state.view, video->width, video->height);
        ok = field_check(&(FieldRequest){.fractal = &state.fractal,
                                         .window = window,
                                         .quality = params->quality,
                                         .method = params->method},
                         error);
        if (!ok && error->status == STATUS_BAD_INPUT) {
            const Error cause = *error;
            error_set(error, STATUS_BAD_INPUT, state.system_location, "%s", cause.message);
        }
        if (!ok && frame > 0)
            error_append(error, " (frame %d)", frame);
    }
    frame_state_release(&state);
    return ok;
}

bool picture_check(const PictureParams *params, int first, int last, Error *error) {
    const int steps = smaller(last - first, CHECKED_FRAMES_MAX);
    for (int i = 0; i <= steps; i++) {
        const int frame = i ? first + (int)((long long)(last - first) * i / steps) : first;
        if (!cancel_check(error) || !check_frame(params, frame, error))
            return false;
    }
    return true;
}

Picture *picture_create(Gpu *gpu, Error *error) {
    Picture *picture = memory_alloc(1, sizeof *picture, error);
    if (!picture)
        return NULL;
    picture->gpu = gpu;
    picture->exposure =
        (Exposure){.gpu = gpu, .field = field_create(gpu, error), .shading = &picture->shading};
    if (picture->exposure.field)
        return picture;
    picture_destroy(picture);
    return NULL;
}

void picture_destroy(Picture *picture) {
    if (!picture)
        return;
    for (int i = 0; i < PICTURE_IN_FLIGHT; i++)
        readback_release(&picture->readbacks[i]);
    exposure_release(&picture->exposure);
    shading_release(&picture->shading);
    field_destroy(picture->exposure.field);
    free(picture);
}

bool picture_configure(Picture *picture, const PictureParams *params, Error *error) {
    const VideoSettings *video = scene_video(params->scene);
    picture->format = params->format;
    picture->width = picture->tile_width = video->width;
    picture->height = picture->tile_height = video->height;
    picture->in_flight = 0;
    if (!exposure_configure(&picture->exposure, params, error))
        return false;
    // Tiles start at multiples of FIELD_TILE, so that dither and masks line up across them.
    const int room =
        (field_side_max(picture->gpu) - 2 * picture->exposure.margin) / FIELD_TILE * FIELD_TILE;
    if (video->width > room || video->height > room ||
        (long long)video->width * video->height > WHOLE_PIXELS_MAX)
        picture->tile_width = picture->tile_height = smaller(room, TILE_SIDE_MAX);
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
    return (Tile){column, row, smaller(picture->tile_width, picture->width - column),
                  smaller(picture->tile_height, picture->height - row)};
}

// Draws what the last pass reads, and makes that pass the current program.
static bool prepare_pack(Picture *picture, int frame, Tile tile, Error *error) {
    Exposure *exposure = &picture->exposure;
    Subject subject = {0};
    if (exposure->is_direct && !exposure_field(exposure, frame, tile, &subject, error))
        return false;
    char defines[96];
    snprintf(defines, sizeof defines, "%s COARSENESS=%d MARGIN=%d%s%s",
             readback_define(picture->format), exposure->coarseness, exposure->margin,
             exposure->is_direct ? " DIRECT" : "",
             exposure->is_direct && field_is_blocks(subject.field) ? " BLOCKS" : "");
    const ProgramParams params = {.fragment = "pack.frag", .defines = defines};
    if (exposure->is_direct && picture->format != PIXELS_FIELD)
        return shading_use(&picture->shading, picture->gpu, params, &subject, error);
    const Target *source =
        exposure->is_direct ? subject.field : exposure_take(exposure, frame, tile, error);
    const GLuint program = source ? program_use(picture->gpu, &params, error) : 0;
    if (program)
        program_set_texture(program, "source", 0, source->texture);
    return program;
}

static bool start_tile(Picture *picture, int frame, int index, Readback *readback, Error *error) {
    const Tile tile = tile_at(picture, index);
    return readback_reserve(readback, picture->gpu, picture->format, tile, error) &&
           prepare_pack(picture, frame, tile, error) &&
           readback_start(readback, picture->gpu, error);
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
    assert(picture->in_flight > 0 && image->format == picture->format);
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
