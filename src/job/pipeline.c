#include "job/pipeline.h"

#include <pthread.h>
#include <string.h>

#include "base/cancel.h"

// An encoder swallows dozens of frames at once and then works through them, above all when a chunk
// ends. The ring is deep so that rendering goes on meanwhile, at a cost in memory.
enum { RING_MIN = 2, RING_MAX = 32, RING_BYTES = 96 << 20 };

typedef struct {
    const int *frames;
    int count;
    FrameConsumer *consume;
    void *user;
    Report *report;
    const CancelToken *cancel;

    Image ring[RING_MAX];
    int ring_size;

    pthread_mutex_t mutex; // guards what follows
    pthread_cond_t changed;
    int filled, emptied; // frames so far
    bool failed;
    Error error; // the first, from either thread
} Pipeline;

static size_t image_bytes(const Image *image) {
    return (size_t)(image->strides[0] + image->strides[1]) * (size_t)image->height;
}

static int ring_size(const Image *image, int count) {
    const size_t fits = RING_BYTES / image_bytes(image);
    const int size = fits < RING_MIN ? RING_MIN : fits > RING_MAX ? RING_MAX : (int)fits;
    return size < count ? size : count;
}

size_t pipeline_queue_bytes(const Image *image, int count) {
    return image_bytes(image) * (size_t)ring_size(image, count);
}

// Waits until `*counter` exceeds `value`. False if the other thread has given up.
static bool await(Pipeline *pipeline, const int *counter, int value) {
    pthread_mutex_lock(&pipeline->mutex);
    while (*counter <= value && !pipeline->failed)
        pthread_cond_wait(&pipeline->changed, &pipeline->mutex);
    const bool ok = !pipeline->failed;
    pthread_mutex_unlock(&pipeline->mutex);
    return ok;
}

// Counts a frame, or gives up if there is a `failure`.
static void advance(Pipeline *pipeline, int *counter, const Error *failure) {
    pthread_mutex_lock(&pipeline->mutex);
    if (!failure) {
        ++*counter;
    } else if (!pipeline->failed) {
        pipeline->failed = true;
        pipeline->error = *failure;
    }
    pthread_cond_signal(&pipeline->changed);
    pthread_mutex_unlock(&pipeline->mutex);
}

static void *consume_frames(void *argument) {
    Pipeline *pipeline = argument;
    cancel_bind(pipeline->cancel);
    for (int i = 0; i < pipeline->count && await(pipeline, &pipeline->filled, i); i++) {
        Error error;
        const bool ok = cancel_check(&error) &&
                        pipeline->consume(pipeline->user, pipeline->frames[i],
                                          &pipeline->ring[i % pipeline->ring_size], &error);
        if (ok)
            report_frame(pipeline->report);
        advance(pipeline, &pipeline->emptied, ok ? NULL : &error);
    }
    return NULL;
}

static void produce_frames(Pipeline *pipeline, RenderContext *context) {
    int started = 0;
    for (int i = 0; i < pipeline->count; i++) {
        Error error;
        bool ok = cancel_check(&error);
        while (ok && started < pipeline->count && started < i + PICTURE_IN_FLIGHT)
            ok = picture_start(context->picture, pipeline->frames[started++], &error);
        if (!await(pipeline, &pipeline->emptied, i - pipeline->ring_size))
            return;
        ok = ok &&
             picture_collect(context->picture, &pipeline->ring[i % pipeline->ring_size], &error);
        if (i < 2)
            context->after_warm_up = context->gpu->counts;
        // A frame that cannot be rendered must not cost the chunks that are complete in the ring.
        if (!ok)
            await(pipeline, &pipeline->emptied, i - 1);
        advance(pipeline, &pipeline->filled, ok ? NULL : &error);
        if (!ok)
            return;
    }
}

static bool run_threads(Pipeline *pipeline, RenderContext *context, Error *error) {
    pthread_t thread;
    const int code = pthread_create(&thread, NULL, consume_frames, pipeline);
    if (code != 0)
        return error_failed(error, "cannot start the encoder's thread: %s", strerror(code));
    produce_frames(pipeline, context);
    pthread_join(thread, NULL);
    if (pipeline->failed)
        *error = pipeline->error;
    return !pipeline->failed;
}

bool pipeline_run(RenderContext *context, const int *frames, int count, FrameConsumer *consume,
                  void *user, Error *error) {
    if (count == 0)
        return true;
    Pipeline pipeline = {.frames = frames,
                         .count = count,
                         .consume = consume,
                         .user = user,
                         .report = &context->report,
                         .cancel = cancel_bound(),
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .changed = PTHREAD_COND_INITIALIZER};
    bool ok = render_context_init_image(context, &pipeline.ring[0], error);
    pipeline.ring_size = ok ? ring_size(&pipeline.ring[0], count) : 1;
    for (int i = 1; ok && i < pipeline.ring_size; i++)
        ok = render_context_init_image(context, &pipeline.ring[i], error);
    ok = ok && run_threads(&pipeline, context, error);
    for (int i = 0; i < pipeline.ring_size; i++)
        image_release(&pipeline.ring[i]);
    return ok;
}
