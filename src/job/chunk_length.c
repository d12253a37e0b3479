#include "job/chunk_length.h"

#include <math.h>
#include <string.h>

// Each chunk starts with a keyframe, which shows as a pulse in a slow film. But a longer chunk
// loses more when a job is stopped, and leaves fewer to share. So a cheap film's chunks are as long
// as the encoder's keyframe interval, and a dear film's are short. At a slideshow's rate, either
// would be mostly keyframes.
enum { SHORT_SECONDS = 2, FRAMES_MIN = 10, FRAMES_MAX = 999999999 };

// A frame is cheap if it costs no more than a plain one of this many pixels.
enum { CHEAP_PIXELS = 1920 * 1088 };

// Roughly what each multiplies the time to draw and encode a frame by.
static const double QUALITY_COST[] = {
    [QUALITY_DRAFT] = 0.5, [QUALITY_NORMAL] = 1, [QUALITY_BEST] = 6};
static const double BLUR_COST = 9, RELIEF_COST = 2, LANDSCAPE_COST = 10, OTHER_FIELD_COST = 2;

// The reference methods can be slow at any size.
static bool is_reference(const char *method) {
    return method && strcmp(method, "auto") != 0 && strcmp(method, "cascade") != 0;
}

static bool is_cheap(const PictureParams *picture, const LayerState *first) {
    const VideoSettings *video = scene_video(picture->scene);
    const Relief *relief = &first->look.relief;
    double cost = (double)video->width * video->height * QUALITY_COST[picture->quality];
    if (video->shutter > 0)
        cost *= BLUR_COST;
    if (relief->enabled)
        cost *= relief->has_camera ? LANDSCAPE_COST : RELIEF_COST;
    if (first->fractal.field == FIELD_INDEX || first->fractal.field == FIELD_DISTANCE)
        cost *= OTHER_FIELD_COST;
    // A chaos game takes about as long for four samples as the cascade does for a pixel.
    if (first->fractal.field == FIELD_DENSITY)
        cost *=
            first->is_affine ? OTHER_FIELD_COST : fmax(first->tone.samples / 4, OTHER_FIELD_COST);
    return cost <= CHEAP_PIXELS && !is_reference(picture->method);
}

int chunk_length_of_seconds(double seconds, const FormatParams *format) {
    const double frames = round(seconds * format->fps_numerator / format->fps_denominator);
    return (int)fmin(fmax(frames, 1), FRAMES_MAX);
}

bool chunk_length_choose(const PictureParams *picture, const OutputFormat *format, int *frames,
                         Error *error) {
    const FormatParams *params = &format->params;
    LayerState first = {0};
    const bool ok = scene_evaluate(picture->scene, 0, &first, error);
    const bool is_long =
        ok && params->sparse_keyframes && format->predicts && is_cheap(picture, &first);
    layer_state_release(&first);
    const int usual =
        is_long ? format_keyframe_frames(params) : chunk_length_of_seconds(SHORT_SECONDS, params);
    *frames = usual > FRAMES_MIN ? usual : FRAMES_MIN;
    return ok;
}
