#include "job/chunk_length.h"

#include <math.h>

// Each chunk starts with a keyframe, which shows as a pulse in a slow film. But a longer chunk
// loses more when a job is stopped, and leaves fewer to share. So a cheap film's chunks are as long
// as the encoder's keyframe interval, and a dear film's are short. At a slideshow's rate, either
// would be mostly keyframes.
enum { SHORT_SECONDS = 2, FRAMES_MIN = 10, FRAMES_MAX = 999999999 };

// A frame is cheap if it costs no more than a plain one of this many pixels.
enum { CHEAP_PIXELS = 1920 * 1088 };

int chunk_length_of_seconds(double seconds, const FormatParams *format) {
    const double frames = round(seconds * format->fps_numerator / format->fps_denominator);
    return (int)fmin(fmax(frames, 1), FRAMES_MAX);
}

bool chunk_length_choose(const PictureParams *picture, const OutputFormat *format, int *frames,
                         Error *error) {
    const FormatParams *params = &format->params;
    double cost;
    if (!picture_cost(picture, &cost, error))
        return false;
    // The reference methods, which do not prefilter, can be slow at any size.
    const bool is_cheap = cost * params->width * params->height <= CHEAP_PIXELS &&
                          field_prefilters(picture->settings.method);
    const bool is_long = is_cheap && format->predicts && !params->has_own_keyframes;
    const int usual =
        is_long ? format_keyframe_frames(params) : chunk_length_of_seconds(SHORT_SECONDS, params);
    *frames = usual > FRAMES_MIN ? usual : FRAMES_MIN;
    return true;
}
