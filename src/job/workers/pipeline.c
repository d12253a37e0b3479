#include "job/workers/pipeline.h"

#include <pthread.h>
#include <string.h>
#include <sys/param.h>

#include "base/cancel.h"
#include "base/memory.h"

// An encoder swallows dozens of frames at once and then works through them, above all when a chunk
// ends. A lone one's queue is deep so that rendering goes on meanwhile, at a cost in memory.
// Several share that depth, since each covers for the others.
enum { QUEUE_MIN = 2, QUEUE_MAX = 32, QUEUE_BYTES = 96 << 20 };

// Until a worker has collected this many frames, it is still compiling and allocating.
enum { WARM_UP_FRAMES = 2 };

typedef struct Pipeline Pipeline;

typedef struct {
    Image image;
    FrameRange chunk;
    int frame;
    bool filled;
} QueueSlot;

// An encoder's frames have places, counted from 0 across its chunks.
typedef struct {
    Pipeline *pipeline;
    pthread_t thread;
    const GpuDevice *device;
    QueueSlot slots[QUEUE_MAX];
    FrameRange chunk; // the latest that it was given
    int unclaimed;    // frames of that chunk
    int claimed, consumed;
} EncoderQueue;

// A frame that a worker has taken on.
typedef struct {
    EncoderQueue *queue;
    int place;
    FrameRange chunk;
    int frame;
} FrameClaim;

typedef struct {
    Pipeline *pipeline;
    pthread_t thread;
    Worker *worker;
} WorkerThread;

struct Pipeline {
    RenderContext *context;
    PipelineWork *work;
    EncoderQueue *queues;
    int queue_count, queue_size;

    pthread_mutex_t mutex; // guards the queues but for their pixels, the context, and what follows
    pthread_cond_t changed;
    int chunks_given;
    bool failed;
    Error error; // the first, from any thread
};

static int queue_size(const Image *image, int encoders, int frames) {
    const size_t fits = QUEUE_BYTES / image_bytes(image);
    const int share = (fits > QUEUE_MAX ? QUEUE_MAX : (int)fits) / encoders;
    const int size = share < QUEUE_MIN ? QUEUE_MIN : share;
    return size < frames ? size : frames;
}

size_t pipeline_queue_bytes(const Image *image, int encoders, int frames) {
    return image_bytes(image) * (size_t)(encoders * queue_size(image, encoders, frames));
}

static void lock(Pipeline *pipeline) {
    pthread_mutex_lock(&pipeline->mutex);
}

static void unlock_changed(Pipeline *pipeline) {
    pthread_cond_broadcast(&pipeline->changed);
    pthread_mutex_unlock(&pipeline->mutex);
}

static void fail(Pipeline *pipeline, const Error *error) {
    lock(pipeline);
    if (!pipeline->failed)
        pipeline->error = *error;
    pipeline->failed = true;
    unlock_changed(pipeline);
}

static bool has_frames_to_claim(const EncoderQueue *queue) {
    const Pipeline *pipeline = queue->pipeline;
    return queue->unclaimed > 0 || pipeline->chunks_given < pipeline->work->chunk_count;
}

// False if no frame is left.
static bool claim_frame(Pipeline *pipeline, FrameClaim *claim) {
    lock(pipeline);
    EncoderQueue *best = NULL;
    for (int i = 0; i < pipeline->queue_count && !pipeline->failed; i++) {
        EncoderQueue *queue = &pipeline->queues[i];
        if (has_frames_to_claim(queue) &&
            (!best || queue->claimed - queue->consumed < best->claimed - best->consumed))
            best = queue;
    }
    if (best && best->unclaimed == 0) {
        best->chunk = pipeline->work->chunks[pipeline->chunks_given++];
        best->unclaimed = best->chunk.count;
    }
    if (best) {
        const FrameSet *frames = pipeline->work->frames;
        const int place = frame_set_place(frames, best->chunk.last) + 1 - best->unclaimed--;
        *claim = (FrameClaim){best, best->claimed++, best->chunk, frame_set_at(frames, place)};
    }
    pthread_mutex_unlock(&pipeline->mutex);
    return best != NULL;
}

