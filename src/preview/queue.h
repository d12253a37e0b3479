// Carries requests from the threads of connections to the one thread that loads and draws.
#ifndef PREVIEW_QUEUE_H
#define PREVIEW_QUEUE_H

#include <pthread.h>

#include "base/cancel.h"
#include "preview/changes.h"
#include "preview/wave_stream.h"

// The most urgent come first.
typedef enum {
    QUERY_DRAFT,
    QUERY_SCENE,
    QUERY_ENTRIES,
    QUERY_SOUND,
    QUERY_STILL,     // at the chosen quality, as the PNG file that `still` would write
    QUERY_THUMBNAIL, // of an entry
    QUERY_FRAME,     // at the chosen quality, to be played
} QueryKind;

// Start from {0}.
typedef struct Query {
    QueryKind kind;
    Changes changes;
    int frame;

    // The answer, which is the asker's to release.
    bool ok;
    Error error;
    const char *media_type;
    Buffer body, facts; // a picture has the facts of describe_frame()
    WaveStream *sound;  // in place of a body

    // The queue's own.
    CancelToken token;
    int answered; // an eventfd
    struct Query *next;
} Query;

// Start from QUEUE_EMPTY.
typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t arrival;
    Query *first;
    bool is_closed;
} QueryQueue;

#define QUEUE_EMPTY ((QueryQueue){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, NULL, false})

// Waits for the answer. If the client hangs up its socket first, the work is cancelled.
void queue_ask(QueryQueue *queue, Query *query, int socket);

// Waits for the most urgent query, and binds the calling thread to its token. Once a signal has
// arrived it fails all queries, now and later, and returns NULL.
Query *queue_take(QueryQueue *queue);

// Hands a query that was taken back to its asker.
void queue_answer(Query *query);

#endif
