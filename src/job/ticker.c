#include "job/ticker.h"

#include <time.h>

enum { TICK_NS = 250000000, SECOND_NS = 1000000000 };

static bool is_stopped_within_a_tick(Ticker *ticker) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + TICK_NS) / SECOND_NS;
    until.tv_nsec = (until.tv_nsec + TICK_NS) % SECOND_NS;
    return sem_timedwait(&ticker->stop, &until) == 0;
}

static void *tick(void *argument) {
    Ticker *ticker = argument;
    while (!is_stopped_within_a_tick(ticker))
        report_still(ticker->report, ticker->progress.share);
    return NULL;
}

void ticker_start(Ticker *ticker, Report *report, const char *output) {
    *ticker = (Ticker){.report = report};
    report_begin_still(report, output);
    progress_bind(&ticker->progress);
    ticker->running = sem_init(&ticker->stop, 0, 0) == 0 &&
                      pthread_create(&ticker->thread, NULL, tick, ticker) == 0;
}

void ticker_stop(Ticker *ticker) {
    if (ticker->running) {
        sem_post(&ticker->stop);
        pthread_join(ticker->thread, NULL);
        sem_destroy(&ticker->stop);
    }
    progress_bind(NULL);
    report_abandon(ticker->report);
}
