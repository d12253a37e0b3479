#include "scene/expr/evaluator.h"

#include <pthread.h>
#include <string.h>

#include "base/memory.h"
#include "scene/expr/curve.h"
#include "scene/expr/expression.h"
#include "scene/expr/root.h"
#include "scene/limits.h"
#include "scene/parse/scalar.h"

typedef enum { UNSEEN, ON_THE_PATH, ORDERED } SortMark;

// A parameter, or the scene's other numbers, with the run of expressions that it is made of.
typedef struct {
    const Node *node, *keys, *solve;
    size_t first, end;
    const Expression *equation; // that of `solve`, if it reads the parameter
    Point *points;              // room for the keys
    Curve curve;                // through its keys, or as a table or the sound gives it; or empty
    bool varies, keys_vary;
    SortMark mark;
    int next; // on the path of dependencies
} ExpressionGroup;

struct Evaluator {
    Arena *arena;
    ExpressionGroup *groups; // by variable; the last, with no variable, is the rest of the scene
    int *order;              // the groups, each after those that it reads
    int ordered;
    Expression *expressions;
    size_t count, capacity, bytes;
    bool loop, varies;

    // muparser reads variables at fixed addresses, so all threads compute in one place, which takes
    // microseconds, and carry off a copy. The lock also guards the parsers and the groups' points.
    pthread_mutex_t lock;
    Variables variables; // its values run on into those of the expressions
    bool has_constants;  // what does not vary has been computed
};

static bool collect(Evaluator *evaluator, Node *node, const Node *except, Error *error) {
    if (node->kind == NODE_SCALAR && node->rule->scalar == SCALAR_EXPRESSION && node->word < 0 &&
        isnan(node->number)) {
        evaluator->bytes += strlen(node->text);
        if (evaluator->count == SCENE_EXPRESSIONS_MAX ||
            evaluator->bytes > SCENE_EXPRESSION_BYTES_MAX)
            return error_at(error, node->location,
                            "too many expressions: the limit is %d, with %d characters in all",
                            SCENE_EXPRESSIONS_MAX, SCENE_EXPRESSION_BYTES_MAX);
        if (!memory_reserve(&evaluator->expressions, &evaluator->capacity, evaluator->count + 1,
                            sizeof(Expression), error))
            return false;
        node->slot = evaluator->variables.count + (int)evaluator->count;
        evaluator->expressions[evaluator->count++] =
            (Expression){.node = node,
                         .is_equation = node->rule->name && strcmp(node->rule->name, "solve") == 0};
    }
    for (Node *child = node->first; child; child = child->next)
        if (child != except && !collect(evaluator, child, NULL, error))
            return false;
    return true;
}

static bool add_group(Evaluator *evaluator, int index, Node *node, const Node *except,
                      Error *error) {
    ExpressionGroup *group = &evaluator->groups[index];
    *group = (ExpressionGroup){node, node_get(node, "keys"), node_get(node, "solve"),
                               .first = evaluator->count};
    if (group->keys && !(group->points = arena_alloc(evaluator->arena, (size_t)group->keys->count,
                                                     sizeof(Point), error)))
        return false;
    if (group->keys)
        group->curve = (Curve){group->points, group->keys->count, node_get(node, "ease")->word,
                               evaluator->loop};
    const bool ok = collect(evaluator, node, except, error);
    group->end = evaluator->count;
    return ok;
}

static bool add_groups(Evaluator *evaluator, Node *root, const Node *params, Error *error) {
    static const char *const times[] = {"t", "frame", "seconds"};
    for (int i = 0; i < FIRST_PARAM; i++) {
        evaluator->variables.names[i] = times[i];
        evaluator->groups[i] = (ExpressionGroup){.varies = true, .mark = ORDERED};
    }
    int index = FIRST_PARAM;
    for (Node *param = params->first; param; param = param->next, index++) {
        bool is_taken = expression_is_constant(param->key);
        for (int i = 0; i < FIRST_PARAM; i++)
            is_taken = is_taken || strcmp(param->key, times[i]) == 0;
        if (is_taken)
            return error_at(error, param->key_location,
                            "'%s' is built in: give the parameter another name", param->key);
        evaluator->variables.names[index] = param->key;
        if (!add_group(evaluator, index, param, NULL, error))
            return false;
    }
    return add_group(evaluator, index, root, params, error);
}

