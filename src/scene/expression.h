// Arithmetic on named numbers, through muparser.
#ifndef SCENE_EXPRESSION_H
#define SCENE_EXPRESSION_H

#include "scene/node.h"

typedef struct {
    int count;
    const char **names;
    double *values;
} Variables;

// Start from {.node = ...}.
typedef struct {
    Node *node;
    void *parser;
    int *uses; // the variables that it reads, each once
    size_t use_count, use_capacity;
    bool varies; // with time: for its owner to fill in
} Expression;

// The expression keeps reading `variables->values`. Release it whether or not this succeeds.
bool expression_compile(Expression *expression, const Variables *variables, Error *error);
void expression_release(Expression *expression);

bool expression_uses(const Expression *expression, int variable);

double expression_value(const Expression *expression);

// Adds the values of its variables, but for that at index `except`, to a message.
void expression_explain(const Expression *expression, const Variables *variables, int except,
                        Error *error);

// Whether it names a constant, such as pi.
bool expression_is_constant(const char *name);

#endif
