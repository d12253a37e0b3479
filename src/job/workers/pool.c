#include "job/workers/pool.h"

#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/process/resources.h"

// A child answers with one of these as it starts, and for each item. The body is a result or an
// Error.
enum { POOL_DONE = REPORT_KINDS, POOL_FAILED };

enum { IDLE = -1 };

typedef struct {
    const Pool *pool;
    int index;
} PoolPlace;

static bool send_answer(Channel parent, bool ok, const Buffer *result, const Error *error) {
    return ok ? channel_send(parent, POOL_DONE, result->data, result->length)
              : channel_send(parent, POOL_FAILED, error, sizeof *error);
}

static bool do_item(const PoolWork *work, RenderContext *context, int item, Buffer *result,
                    Error *error) {
    buffer_release(result);
    return cancel_check(error) && work->work(work->user, context, item, result, error) &&
           buffer_check(result, error);
}

static void serve(void *user, Channel parent) {
    const PoolPlace *place = user;
    const Pool *pool = place->pool;
    RenderContext context = {
        .report = pool->context->report,
        .counts = worker_count_part(&pool->context->counts, place->index, pool->size)};
    context.report.parent = &parent;
    Buffer result = {0};
    Error error = {0};
    bool ok = resources_share(pool->size, &error) &&
              (!pool->work->draws || render_context_open(&context, &error));
    for (int item;
         send_answer(parent, ok, &result, &error) && channel_read(parent, &item, sizeof item);)
        ok = do_item(pool->work, &context, item, &result, &error);
    buffer_release(&result);
    render_context_release(&context);
}

static bool fork_child(Pool *pool, int index, Error *error) {
    return child_start(&pool->children[index], serve, &(PoolPlace){pool, index}, error);
}

typedef enum { ANSWER_NONE, ANSWER_DONE, ANSWER_FAILED } Answer;

// Takes one message from a child. Anything but an answer is for the report.
static Answer receive(Pool *pool, int index, Buffer *body, Error *failure) {
    Child *child = &pool->children[index];
    int kind;
    if (!channel_receive(child->channel, &kind, body)) {
        child_explain_loss(child, failure);
        return ANSWER_FAILED;
    }
    if (kind == POOL_FAILED)
        memcpy(failure, body->data, sizeof *failure);
    else if (kind != POOL_DONE)
        report_relay(&pool->context->report, kind, body);
    return kind == POOL_FAILED ? ANSWER_FAILED : kind == POOL_DONE ? ANSWER_DONE : ANSWER_NONE;
}

static bool await_start(Pool *pool, int index, Error *error) {
    Buffer body = {0};
    Answer answer = ANSWER_NONE;
    while (answer == ANSWER_NONE && child_await(&pool->children[index], 1, error) >= 0)
        answer = receive(pool, index, &body, error);
    buffer_release(&body);
    return answer == ANSWER_DONE;
}

bool pool_start(Pool *pool, RenderContext *context, const PoolWork *work, int size, Error *error) {
    *pool = (Pool){.context = context, .work = work};
    if (size == 0)
        return !work->draws || render_context_open(context, error);
    pool->children = memory_alloc((size_t)size, sizeof *pool->children, error);
    pool->items = memory_alloc((size_t)size, sizeof *pool->items, error);
    if (!pool->children || !pool->items)
        return false;
    pool->size = size;
    for (int i = 0; i < size; i++) {
        pool->items[i] = IDLE;
        if (!fork_child(pool, i, error))
            return false;
    }
    for (int i = 0; i < size; i++)
        if (!await_start(pool, i, error))
            return false;
    return true;
}

static bool run_here(const Pool *pool, Error *error) {
    const PoolWork *work = pool->work;
    Buffer result = {0};
    bool ok = true;
    for (int item = 0; ok && item < work->count; item++) {
        Error failure;
        if (!work->begin || work->begin(work->user, item)) {
            const bool done = do_item(work, pool->context, item, &result, &failure);
            ok = work->end(work->user, item, &result, done ? NULL : &failure, error);
        }
    }
    buffer_release(&result);
    return ok;
}

// Gives each idle child an item, and replaces one that was lost. One that goes just now is found
// out by the wait for its answer.
static bool deal(Pool *pool, int *next, Error *error) {
    const PoolWork *work = pool->work;
    for (int i = 0; i < pool->size; i++) {
        while (pool->items[i] == IDLE && *next < work->count) {
            if (!cancel_check(error) || (!pool->children[i].pid && !(fork_child(pool, i, error) &&
                                                                     await_start(pool, i, error))))
                return false;
            const int item = (*next)++;
            if (!work->begin || work->begin(work->user, item)) {
                pool->items[i] = item;
                channel_write(pool->children[i].channel, &item, sizeof item);
            }
        }
    }
    return true;
}

static bool is_busy(const Pool *pool) {
    for (int i = 0; i < pool->size; i++)
        if (pool->items[i] != IDLE)
            return true;
    return false;
}

bool pool_run(Pool *pool, Error *error) {
    if (pool->size == 0)
        return run_here(pool, error);
    const PoolWork *work = pool->work;
    Buffer body = {0};
    Error failure, later;
    int next = 0;
    bool ok = deal(pool, &next, error);
    while (is_busy(pool)) {
        const int index = child_await(pool->children, pool->size, ok ? error : &later);
        if (index < 0) {
            ok = false;
            break;
        }
        const Answer answer = receive(pool, index, &body, &failure);
        const int item = pool->items[index];
        if (answer == ANSWER_NONE || item == IDLE)
            continue;
        pool->items[index] = IDLE;
        const bool ended = work->end(work->user, item, &body,
                                     answer == ANSWER_DONE ? NULL : &failure, ok ? error : &later);
        ok = ok && ended && deal(pool, &next, error);
    }
    buffer_release(&body);
    return ok;
}

void pool_release(Pool *pool) {
    for (int i = 0; i < pool->size; i++)
        child_end(&pool->children[i]);
    free(pool->children);
    free(pool->items);
    *pool = (Pool){0};
}
