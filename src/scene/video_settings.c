#include "scene/video_settings.h"

#include <libavutil/rational.h>

#include "scene/limits.h"
#include "scene/parse/scalar.h"

static bool read_size(VideoSettings *video, const Node *size, Error *error) {
    Point sides = node_point(size, NULL);
    if (size->kind == NODE_SCALAR)
        scalar_size(size->text, &sides.x, &sides.y);
    if (fmin(sides.x, sides.y) < 1 || fmax(sides.x, sides.y) > SCENE_SIDE_MAX)
        return error_at(error, size->location,
                        "the size is %.64s, but a side must be from 1 to %d pixels", size->text,
                        SCENE_SIDE_MAX);
    video->width = (int)sides.x;
    video->height = (int)sides.y;
    video->size_location = size->location;
    return true;
}

// A decimal rate is taken to three places.
static void read_rate(VideoSettings *video, const Node *fps) {
    double numerator = 1, denominator = 1;
    scalar_ratio(fps->text, &numerator, &denominator);
    if (numerator != floor(numerator)) {
        denominator = 1000;
        numerator = round(numerator * denominator);
    }
    av_reduce(&video->fps_numerator, &video->fps_denominator, (int)numerator, (int)denominator,
              INT_MAX);
}

bool video_settings_read(VideoSettings *video, const Node *section, Error *error) {
    read_rate(video, node_get(section, "fps"));
    video->loop = node_number(section, "loop", NULL) != 0;
    video->shutter = node_number(section, "shutter", NULL);
    const Node *seconds = node_get(section, "seconds");
    const bool is_track = seconds && seconds->word >= 0;
    if (is_track && !video->audio.file)
        return error_at(error, seconds->location,
                        "seconds is audio, so the scene needs `audio: FILE`");
    const double length = is_track ? video->audio.seconds : seconds ? seconds->number : 0;
    const double frames = seconds ? round(length * video->fps_numerator / video->fps_denominator)
                                  : node_number(section, "frames", NULL);
    if (seconds && (frames < 1 || frames > SCENE_FRAMES_MAX))
        return error_at(error, seconds->location,
                        "%g seconds make %.10g frames, but a film has from 1 to %d", length, frames,
                        SCENE_FRAMES_MAX);
    video->frames = (int)frames;
    return read_size(video, node_get(section, "size"), error);
}

Instant video_instant(const VideoSettings *video, double frame) {
    const int span = video->loop ? video->frames : video->frames - 1;
    frame = video->loop ? frame - span * floor(frame / span)
                        : fmin(fmax(frame, -video->overhang), span + video->overhang);
    return (Instant){span ? frame / span : 0, frame,
                     frame * video->fps_denominator / video->fps_numerator};
}
