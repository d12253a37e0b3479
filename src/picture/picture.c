#include "picture/picture.h"

#include <assert.h>

#include "base/memory.h"
#include "base/progress.h"
#include "color/palette.h"
#include "picture/compositor.h"
#include "picture/tiles.h"

typedef struct {
    int frame;
    bool is_drawn; // one of several tiles waits for picture_collect(), whose image can hold them
    Readback readback;
} FrameInFlight;

struct Picture {
    Gpu *gpu;
    PictureParams params;
    Compositor compositor;
    TileGrid tiles; // of its shot
    FrameInFlight ring[PICTURE_IN_FLIGHT];
    int oldest, in_flight;
    Readback tile_readbacks[2];
};

bool picture_check(const PictureParams *params, int frame, Buffer *notes, Error *error) {
    const Shot *shot = film_shot_at(params->film, frame);
    LayerState state = {0};
    bool ok = true;
    for (int i = 0; ok && i < shot->layer_count; i++) {
        const LayerParams layer = compositor_layer_params(shot, i, &params->settings);
        ok = layer_evaluate(layer.layer, frame - shot->first, &state, error) &&
             palette_check(&state.look.palette, error);
        if (ok && !(ok = layer_class_of(&layer)->check(&layer, &state, error)) && frame > 0)
            error_append(error, " (frame %d)", frame);
        if (ok && notes && layer_class_of(&layer)->note)
            layer_class_of(&layer)->note(&layer, &state, notes);
    }
    layer_state_release(&state);
    return ok;
}

bool picture_cost(const PictureParams *params, double *cost, Error *error) {
    static const double by_quality[] = {
        [QUALITY_DRAFT] = 0.5, [QUALITY_NORMAL] = 1, [QUALITY_BEST] = 6};
    const Film *film = params->film;
    LayerState state = {0};
    bool ok = true;
    *cost = 0;
    for (const Shot *shot = film->shots; ok && shot < film->shots + film->shot_count; shot++) {
        double sum = 0;
        for (int i = 0; ok && i < shot->layer_count; i++) {
            const LayerParams layer = compositor_layer_params(shot, i, &params->settings);
            const int instants =
                layer.layer->video->shutter > 0 ? pattern_instants(QUALITY_NORMAL) : 1;
            ok = layer_evaluate(layer.layer, 0, &state, error);
            sum += ok ? instants * layer_class_of(&layer)->cost(&state) : 0;
        }
        *cost = fmax(*cost, by_quality[params->settings.quality] * sum);
    }
    layer_state_release(&state);
    return ok;
}

Picture *picture_create(Gpu *gpu, Error *error) {
    Picture *picture = memory_alloc(1, sizeof *picture, error);
    if (picture)
        picture->gpu = gpu;
    return picture;
}

void picture_destroy(Picture *picture) {
    if (!picture)
        return;
    for (int i = 0; i < PICTURE_IN_FLIGHT; i++)
        readback_release(&picture->ring[i].readback);
    for (int i = 0; i < COUNT_OF(picture->tile_readbacks); i++)
        readback_release(&picture->tile_readbacks[i]);
    compositor_release(&picture->compositor);
    free(picture);
}

static bool use_shot(Picture *picture, const Shot *shot, Error *error) {
    const Film *film = picture->params.film;
    Compositor *compositor = &picture->compositor;
    if (!compositor_configure(compositor, picture->gpu, film, shot, &picture->params.settings,
                              error))
        return false;
    picture->tiles = tiles_whole(film->video->width, film->video->height);
    for (int i = 0; i < compositor->layer_count; i++)
        tiles_fit(&picture->tiles, picture->gpu, &compositor->layers[i].layout);
    return true;
}

static bool use_shot_at(Picture *picture, int frame, Error *error) {
    const Shot *shot = film_shot_at(picture->params.film, frame);
    return shot == picture->compositor.shot || use_shot(picture, shot, error);
}

bool picture_configure(Picture *picture, const PictureParams *params, Error *error) {
    picture->params = *params;
    picture->in_flight = 0;
    return use_shot(picture, params->film->shots, error);
}

static bool start_tile(Picture *picture, int frame, int index, Readback *readback, Error *error) {
    const Tile tile = tiles_at(&picture->tiles, index);
    const ProgressSpan outer = progress_enter(index, tiles_count(&picture->tiles));
    const bool ok =
        (index > 0 || compositor_evaluate(&picture->compositor, frame, error)) &&
        readback_reserve(readback, picture->gpu, picture->params.settings.format, tile, error) &&
        compositor_draw(&picture->compositor, tile, error) &&
        readback_start(readback, picture->gpu, error);
    progress_leave(outer);
    return ok;
}

bool picture_start(Picture *picture, int frame, Error *error) {
    assert(picture->in_flight < PICTURE_IN_FLIGHT);
    FrameInFlight *next =
        &picture->ring[(picture->oldest + picture->in_flight) % PICTURE_IN_FLIGHT];
    if (!use_shot_at(picture, frame, error))
        return false;
    next->frame = frame;
    next->is_drawn = tiles_count(&picture->tiles) == 1;
    if (next->is_drawn && !start_tile(picture, frame, 0, &next->readback, error))
        return false;
    picture->in_flight++;
    return true;
}

// Each tile is on its way back while the next is drawn.
static bool collect_tiles(Picture *picture, int frame, const Image *image, Error *error) {
    Readback *readbacks = picture->tile_readbacks;
    for (int i = 0, count = tiles_count(&picture->tiles); i <= count; i++) {
        if (i < count && !start_tile(picture, frame, i, &readbacks[i % 2], error))
            return false;
        if (i > 0 && !readback_finish(&readbacks[1 - i % 2], picture->gpu, image, error))
            return false;
    }
    return true;
}

bool picture_collect(Picture *picture, const Image *image, Error *error) {
    assert(picture->in_flight > 0 && image->format == picture->params.settings.format);
    assert(image->width == picture->tiles.width && image->height == picture->tiles.height);
    FrameInFlight *oldest = &picture->ring[picture->oldest];
    picture->oldest = (picture->oldest + 1) % PICTURE_IN_FLIGHT;
    picture->in_flight--;
    if (oldest->is_drawn)
        return readback_finish(&oldest->readback, picture->gpu, image, error);
    return use_shot_at(picture, oldest->frame, error) &&
           collect_tiles(picture, oldest->frame, image, error);
}