// Waits until the encoder has taken `count` frames. False if any thread has given up.
//
// A worker fills its claims in the order that it made them. So the oldest claim of all waits only
// for an encoder, and workers cannot hold each other up for good.
static bool await_consumed(const EncoderQueue *queue, int count) {
    Pipeline *pipeline = queue->pipeline;
    lock(pipeline);
    while (queue->consumed < count && !pipeline->failed)
        pthread_cond_wait(&pipeline->changed, &pipeline->mutex);
    const bool ok = !pipeline->failed;
    pthread_mutex_unlock(&pipeline->mutex);
    return ok;
}

static bool fill_claim(Worker *worker, const FrameClaim *claim, bool warming_up) {
    Pipeline *pipeline = claim->queue->pipeline;
    QueueSlot *slot = &claim->queue->slots[claim->place % pipeline->queue_size];
    if (!await_consumed(claim->queue, claim->place + 1 - pipeline->queue_size))
        return false;
    const GpuCounts before = worker->counts;
    Error error;
    if (!cancel_check(&error) || !worker_collect(worker, &slot->image, &error)) {
        // A frame that cannot be rendered must not cost the chunks that are complete in the queue.
        await_consumed(claim->queue, claim->place);
        fail(pipeline, &error);
        return false;
    }
    lock(pipeline);
    if (warming_up) {
        gpu_counts_add(&pipeline->context->warm_up, &worker->counts, 1);
        gpu_counts_add(&pipeline->context->warm_up, &before, -1);
    }
    slot->chunk = claim->chunk;
    slot->frame = claim->frame;
    slot->filled = true;
    unlock_changed(pipeline);
    return true;
}

static void *draw_frames(void *argument) {
    const WorkerThread *own = argument;
    FrameClaim claims[PICTURE_IN_FLIGHT];
    for (int started = 0, collected = 0;; collected++) {
        while (started < collected + PICTURE_IN_FLIGHT &&
               claim_frame(own->pipeline, &claims[started % PICTURE_IN_FLIGHT]))
            worker_start(own->worker, claims[started++ % PICTURE_IN_FLIGHT].frame);
        if (collected == started || !fill_claim(own->worker, &claims[collected % PICTURE_IN_FLIGHT],
                                                collected < WARM_UP_FRAMES))
            return NULL;
    }
}

// The queue's next frame; or NULL if there will be no more.
static QueueSlot *await_frame(EncoderQueue *queue) {
    Pipeline *pipeline = queue->pipeline;
    lock(pipeline);
    QueueSlot *slot = &queue->slots[queue->consumed % pipeline->queue_size];
    while (!slot->filled && !pipeline->failed &&
           (queue->consumed < queue->claimed || has_frames_to_claim(queue)))
        pthread_cond_wait(&pipeline->changed, &pipeline->mutex);
    const bool ready = slot->filled && !pipeline->failed;
    pthread_mutex_unlock(&pipeline->mutex);
    return ready ? slot : NULL;
}

static void count_frame(EncoderQueue *queue, QueueSlot *slot) {
    Pipeline *pipeline = queue->pipeline;
    Report *report = &pipeline->context->report;
    lock(pipeline);
    if (pipeline->work->saves_chunks && slot->frame == slot->chunk.last) {
        pipeline->work->frames_saved += slot->chunk.count;
        report_chunk(report, slot->chunk.first, slot->chunk.last);
    }
    report_frame(report);
    slot->filled = false;
    queue->consumed++;
    unlock_changed(pipeline);
}

