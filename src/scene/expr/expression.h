// Arithmetic on named numbers, through muparser.
#ifndef SCENE_EXPR_EXPRESSION_H
#define SCENE_EXPR_EXPRESSION_H

#include "scene/parse/node.h"

typedef struct {
    int count;
    const char **names;
    double *values;
    bool compares_in_turn; // a < b < c is (a < b) < c, and == is no equation
} Variables;

// Start from {.node = ..., .is_equation = ...}.
typedef struct {
    const Node *node;
    bool is_equation;
    void *parser;
    int *uses; // the variables that it reads, each once
    size_t use_count, use_capacity;
    bool has_chain; // or is an equation: Variables.compares_in_turn would change its meaning
    bool varies;    // with time: for its owner to fill in
} Expression;

// The expression keeps reading `variables->values`. Release it whether or not this succeeds.
bool expression_compile(Expression *expression, const Variables *variables, Error *error);
void expression_release(Expression *expression);

// One thread at a time: muparser works on a stack inside the parser.
double expression_value(const Expression *expression);

// Adds the values of its variables, but for that at index `except`, to a message.
void expression_explain(const Expression *expression, const Variables *variables, int except,
                        Error *error);

// Whether it names a constant that no parameter may hide: pi or tau, but not e.
bool expression_is_constant(const char *name);

#endif
