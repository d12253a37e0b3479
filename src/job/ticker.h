// Shows the progress of a still, from a thread of its own, once it has taken a while.
#ifndef JOB_TICKER_H
#define JOB_TICKER_H

#include <pthread.h>
#include <semaphore.h>

#include "base/progress.h"
#include "job/report.h"

typedef struct {
    Report *report;
    Progress progress;
    sem_t stop;
    pthread_t thread;
    bool running;
} Ticker;

// Follows the calling thread's work. Until ticker_stop(), the report is the ticker's to use. If no
// thread can be had, nothing is shown.
void ticker_start(Ticker *ticker, Report *report, const char *output);
void ticker_stop(Ticker *ticker);

#endif
