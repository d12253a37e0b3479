#include "field/rows.h"

#include <pthread.h>
#include <stdatomic.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/process/resources.h"
#include "base/progress.h"

enum { THREADS_MAX = 64 };

typedef struct {
    RowFunction *function;
    const void *context;
    int count;
    const CancelToken *cancel;
    atomic_int next;
    atomic_bool failed;
    Error *error;
} RowQueue;

static void *work(void *argument) {
    RowQueue *queue = argument;
    cancel_bind(queue->cancel);
    for (int row; !queue->failed && (row = queue->next++) < queue->count;) {
        Error error;
        if (!(cancel_check(&error) && queue->function(queue->context, row, &error)) &&
            !atomic_exchange(&queue->failed, true))
            *queue->error = error;
        progress_mark((row + 1.0) / queue->count);
    }
    return NULL;
}

bool rows_run(RowFunction *function, const void *context, int count, Error *error) {
    RowQueue queue = {.function = function,
                      .context = context,
                      .count = count,
                      .cancel = cancel_bound(),
                      .error = error};
    const int wanted = resources_threads();
    pthread_t threads[THREADS_MAX];
    int started = 0;
    // Where a thread cannot start, the others do its share.
    while (started < wanted - 1 && started < THREADS_MAX &&
           pthread_create(&threads[started], NULL, work, &queue) == 0)
        started++;
    work(&queue);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    return !queue.failed;
}

typedef struct {
    RunFunction *function;
    const void *context;
    Affine locate;
    Point shift;
    int width;
    size_t stride;
    float *samples;
} RowSamples;

static bool draw_row(const void *context, int row, Error *error) {
    const RowSamples *rows = context;
    const Affine locate = rows->locate;
    const Point start =
        affine_apply(locate, (Point){0.5 + rows->shift.x, row + 0.5 + rows->shift.y});
    return rows->function(rows->context, start, (Point){locate.a, locate.c}, rows->width,
                          rows->samples + rows->stride * (size_t)row, error);
}

bool rows_draw(RunFunction *function, const void *context, Affine locate, Point shift,
               const Target *target, Error *error) {
    const bool pairs = target->format == GL_RG32F;
    const size_t stride = (size_t)target->width * (pairs ? 2 : 1);
    float *samples = memory_alloc(stride * (size_t)target->height, sizeof *samples, error);
    const RowSamples rows = {function, context, locate, shift, target->width, stride, samples};
    const bool ok = samples && rows_run(draw_row, &rows, target->height, error);
    if (ok)
        target_upload(target, pairs ? GL_RG : GL_RED, GL_FLOAT, samples);
    free(samples);
    return ok;
}
