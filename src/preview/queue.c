#include "preview/queue.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

// A signal does not end the wait for a query, so it is looked for this often.
enum { SIGNAL_NANOSECONDS = 250000000, NANOSECONDS = 1000000000 };

static bool add(QueryQueue *queue, Query *query) {
    pthread_mutex_lock(&queue->mutex);
    const bool is_open = !queue->is_closed;
    Query **place = &queue->first;
    while (*place && (*place)->kind <= query->kind)
        place = &(*place)->next;
    query->next = *place;
    if (is_open)
        *place = query;
    pthread_cond_signal(&queue->arrival);
    pthread_mutex_unlock(&queue->mutex);
    return is_open;
}

// False if it has been taken.
static bool withdraw(QueryQueue *queue, const Query *query) {
    pthread_mutex_lock(&queue->mutex);
    Query **place = &queue->first;
    while (*place && *place != query)
        place = &(*place)->next;
    const bool was_waiting = *place;
    if (was_waiting)
        *place = query->next;
    pthread_mutex_unlock(&queue->mutex);
    return was_waiting;
}

static void await_answer_or_hangup(const Query *query, int socket) {
    struct pollfd files[] = {{query->answered, POLLIN, 0}, {socket, POLLRDHUP, 0}};
    while (poll(files, 2, -1) <= 0) {
    }
}

// A read, unlike a poll, is known to ThreadSanitizer as taking the query back.
static void await_answer(const Query *query) {
    eventfd_t count;
    while (eventfd_read(query->answered, &count) != 0) {
    }
}

void queue_ask(QueryQueue *queue, Query *query, int socket) {
    query->answered = eventfd(0, EFD_CLOEXEC);
    if (query->answered < 0) {
        query->ok = error_failed(&query->error, "cannot wait for the answer: %s", strerror(errno));
        return;
    }
    query->ok = error_failed(&query->error, "the preview has stopped");
    if (add(queue, query)) {
        await_answer_or_hangup(query, socket);
        query->token.cancelled = true;
        if (!withdraw(queue, query))
            await_answer(query);
    }
    close(query->answered);
}

static void wait_a_while(QueryQueue *queue) {
    struct timespec end;
    clock_gettime(CLOCK_MONOTONIC, &end);
    end.tv_nsec += SIGNAL_NANOSECONDS;
    end.tv_sec += end.tv_nsec / NANOSECONDS;
    end.tv_nsec %= NANOSECONDS;
    pthread_cond_clockwait(&queue->arrival, &queue->mutex, CLOCK_MONOTONIC, &end);
}

static Query *take_first(QueryQueue *queue) {
    Query *query = queue->first;
    if (query)
        queue->first = query->next;
    return query;
}

Query *queue_take(QueryQueue *queue) {
    pthread_mutex_lock(&queue->mutex);
    while (!queue->first && !cancel_requested())
        wait_a_while(queue);
    queue->is_closed = cancel_requested();
    while (queue->is_closed && queue->first)
        queue_answer(take_first(queue));
    Query *query = take_first(queue);
    pthread_mutex_unlock(&queue->mutex);
    cancel_bind(query ? &query->token : NULL);
    return query;
}

// Adding 1 to a count of 0 cannot fail.
void queue_answer(Query *query) {
    cancel_bind(NULL);
    eventfd_write(query->answered, 1);
}
