// How far one long piece of work has got. Loops within loops each report on their own part.
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

// Start from {0}. Any thread may read it.
typedef struct {
    _Atomic double share; // from 0 to 1; it never falls
} Progress;

// The stretch of that which the present loop stands for.
typedef struct {
    double start, length;
} ProgressSpan;

// Sends the calling thread's reports there; with NULL, nowhere.
void progress_bind(Progress *progress);

// Narrows the thread's span to one of `count` even parts, and returns what it was.
ProgressSpan progress_enter(int part, int count);

// Marks that part as done.
void progress_leave(ProgressSpan outer);

// Marks a share of the span as done.
void progress_mark(double share);

#endif
