#include "scene/film.h"

#include "scene/limits.h"
#include "scene/scalar.h"

static bool read_size(VideoSettings *film, const Node *size, Error *error) {
    Point sides = node_point(size);
    if (size->kind == NODE_SCALAR)
        scalar_size(size->text, &sides.x, &sides.y);
    if (fmin(sides.x, sides.y) < 1 || fmax(sides.x, sides.y) > SCENE_SIDE_MAX)
        return error_at(error, size->location,
                        "the size is %.64s, but a side must be from 1 to %d pixels", size->text,
                        SCENE_SIDE_MAX);
    film->width = (int)sides.x;
    film->height = (int)sides.y;
    film->size_location = size->location;
    return true;
}

static int common_divisor(int a, int b) {
    return b ? common_divisor(b, a % b) : a;
}

// A decimal rate is taken to three places.
static void read_rate(VideoSettings *film, const Node *fps) {
    double numerator = 1, denominator = 1;
    scalar_ratio(fps->text, &numerator, &denominator);
    if (numerator != floor(numerator)) {
        denominator = 1000;
        numerator = round(numerator * denominator);
    }
    const int divisor = common_divisor((int)numerator, (int)denominator);
    film->fps_numerator = (int)numerator / divisor;
    film->fps_denominator = (int)denominator / divisor;
}

bool film_read(VideoSettings *film, const Node *video, Error *error) {
    read_rate(film, node_get(video, "fps"));
    film->loop = node_number(video, "loop") != 0;
    film->shutter = node_number(video, "shutter");
    const Node *seconds = node_get(video, "seconds");
    const double frames = seconds
                              ? round(seconds->number * film->fps_numerator / film->fps_denominator)
                              : node_number(video, "frames");
    if (seconds && (frames < 1 || frames > SCENE_FRAMES_MAX))
        return error_at(error, seconds->location,
                        "%g seconds make %.10g frames, but a film has from 1 to %d",
                        seconds->number, frames, SCENE_FRAMES_MAX);
    film->frames = (int)frames;
    return read_size(film, node_get(video, "size"), error);
}

Instant film_instant(const VideoSettings *film, double frame) {
    const int span = film->loop ? film->frames : film->frames - 1;
    frame = film->loop ? frame - span * floor(frame / span) : fmin(fmax(frame, 0), span);
    return (Instant){span ? frame / span : 0, frame,
                     frame * film->fps_denominator / film->fps_numerator};
}
