// A scene's parameters and expressions, and their values at an instant.
#ifndef SCENE_EXPR_EVALUATOR_H
#define SCENE_EXPR_EVALUATOR_H

#include "scene/expr/curve.h"

typedef struct Evaluator Evaluator;

typedef struct {
    double t, frame, seconds;
} Instant;

// A frame's values are these, the parameters in the scene's order, and one for each expression.
enum { VARIABLE_T, VARIABLE_FRAME, VARIABLE_SECONDS, FIRST_PARAM };

// Gives each expression in `root`, which has been checked, its slot. Refuses unknown names and
// cycles. The arena and the tree must outlive the result.
Evaluator *evaluator_create(Arena *arena, Node *root, bool loop, bool compares_in_turn,
                            Error *error);
void evaluator_release(Evaluator *evaluator);

// For the caller to fill, before the first run, for each parameter that has `data` or `audio`.
Curve *evaluator_curve(Evaluator *evaluator, int param);

// A frame's values, for node_value() to read and the caller to free; or NULL if one is not finite
// or not allowed. Threads take turns at it. What does not vary is computed only once.
double *evaluator_run(Evaluator *evaluator, Instant instant, Error *error);

// Whether any number depends on time.
bool evaluator_varies(const Evaluator *evaluator);

// Whether any expression has a chain of comparisons, or is an equation.
bool evaluator_has_chain(const Evaluator *evaluator);

// Gives the parameters' names, and returns how many there are.
int evaluator_params(const Evaluator *evaluator, const char *const **names);

#endif