static bool refuse_cycle(const Evaluator *evaluator, int start, Error *error) {
    const char **names = evaluator->variables.names;
    error_set(error, STATUS_BAD_INPUT, evaluator->groups[start].node->location,
              "the parameters form a cycle: %s", names[start]);
    int at = start;
    do {
        at = evaluator->groups[at].next;
        error_append(error, " -> %s", names[at]);
    } while (at != start);
    return false;
}

static bool put_in_order(Evaluator *evaluator, int index, Error *error) {
    ExpressionGroup *group = &evaluator->groups[index];
    if (group->mark != UNSEEN)
        return group->mark == ORDERED || refuse_cycle(evaluator, index, error);
    group->mark = ON_THE_PATH;
    for (size_t i = group->first; i < group->end; i++) {
        Expression *expression = &evaluator->expressions[i];
        for (size_t k = 0; k < expression->use_count; k++) {
            group->next = expression->uses[k];
            if (group->next == index && expression->node == group->solve) {
                group->equation = expression;
                continue;
            }
            if (!put_in_order(evaluator, group->next, error))
                return false;
            expression->varies = expression->varies || evaluator->groups[group->next].varies;
        }
        group->varies = group->varies || expression->varies;
    }
    group->keys_vary = group->varies;
    group->varies = group->varies || group->keys ||
                    (index < evaluator->variables.count &&
                     (node_get(group->node, "data") || node_get(group->node, "audio")));
    evaluator->varies = evaluator->varies || group->varies;
    group->mark = ORDERED;
    evaluator->order[evaluator->ordered++] = index;
    return true;
}

static size_t value_count(const Evaluator *evaluator) {
    return (size_t)evaluator->variables.count + evaluator->count;
}

static bool compile(Evaluator *evaluator, Error *error) {
    evaluator->variables.values =
        arena_alloc(evaluator->arena, value_count(evaluator), sizeof(double), error);
    if (!evaluator->variables.values)
        return false;
    for (size_t i = 0; i < evaluator->count; i++)
        if (!expression_compile(&evaluator->expressions[i], &evaluator->variables, error))
            return false;
    for (int i = FIRST_PARAM; i <= evaluator->variables.count; i++) {
        const ExpressionGroup *group = &evaluator->groups[i];
        if (!put_in_order(evaluator, i, error))
            return false;
        if (group->solve && !group->equation)
            return error_at(error, group->solve->location,
                            "there is no root to find: '%.100s' does not use %s",
                            group->solve->text, group->node->key);
    }
    return true;
}

Evaluator *evaluator_create(Arena *arena, Node *root, bool loop, bool compares_in_turn,
                            Error *error) {
    Evaluator *evaluator = arena_alloc(arena, 1, sizeof *evaluator, error);
    if (!evaluator)
        return NULL;
    const Node *params = node_get(root, "params");
    const size_t count = FIRST_PARAM + (size_t)params->count;
    *evaluator = (Evaluator){
        .arena = arena,
        .groups = arena_alloc(arena, count + 1, sizeof(ExpressionGroup), error),
        .order = arena_alloc(arena, count, sizeof(int), error),
        .loop = loop,
        .variables = {(int)count, arena_alloc(arena, count, sizeof(char *), error), NULL,
                      compares_in_turn},
    };
    pthread_mutex_init(&evaluator->lock, NULL);
    if (evaluator->variables.names && evaluator->groups && evaluator->order &&
        add_groups(evaluator, root, params, error) && compile(evaluator, error))
        return evaluator;
    evaluator_release(evaluator);
    return NULL;
}

Curve *evaluator_curve(Evaluator *evaluator, int param) {
    return &evaluator->groups[FIRST_PARAM + param].curve;
}

void evaluator_release(Evaluator *evaluator) {
    if (!evaluator)
        return;
    for (size_t i = 0; i < evaluator->count; i++)
        expression_release(&evaluator->expressions[i]);
    free(evaluator->expressions);
    pthread_mutex_destroy(&evaluator->lock);
}

