// A scene's parameters and expressions: brings the numbers in its tree up to an instant.
#ifndef SCENE_NUMBERS_H
#define SCENE_NUMBERS_H

#include "scene/node.h"

typedef struct Numbers Numbers;

typedef struct {
    double t, frame, seconds;
} Instant;

// `root` has been checked, and must outlive the result. Refuses unknown names and cycles.
Numbers *numbers_create(Node *root, bool loop, Error *error);
void numbers_destroy(Numbers *numbers);

// Refuses a number that is not finite or not allowed. What does not vary is computed only once.
bool numbers_update(Numbers *numbers, Instant instant, Error *error);

// Whether any number depends on time.
bool numbers_vary(const Numbers *numbers);

// The parameters, in the scene's order, with their values at the latest instant.
int numbers_params(const Numbers *numbers, const char *const **names, const double **values);

#endif
