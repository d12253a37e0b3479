// Turns a film's frames into finished pixels.
#ifndef PICTURE_PICTURE_H
#define PICTURE_PICTURE_H

#include "layer/layer.h"

typedef struct {
    const Film *film;
    DrawSettings settings;
} PictureParams;

// One serves any number of films, of any size, in turn.
typedef struct Picture Picture;

// How many frames may have been started and not yet collected.
enum { PICTURE_IN_FLIGHT = 2 };

// Refuses, as bad input and with no GPU, an unknown palette or method, or a frame that the method
// would not finish. Settings that will be lowered go to `notes`, unless that is NULL.
bool picture_check(const PictureParams *params, int frame, Buffer *notes, Error *error);

// Roughly the time to draw and encode a pixel of the dearest shot, against that of a plain escape
// field. It depends on the scene and the settings alone.
bool picture_cost(const PictureParams *params, double *cost, Error *error);

Picture *picture_create(Gpu *gpu, Error *error);
void picture_destroy(Picture *picture);

// Sets it up for a film, and drops any frames in flight. A fault in the first shot's shaders shows
// here.
bool picture_configure(Picture *picture, const PictureParams *params, Error *error);

// Sets the GPU to work on a frame.
bool picture_start(Picture *picture, int frame, Error *error);

// Waits for the oldest frame in flight. `image` has the film's size and the configured format.
bool picture_collect(Picture *picture, const Image *image, Error *error);

#endif
