#include "scene/numbers.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "scene/check.h"
#include "scene/curve.h"
#include "scene/expression.h"
#include "scene/limits.h"
#include "scene/root.h"
#include "scene/scalar.h"

enum { VARIABLE_T, VARIABLE_FRAME, VARIABLE_SECONDS, FIRST_PARAM };

typedef enum { UNSEEN, ON_THE_PATH, ORDERED } Visit;

// A parameter, or the scene's other numbers, with the run of expressions that it is made of.
typedef struct {
    const Node *node, *keys, *solve;
    size_t first, end;
    Point *points; // room for the keys
    bool varies, keys_vary;
    Visit visit;
    int next; // on the path of dependencies
} Part;

struct Numbers {
    Variables variables;
    Part *parts; // by variable; the last, with no variable, is the rest of the scene
    int *order;  // the parts, each after those that it reads
    int ordered;
    Expression *expressions;
    size_t count, capacity, bytes;
    bool loop, primed;
};

static bool collect(Numbers *numbers, Node *node, const Node *except, Error *error) {
    if (check_is_expression(node)) {
        numbers->bytes += strlen(node->text);
        if (numbers->count == SCENE_EXPRESSIONS_MAX || numbers->bytes > SCENE_EXPRESSION_BYTES_MAX)
            return error_at(error, node->location,
                            "too many expressions: the limit is %d, with %d characters in all",
                            SCENE_EXPRESSIONS_MAX, SCENE_EXPRESSION_BYTES_MAX);
        if (!memory_reserve(&numbers->expressions, &numbers->capacity, numbers->count + 1,
                            sizeof(Expression), error))
            return false;
        numbers->expressions[numbers->count++] = (Expression){.node = node};
    }
    for (Node *child = node->first; child; child = child->next)
        if (child != except && !collect(numbers, child, NULL, error))
            return false;
    return true;
}

static bool add_part(Numbers *numbers, int index, Node *node, const Node *except, Error *error) {
    Part *part = &numbers->parts[index];
    *part = (Part){node, node_get(node, "keys"), node_get(node, "solve"), .first = numbers->count};
    if (part->keys &&
        !(part->points = memory_alloc((size_t)part->keys->count, sizeof(Point), error)))
        return false;
    const bool ok = collect(numbers, node, except, error);
    part->end = numbers->count;
    return ok;
}

static bool add_parts(Numbers *numbers, Node *root, const Node *params, Error *error) {
    static const char *const times[] = {"t", "frame", "seconds"};
    for (int i = 0; i < FIRST_PARAM; i++) {
        numbers->variables.names[i] = times[i];
        numbers->parts[i] = (Part){.varies = true, .visit = ORDERED};
    }
    int index = FIRST_PARAM;
    for (Node *param = params->first; param; param = param->next, index++) {
        bool is_taken = expression_is_constant(param->key);
        for (int i = 0; i < FIRST_PARAM; i++)
            is_taken = is_taken || strcmp(param->key, times[i]) == 0;
        if (is_taken)
            return error_at(error, param->key_place,
                            "'%s' is built in: give the parameter another name", param->key);
        numbers->variables.names[index] = param->key;
        if (!add_part(numbers, index, param, NULL, error))
            return false;
    }
    return add_part(numbers, index, root, params, error);
}

static bool refuse_cycle(const Numbers *numbers, int start, Error *error) {
    const char **names = numbers->variables.names;
    error_set(error, STATUS_BAD_INPUT, numbers->parts[start].node->location,
              "the parameters form a cycle: %s", names[start]);
    int at = start;
    do {
        at = numbers->parts[at].next;
        error_append(error, " -> %s", names[at]);
    } while (at != start);
    return false;
}

static bool put_in_order(Numbers *numbers, int index, Error *error) {
    Part *part = &numbers->parts[index];
    if (part->visit != UNSEEN)
        return part->visit == ORDERED || refuse_cycle(numbers, index, error);
    part->visit = ON_THE_PATH;
    for (size_t i = part->first; i < part->end; i++) {
        Expression *expression = &numbers->expressions[i];
        for (size_t k = 0; k < expression->use_count; k++) {
            part->next = expression->uses[k];
            if (part->next == index && expression->node == part->solve)
                continue;
            if (!put_in_order(numbers, part->next, error))
                return false;
            expression->varies = expression->varies || numbers->parts[part->next].varies;
        }
        part->varies = part->varies || expression->varies;
    }
    part->keys_vary = part->varies;
    part->varies = part->varies || part->keys;
    part->visit = ORDERED;
    numbers->order[numbers->ordered++] = index;
    return true;
}

static const Expression *find_equation(const Numbers *numbers, int index) {
    const Part *part = &numbers->parts[index];
    for (size_t i = part->first; i < part->end; i++) {
        const Expression *expression = &numbers->expressions[i];
        if (expression->node == part->solve && expression_uses(expression, index))
            return expression;
    }
    return NULL;
}

static bool compile(Numbers *numbers, Error *error) {
    for (size_t i = 0; i < numbers->count; i++)
        if (!expression_compile(&numbers->expressions[i], &numbers->variables, error))
            return false;
    for (int i = FIRST_PARAM; i <= numbers->variables.count; i++) {
        const Part *part = &numbers->parts[i];
        if (!put_in_order(numbers, i, error))
            return false;
        if (part->solve && !find_equation(numbers, i))
            return error_at(error, part->solve->location,
                            "there is no root to find: '%.100s' does not use %s", part->solve->text,
                            part->node->key);
    }
    return true;
}

