#include "preview/painter.h"

#include "job/workers/worker.h"

static PictureParams params_of(const LoadedScene *loaded, bool is_draft) {
    PictureParams params = loaded->task.picture;
    params.settings.quality = is_draft ? QUALITY_DRAFT : params.settings.quality;
    return params;
}

static ConfiguredPicture *picture_for(Painter *painter, bool is_draft) {
    return is_draft ? &painter->draft : &painter->chosen;
}

static void drop_picture(ConfiguredPicture *own) {
    picture_destroy(own->picture);
    *own = (ConfiguredPicture){0};
}

// Half-drawn work is not kept, and nor is a context that may have been lost.
static bool recover(Painter *painter, bool is_draft, const Error *error) {
    drop_picture(picture_for(painter, is_draft));
    if (error->status == STATUS_FAILED)
        painter_release(painter);
    return false;
}

bool painter_prepare(Painter *painter, const LoadedScene *loaded, bool is_draft, Error *error) {
    ConfiguredPicture *own = picture_for(painter, is_draft);
    const PictureParams params = params_of(loaded, is_draft);
    if (own->serial == loaded->serial)
        return true;
    own->serial = loaded->serial;
    return ((painter->gpu || (painter->gpu = gpu_create(painter->device, error))) &&
            (own->picture || (own->picture = picture_create(painter->gpu, error))) &&
            picture_configure(own->picture, &params, error)) ||
           recover(painter, is_draft, error);
}

bool painter_draw(Painter *painter, const LoadedScene *loaded, bool is_draft, int frame,
                  Error *error) {
    const PictureParams params = params_of(loaded, is_draft);
    image_release(&painter->image);
    if (!picture_check(&params, frame, NULL, error) ||
        !painter_prepare(painter, loaded, is_draft, error) ||
        !worker_init_image(&params, &painter->image, error))
        return false;
    Picture *picture = picture_for(painter, is_draft)->picture;
    return (picture_start(picture, frame, error) &&
            picture_collect(picture, &painter->image, error)) ||
           recover(painter, is_draft, error);
}

void painter_release(Painter *painter) {
    drop_picture(&painter->draft);
    drop_picture(&painter->chosen);
    image_release(&painter->image);
    gpu_destroy(painter->gpu);
    painter->gpu = NULL;
}
