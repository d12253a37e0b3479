#include "job/stand_in.h"

#include <stdio.h>

#include "base/memory.h"
#include "layer/density_region.h"
#include "picture/tiles.h"

// A frame within these is timed as it is.
#define CHEAP_SAMPLES 3e7
#define CHEAP_CELLS 4e6

// A stand-in's histogram is still too large for a cache. Every codec takes sides of whole blocks.
#define STAND_IN_CELLS 1e6
enum { BLOCK = 16 };

// Its samples grow until they, and not the rest of a frame, take most of the time, and so much.
#define SAMPLES_LEAST 1e6
#define TIMED_SECONDS 0.25
enum { GROWTH = 3 };

// A histogram's, and those of the textures in which it becomes a picture.
enum { CELL_BYTES = 16, PIXEL_BYTES = 56 };

// The samples of an animation are the mean of so many frames'.
enum { FRAMES_ASKED = 9 };

typedef struct {
    double samples, cells; // of a frame, over all its tiles
    double bytes;
    DensityRegion region;
} DensityLoad;

// All is 0 for a film that is no density.
static bool find_load(const Task *task, DensityLoad *load, Error *error) {
    const LayerParams params = {task->picture.film->shots->layers, task->picture.settings, true};
    const VideoSettings *video = params.layer->video;
    *load = (DensityLoad){0};
    if (params.layer->kind != LAYER_DENSITY)
        return true;
    const TileGrid grid = tiles_usual(video->width, video->height);
    const Tile tile = tiles_at(&grid, 0), drawn = density_widened(&params, tile, 0);
    const double pixels =
        video->width * (video->height / pow(layer_downscale(&params.settings), 2));
    LayerState state = {0};
    bool ok = true;
    for (int i = 0; ok && i < FRAMES_ASKED; i++) {
        const int place = (int)((i + 0.5) / FRAMES_ASKED * task->frames.count);
        ok = layer_evaluate(params.layer, frame_set_at(&task->frames, place), &state, error);
        load->samples += state.tone.samples * pixels / FRAMES_ASKED;
    }
    if (ok) {
        const DensityRegion region = load->region = density_region(&params, &state, tile);
        const double fine = pow(region.supersample, 2);
        load->samples *= region.is_whole ? 1 : tiles_count(&grid);
        load->cells = pixels * fine;
        load->bytes = CELL_BYTES * fine * region.pixels.width * region.pixels.height +
                      (double)PIXEL_BYTES * drawn.width * drawn.height;
    }
    layer_state_release(&state);
    return ok;
}

static int shrunk(int side, double factor) {
    return factor < 1 ? BLOCK * (int)fmax(round(side * factor / BLOCK), 1) : side;
}

static bool load_smaller(StandIn *stand_in, const Task *real, const DensityLoad *load,
                         Error *error) {
    const VideoSettings *video = real->picture.film->video;
    const double factor = sqrt(STAND_IN_CELLS / load->cells);
    const int width = shrunk(video->width, factor), height = shrunk(video->height, factor);
    snprintf(stand_in->size, sizeof stand_in->size, "video.size=%dx%d", width, height);
    snprintf(stand_in->supersample, sizeof stand_in->supersample, "density.supersample=%d",
             load->region.supersample);
    stand_in->scale = (double)video->width * video->height / width / height;

    RenderRequest request = real->request;
    SceneSource *source = &request.source;
    stand_in->overrides = memory_alloc((size_t)source->override_count + 2, sizeof(char *), error);
    if (!stand_in->overrides)
        return false;
    for (int i = 0; i < source->override_count; i++)
        stand_in->overrides[i] = source->overrides[i];
    stand_in->overrides[source->override_count++] = stand_in->size;
    stand_in->overrides[source->override_count++] = stand_in->supersample;
    source->overrides = stand_in->overrides;
    source->defers_checks = true;
    // A pipe cannot be read again.
    int files;
    if (!source->text)
        source->text = scene_files(real->scene, &files)->text;
    stand_in->task = &stand_in->own;
    return task_load(&stand_in->own, &request, error);
}

static bool time_frame(RenderContext *context, int frame, Image *image, double *seconds,
                       Error *error) {
    const double started = report_clock();
    const bool ok = render_context_draw(context, frame, image, error);
    *seconds = report_clock() - started;
    return ok;
}

static bool limit_samples(RenderContext *context, Task *task, double samples, Error *error) {
    task->picture.settings.sample_limit = samples;
    return render_context_configure(context, &task->picture, 1, error);
}

// Finds what a sample costs. To the recursion, which takes none, that is nothing.
static bool time_samples(StandIn *stand_in, RenderContext *context, const DensityLoad *real,
                         const DensityLoad *own, Image *image, Error *error) {
    Task *task = &stand_in->own;
    const int frame = frame_set_at(&task->frames, task->frames.count / 2);
    double samples = SAMPLES_LEAST, least = 0, next;
    // The first frame also compiles the shaders.
    for (int i = 0; i < 2; i++)
        if (!limit_samples(context, task, samples, error) ||
            !time_frame(context, frame, image, &least, error))
            return false;
    double seconds = least;
    const double enough = 2 * least + TIMED_SECONDS;
    while (seconds < enough && samples < own->samples) {
        samples = fmin(GROWTH * samples, own->samples);
        if (!limit_samples(context, task, samples, error) ||
            !time_frame(context, frame, image, &seconds, error))
            return false;
    }
    if (!time_frame(context, task->frames.first, image, &next, error))
        return false;
    // If it has had all its samples, they scale with the pixels as all else does.
    if (seconds < enough)
        return true;
    const double rate = (seconds - least) / (samples - SAMPLES_LEAST);
    const double limit = fmax(samples / GROWTH, SAMPLES_LEAST);
    // Where the flame holds still, the first frame's histogram serves for all.
    if (next < (least + seconds) / 4 && real->region.is_whole) {
        stand_in->once = rate * real->samples;
    } else {
        stand_in->added = rate * real->samples;
        stand_in->spared = rate * limit;
    }
    return limit_samples(context, task, limit, error);
}

bool stand_in_prepare(StandIn *stand_in, RenderContext *context, const Task *real, Error *error) {
    *stand_in = (StandIn){.task = real, .scale = 1};
    DensityLoad load, own;
    if (!find_load(real, &load, error))
        return false;
    if (load.samples <= CHEAP_SAMPLES && load.cells <= CHEAP_CELLS)
        return render_context_configure(context, &real->picture, 1, error);
    if (!load_smaller(stand_in, real, &load, error) || !find_load(&stand_in->own, &own, error))
        return false;
    stand_in->memory = load.bytes - own.bytes;
    Image image = {0};
    const bool ok = time_samples(stand_in, context, &load, &own, &image, error);
    image_release(&image);
    return ok;
}

void stand_in_release(StandIn *stand_in) {
    task_release(&stand_in->own);
    free((void *)stand_in->overrides);
}