static bool read_keys(const ExpressionGroup *group, const double *values, Error *error) {
    Point *point = group->points;
    for (const Node *key = group->keys->first; key; key = key->next, point++) {
        *point = node_point(key, values);
        if (key != group->keys->first && point->x <= point[-1].x)
            return error_at(error, key->location, "the keys' times must rise, but %g follows %g",
                            point->x, point[-1].x);
        if (group->curve.ease == EASE_GEOMETRIC &&
            (point->y == 0 || (point->y > 0) != (group->points->y > 0)))
            return error_at(error, key->last->location,
                            "a geometric ease cannot reach or cross 0, as this key's %g would",
                            point->y);
    }
    return true;
}

typedef struct {
    const Expression *expression;
    double *unknown;
} Equation;

static double equation_at(void *context, double x) {
    const Equation *equation = context;
    *equation->unknown = x;
    return expression_value(equation->expression);
}

static bool solve(Evaluator *evaluator, int index, Error *error) {
    const ExpressionGroup *group = &evaluator->groups[index];
    const Node *between = node_get(group->node, "between");
    double *values = evaluator->variables.values;
    const double low = node_value(between->first, values), high = node_value(between->last, values);
    Equation equation = {group->equation, &values[index]};
    double root;
    if (low > high)
        return error_at(error, between->location,
                        "between is [%g, %g], but the low end comes first", low, high);
    if (root_find((RootFunction){equation_at, &equation}, low, high, &root)) {
        *equation.unknown = root;
        return true;
    }
    error_set(error, STATUS_BAD_INPUT, group->solve->location,
              "no root: no %s between %g and %g makes %.100s %s", group->node->key, low, high,
              group->solve->text, strchr(group->solve->text, '=') ? "true" : "zero");
    expression_explain(equation.expression, &evaluator->variables, index, error);
    return false;
}

static bool update_group(Evaluator *evaluator, int index, Error *error) {
    double *values = evaluator->variables.values;
    const ExpressionGroup *group = &evaluator->groups[index];
    for (size_t i = group->first; i < group->end; i++) {
        const Expression *expression = &evaluator->expressions[i];
        if (expression->node == group->solve || (evaluator->has_constants && !expression->varies))
            continue;
        values[expression->node->slot] = expression_value(expression);
        if (!scalar_check_number(expression->node, values[expression->node->slot], error)) {
            expression_explain(expression, &evaluator->variables, -1, error);
            return false;
        }
    }
    if (group->keys && (!evaluator->has_constants || group->keys_vary) &&
        !read_keys(group, values, error))
        return false;
    if (group->curve.keys) {
        values[index] = curve_value(&group->curve, values[VARIABLE_T]);
        return isfinite(values[index]) ||
               error_at(error, (group->keys ? group->keys : group->node)->location,
                        "%s is not finite between its %s", group->node->key,
                        group->keys ? "keys" : "rows");
    }
    if (group->solve)
        return solve(evaluator, index, error);
    if (index < evaluator->variables.count)
        values[index] = node_value(group->node, values);
    return true;
}

double *evaluator_run(Evaluator *evaluator, Instant instant, Error *error) {
    double *shared = evaluator->variables.values;
    pthread_mutex_lock(&evaluator->lock);
    shared[VARIABLE_T] = instant.t;
    shared[VARIABLE_FRAME] = instant.frame;
    shared[VARIABLE_SECONDS] = instant.seconds;
    bool ok = true;
    for (int i = 0; ok && i < evaluator->ordered; i++)
        if (!evaluator->has_constants || evaluator->groups[evaluator->order[i]].varies)
            ok = update_group(evaluator, evaluator->order[i], error);
    evaluator->has_constants |= ok;
    double *values = ok ? memory_alloc(value_count(evaluator), sizeof *values, error) : NULL;
    if (values)
        memcpy(values, shared, value_count(evaluator) * sizeof *values);
    pthread_mutex_unlock(&evaluator->lock);
    return values;
}

bool evaluator_varies(const Evaluator *evaluator) {
    return evaluator->varies;
}

bool evaluator_has_chain(const Evaluator *evaluator) {
    for (size_t i = 0; i < evaluator->count; i++)
        if (evaluator->expressions[i].has_chain)
            return true;
    return false;
}

int evaluator_params(const Evaluator *evaluator, const char *const **names) {
    *names = evaluator->variables.names + FIRST_PARAM;
    return evaluator->variables.count - FIRST_PARAM;
}