static void *consume_frames(void *argument) {
    EncoderQueue *queue = argument;
    const PipelineWork *work = queue->pipeline->work;
    OutputFile file = {0};
    Error error = {0};
    for (QueueSlot *slot; (slot = await_frame(queue));) {
        const DrawnFrame drawn = {slot->chunk, slot->frame, &slot->image, queue->device, &file};
        if (cancel_check(&error) && work->consume(work->user, &drawn, &error))
            count_frame(queue, slot);
        else
            fail(queue->pipeline, &error);
    }
    output_file_close(&file, false, &error);
    return NULL;
}

static bool start_thread(Pipeline *pipeline, pthread_t *thread, void *(*function)(void *),
                         void *argument) {
    const int code = pthread_create(thread, NULL, function, argument);
    Error error;
    if (code != 0) {
        error_set(&error, STATUS_FAILED, NO_LOCATION, "cannot start a thread: %s", strerror(code));
        fail(pipeline, &error);
    }
    return code == 0;
}

// The first worker is driven from this thread, since a lone one's context is current here.
static void run_threads(Pipeline *pipeline) {
    const RenderContext *context = pipeline->context;
    WorkerThread workers[WORKERS_MAX] = {{.pipeline = pipeline, .worker = context->workers}};
    for (int i = 1; i < context->started; i++)
        workers[i] = (WorkerThread){.pipeline = pipeline, .worker = &context->workers[i]};
    int encoding = 0, drawing = 1;
    while (encoding < pipeline->queue_count &&
           start_thread(pipeline, &pipeline->queues[encoding].thread, consume_frames,
                        &pipeline->queues[encoding]))
        encoding++;
    while (drawing < context->started &&
           start_thread(pipeline, &workers[drawing].thread, draw_frames, &workers[drawing]))
        drawing++;
    draw_frames(&workers[0]);
    while (drawing > 1)
        pthread_join(workers[--drawing].thread, NULL);
    while (encoding > 0)
        pthread_join(pipeline->queues[--encoding].thread, NULL);
}

static bool make_queues(Pipeline *pipeline, Error *error) {
    const RenderContext *context = pipeline->context;
    int frames = 0;
    for (int i = 0; i < pipeline->work->chunk_count; i++)
        frames += pipeline->work->chunks[i].count;
    pipeline->queue_size = 1;
    for (int i = 0; i < pipeline->queue_count; i++) {
        EncoderQueue *queue = &pipeline->queues[i];
        *queue = (EncoderQueue){.pipeline = pipeline, .device = &context->workers[i].device};
        for (int slot = 0; slot < pipeline->queue_size; slot++) {
            if (!worker_init_image(&context->params, &queue->slots[slot].image, error))
                return false;
            pipeline->queue_size =
                queue_size(&queue->slots[slot].image, pipeline->queue_count, frames);
        }
    }
    return true;
}

static int count_encoders(const RenderContext *context, const PipelineWork *work) {
    const int count = MIN(work->chunk_count, MIN(context->counts.encoders, context->started));
    return work->encoders_max > 0 ? MIN(count, work->encoders_max) : count;
}

bool pipeline_run(RenderContext *context, PipelineWork *work, Error *error) {
    if (work->chunk_count == 0)
        return true;
    Pipeline pipeline = {.context = context,
                         .work = work,
                         .queue_count = count_encoders(context, work),
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .changed = PTHREAD_COND_INITIALIZER};
    pipeline.queues = memory_alloc((size_t)pipeline.queue_count, sizeof *pipeline.queues, error);
    if (!pipeline.queues)
        return false;
    const bool ready = make_queues(&pipeline, error);
    if (ready)
        run_threads(&pipeline);
    if (pipeline.failed)
        *error = pipeline.error;
    for (int i = 0; i < pipeline.queue_count; i++)
        for (int slot = 0; slot < QUEUE_MAX; slot++)
            image_release(&pipeline.queues[i].slots[slot].image);
    free(pipeline.queues);
    return ready && !pipeline.failed;
}