Numbers *numbers_create(Node *root, bool loop, Error *error) {
    Numbers *numbers = memory_alloc(1, sizeof *numbers, error);
    if (!numbers)
        return NULL;
    const Node *params = node_get(root, "params");
    const size_t count = FIRST_PARAM + (size_t)params->count;
    numbers->loop = loop;
    numbers->variables = (Variables){(int)count, memory_alloc(count, sizeof(char *), error),
                                     memory_alloc(count, sizeof(double), error)};
    numbers->parts = memory_alloc(count + 1, sizeof(Part), error);
    numbers->order = memory_alloc(count, sizeof(int), error);
    if (numbers->variables.names && numbers->variables.values && numbers->parts && numbers->order &&
        add_parts(numbers, root, params, error) && compile(numbers, error))
        return numbers;
    numbers_destroy(numbers);
    return NULL;
}

void numbers_destroy(Numbers *numbers) {
    if (!numbers)
        return;
    for (size_t i = 0; i < numbers->count; i++)
        expression_release(&numbers->expressions[i]);
    for (int i = 0; numbers->parts && i < numbers->variables.count; i++)
        free(numbers->parts[i].points);
    free(numbers->expressions);
    free(numbers->parts);
    free(numbers->order);
    free(numbers->variables.names);
    free(numbers->variables.values);
    free(numbers);
}

static bool read_keys(const Part *part, Ease ease, Error *error) {
    Point *point = part->points;
    for (const Node *key = part->keys->first; key; key = key->next, point++) {
        *point = node_point(key);
        if (key != part->keys->first && point->x <= point[-1].x)
            return error_at(error, key->location, "the keys' times must rise, but %g follows %g",
                            point->x, point[-1].x);
        if (ease == EASE_GEOMETRIC && (point->y == 0 || (point->y > 0) != (part->points->y > 0)))
            return error_at(error, key->last->location,
                            "a geometric ease cannot reach or cross 0, as this key's %g would",
                            point->y);
    }
    return true;
}

static bool follow_keys(Numbers *numbers, int index, Error *error) {
    const Part *part = &numbers->parts[index];
    const Curve curve = {part->points, part->keys->count, node_get(part->node, "ease")->word,
                         numbers->loop};
    double *values = numbers->variables.values;
    if ((!numbers->primed || part->keys_vary) && !read_keys(part, curve.ease, error))
        return false;
    values[index] = curve_value(&curve, values[VARIABLE_T]);
    return isfinite(values[index]) ||
           error_at(error, part->keys->location, "%s is not finite between its keys",
                    part->node->key);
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

static bool solve(Numbers *numbers, int index, Error *error) {
    const Part *part = &numbers->parts[index];
    const Node *between = node_get(part->node, "between");
    const double low = between->first->number, high = between->last->number;
    Equation equation = {find_equation(numbers, index), &numbers->variables.values[index]};
    double root;
    if (low > high)
        return error_at(error, between->location,
                        "between is [%g, %g], but the low end comes first", low, high);
    if (root_find((RootFunction){equation_at, &equation}, low, high, &root)) {
        *equation.unknown = root;
        return true;
    }
    error_set(error, STATUS_BAD_INPUT, part->solve->location,
              "no root: no %s between %g and %g makes %.100s zero", part->node->key, low, high,
              part->solve->text);
    expression_explain(equation.expression, &numbers->variables, index, error);
    return false;
}

static bool update_part(Numbers *numbers, int index, Error *error) {
    const Part *part = &numbers->parts[index];
    for (size_t i = part->first; i < part->end; i++) {
        const Expression *expression = &numbers->expressions[i];
        if (expression->node == part->solve || (numbers->primed && !expression->varies))
            continue;
        expression->node->number = expression_value(expression);
        if (!scalar_check_number(expression->node, error)) {
            expression_explain(expression, &numbers->variables, -1, error);
            return false;
        }
    }
    if (part->keys)
        return follow_keys(numbers, index, error);
    if (part->solve)
        return solve(numbers, index, error);
    if (index < numbers->variables.count)
        numbers->variables.values[index] = part->node->number;
    return true;
}

bool numbers_update(Numbers *numbers, Instant instant, Error *error) {
    numbers->variables.values[VARIABLE_T] = instant.t;
    numbers->variables.values[VARIABLE_FRAME] = instant.frame;
    numbers->variables.values[VARIABLE_SECONDS] = instant.seconds;
    for (int i = 0; i < numbers->ordered; i++) {
        const int index = numbers->order[i];
        if ((!numbers->primed || numbers->parts[index].varies) &&
            !update_part(numbers, index, error))
            return false;
    }
    numbers->primed = true;
    return true;
}

bool numbers_vary(const Numbers *numbers) {
    for (int i = 0; i < numbers->ordered; i++)
        if (numbers->parts[numbers->order[i]].varies)
            return true;
    return false;
}

int numbers_params(const Numbers *numbers, const char *const **names, const double **values) {
    *names = numbers->variables.names + FIRST_PARAM;
    *values = numbers->variables.values + FIRST_PARAM;
    return numbers->variables.count - FIRST_PARAM;
}
