#include "scene/expr/expression.h"

#include <ctype.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text/utf8.h"
#include "scene/expr/notation.h"
#include "scene/limits.h"
#include "scene/parse/comma.h"
#include "scene/parse/hint.h"
#include "scene/parse/scalar.h"

// A function that an expression may call. Just one of the pointers is set.
typedef struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double (*of_three)(double, double, double);
    double (*of_many)(const double *, int);
} MathFunction;

// Unlike fmin() and fmax(), these let a NaN through, to be reported.
static double least(const double *values, int count) {
    double result = values[0];
    for (int i = 1; i < count; i++)
        result = values[i] < result || isnan(values[i]) ? values[i] : result;
    return result;
}

static double greatest(const double *values, int count) {
    double result = values[0];
    for (int i = 1; i < count; i++)
        result = values[i] > result || isnan(values[i]) ? values[i] : result;
    return result;
}

static double clamp(double x, double low, double high) {
    return greatest((double[]){low, least((double[]){x, high}, 2)}, 2);
}

static double sign(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

static double fract(double x) {
    return x - floor(x);
}

static double mod(double x, double y) {
    return x - y * floor(x / y);
}

static double smoothstep(double low, double high, double x) {
    const double k = clamp((x - low) / (high - low), 0, 1);
    return k * k * (3 - 2 * k);
}

static double radians(double angle) {
    return angle * M_PI / 180;
}

static double degrees(double angle) {
    return angle * 180 / M_PI;
}

// A fixed set, so that a scene means the same under every release of muparser.
// clang-format off
static const MathFunction functions[] = {
    {"sin", .of_one = sin}, {"cos", .of_one = cos}, {"tan", .of_one = tan},
    {"asin", .of_one = asin}, {"acos", .of_one = acos}, {"atan", .of_one = atan},
    {"sinh", .of_one = sinh}, {"cosh", .of_one = cosh}, {"tanh", .of_one = tanh},
    {"asinh", .of_one = asinh}, {"acosh", .of_one = acosh}, {"atanh", .of_one = atanh},
    {"exp", .of_one = exp}, {"ln", .of_one = log}, {"log", .of_one = log},
    {"log2", .of_one = log2}, {"log10", .of_one = log10},
    {"sqrt", .of_one = sqrt}, {"cbrt", .of_one = cbrt},
    {"abs", .of_one = fabs}, {"sign", .of_one = sign}, {"fract", .of_one = fract},
    {"floor", .of_one = floor}, {"ceil", .of_one = ceil}, {"round", .of_one = round},
    {"radians", .of_one = radians}, {"degrees", .of_one = degrees},
    {"atan2", .of_two = atan2}, {"pow", .of_two = pow}, {"hypot", .of_two = hypot},
    {"mod", .of_two = mod},
    {"clamp", .of_three = clamp}, {"mix", .of_three = lerp}, {"lerp", .of_three = lerp},
    {"smoothstep", .of_three = smoothstep},
    {"min", .of_many = least}, {"max", .of_many = greatest},
};
// clang-format on

static const MathFunction *function_find(const char *name) {
    for (int i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, name) == 0)
            return &functions[i];
    return NULL;
}

static const struct {
    const char *name;
    double value;
} constants[] = {{"pi", M_PI}, {"tau", 2 * M_PI}};

bool expression_is_constant(const char *name) {
    for (int i = 0; i < COUNT_OF(constants); i++)
        if (strcmp(constants[i].name, name) == 0)
            return true;
    return false;
}

static Location location_at(const Node *node, const PlainText *plain, const char *at) {
    Location location = node->location;
    if (location.line > 0 && !strchr(node->text, '\n'))
        location.column += plain->columns[at - buffer_text(&plain->text)] + !node->plain;
    return location;
}

static int find_variable(const Variables *variables, const char *name) {
    for (int i = 0; i < variables->count; i++)
        if (strcmp(variables->names[i], name) == 0)
            return i;
    return -1;
}

static bool use_function(const Expression *expression, const Variables *variables, const char *name,
                         Location location, Error *error) {
    void *parser = expression->parser;
    const MathFunction *function = function_find(name);
    if (!function && (expression_is_constant(name) || find_variable(variables, name) >= 0))
        return error_at(error, location, "'%s' is no function: to multiply, write %s*(...)", name,
                        name);
    if (!function) {
        Hint hint = {.wrong = name};
        for (int i = 0; i < COUNT_OF(functions); i++)
            hint_consider(&hint, functions[i].name);
        error_set(error, STATUS_BAD_INPUT, location, "unknown function '%s'", name);
        return hint_append(&hint, error);
    }
    if (function->of_one)
        mupDefineFun1(parser, name, function->of_one, true);
    else if (function->of_two)
        mupDefineFun2(parser, name, function->of_two, true);
    else if (function->of_three)
        mupDefineFun3(parser, name, function->of_three, true);
    else
        mupDefineMultFun(parser, name, function->of_many, true);
    return true;
}

static bool refuse_name(const Expression *expression, const Variables *variables, const char *name,
                        Location location, Error *error) {
    if (strcasecmp(name, "inf") == 0 || strcasecmp(name, "nan") == 0)
        return error_at(error, location, "%s is not finite: it is %s", expression->node->key, name);
    if (function_find(name))
        return error_at(error, location, "'%s' is a function: write %s(...)", name, name);
    Hint hint = {.wrong = name};
    for (int i = variables->count; i-- > 0;)
        hint_consider(&hint, variables->names[i]);
    for (int i = 0; i < COUNT_OF(constants); i++)
        hint_consider(&hint, constants[i].name);
    for (const char *const *word = expression->node->rule->words; word && *word; word++)
        hint_consider(&hint, *word);
    error_set(error, STATUS_BAD_INPUT, location, "unknown name '%s'", name);
    return hint_append(&hint, error);
}

static bool use_variable(Expression *expression, const Variables *variables, const char *name,
                         Location location, Error *error) {
    const int index = find_variable(variables, name);
    if (index < 0)
        return expression_is_constant(name) || strcmp(name, "e") == 0 ||
               refuse_name(expression, variables, name, location, error);
    for (size_t i = 0; i < expression->use_count; i++)
        if (expression->uses[i] == index)
            return true;
    if (!memory_reserve(&expression->uses, &expression->use_capacity, expression->use_count + 1,
                        sizeof(int), error))
        return false;
    expression->uses[expression->use_count++] = index;
    mupDefineVar(expression->parser, name, &variables->values[index]);
    return true;
}

static bool refuse_character(const Node *node, const char *at, Location location, Error *error) {
    const char *end = at;
    const uint32_t code = utf8_next(&end);
    error_set(error, STATUS_BAD_INPUT, location,
              "'%.100s' has the character '%.*s' (U+%04X), which is no part of an expression",
              node->text, (int)(end - at), at, (unsigned)code);
    if (hint_has_curly_quote(at))
        error_append(error, "; %s", CURLY_QUOTE_ADVICE);
    else if (*at == '%')
        error_append(error, "; write mod(x, y) for a remainder, and 0.5 for 50%%");
    return false;
}

// muparser would take 1,5 for 5, and t=3 for an assignment.
static bool check_symbol(const Node *node, const PlainText *plain, const char *at, int depth,
                         Error *error) {
    const char *text = plain->text.data;
    const Location location = location_at(node, plain, at);
    if (*at == ',' && depth <= 0)
        return comma_is_decimal(text, at)
                   ? error_at(error, location,
                              "'%.100s' has a decimal comma: write a point, as in 1.5", node->text)
                   : error_at(error, location, "'%.100s' has a stray comma: one value is needed",
                              node->text);
    if (*at == '=' && at[1] != '=' && (at == text || !strchr("<>=!", at[-1])))
        return error_at(error, location,
                        "'%.100s' has a lone =: compare with ==; an equation belongs under `solve`",
                        node->text);
    if (*at == '*' && at[1] == '*')
        return error_at(error, location, "'%.100s' has **: write a power with ^", node->text);
    const bool converts = *at == *NOTATION_RADIANS && !strchr(node->text, *at);
    return converts || strchr("+-*/^()<>=!&|?:,. \t\n", *at) ||
           refuse_character(node, at, location, error);
}

// Goes through the text, to tell the parser of just the names that it has.
static bool scan(Expression *expression, const PlainText *plain, const Variables *variables,
                 Error *error) {
    const Node *node = expression->node;
    int depth = 0;
    for (const char *at = buffer_text(&plain->text), *end; *at; at = end) {
        end = at + scalar_name_length(at);
        if (end > at) {
            char name[SCENE_NAME_MAX + 2];
            snprintf(name, sizeof name, "%.*s", (int)(end - at), at);
            const Location location = location_at(node, plain, at);
            if (end[strspn(end, " ")] == '(' && *end != '(')
                return error_at(error, location, "write %s(...) with no space, or put * between",
                                name);
            if (!(*end == '(' ? use_function(expression, variables, name, location, error)
                              : use_variable(expression, variables, name, location, error)))
                return false;
        } else if (isdigit((unsigned char)*at)) {
            end = at + strspn(at, "0123456789.");
            if ((*end == 'e' || *end == 'E') && end[1] && strchr("+-0123456789", end[1]))
                end += 2 + strspn(end + 2, "0123456789");
            if (scalar_name_length(end) || *end == '(')
                return error_at(error, location_at(node, plain, end),
                                "'%.100s' lacks an operator after a number, such as the * of 2*pi",
                                node->text);
        } else {
            depth += (*at == '(') - (*at == ')');
            if (!check_symbol(node, plain, end++, depth, error))
                return false;
        }
    }
    return true;
}

static bool parse(const Expression *expression, const PlainText *plain, Error *error) {
    const Node *node = expression->node;
    void *parser = expression->parser;
    const char *text = buffer_text(&plain->text);
    mupSetExpr(parser, text);
    int results = 0;
    mupEvalMulti(parser, &results);
    if (!mupError(parser) && results == 1)
        return true;
    const char *cause = results > 1 ? "it has a stray comma" : mupGetErrorMsg(parser);
    const char *position = strstr(cause, " at position");
    position = position ? position : strstr(cause, " at expression position");
    const int offset = mupGetErrorPos(parser);
    const bool is_inside = offset > 0 && (size_t)offset < strlen(text);
    return error_at(error, location_at(node, plain, text + (is_inside ? offset : 0)),
                    "cannot read the expression '%.100s': %.*s", node->text,
                    position ? (int)(position - cause) : 200, cause);
}

static bool expand(Expression *expression, const char *text, Error *error) {
    Buffer expanded = {0};
    bool fits = notation_expand(text, expression->is_equation, &expanded);
    const bool ok = buffer_check(&expanded, error);
    expression->has_chain = strcmp(buffer_text(&expanded), text) != 0;
    if (ok && fits && expression->has_chain) {
        mupSetExpr(expression->parser, buffer_text(&expanded));
        mupEval(expression->parser);
        fits = !mupError(expression->parser);
    }
    buffer_release(&expanded);
    return ok && (fits || error_at(error, expression->node->location,
                                   "'%.100s' has too many chained comparisons: give some of them "
                                   "parameters of their own",
                                   expression->node->text));
}

bool expression_compile(Expression *expression, const Variables *variables, Error *error) {
    void *parser = expression->parser = mupCreate(muBASETYPE_FLOAT);
    if (!parser)
        return error_failed(error, "out of memory");
    mupClearFun(parser);
    mupClearConst(parser);
    for (int i = 0; i < COUNT_OF(constants); i++)
        mupDefineConst(parser, constants[i].name, constants[i].value);
    if (find_variable(variables, "e") < 0)
        mupDefineConst(parser, "e", M_E);
    mupDefinePostfixOprt(parser, NOTATION_RADIANS, radians, true);
    const bool expands = !variables->compares_in_turn;
    PlainText plain = {0};
    const bool ok =
        notation_spell(expression->node->text, expression->is_equation && expands, &plain, error) &&
        scan(expression, &plain, variables, error) && parse(expression, &plain, error) &&
        (!expands || expand(expression, buffer_text(&plain.text), error));
    notation_release(&plain);
    return ok;
}

void expression_release(Expression *expression) {
    if (expression->parser)
        mupRelease(expression->parser);
    free(expression->uses);
    *expression = (Expression){0};
}

double expression_value(const Expression *expression) {
    return mupEval(expression->parser);
}

void expression_explain(const Expression *expression, const Variables *variables, int except,
                        Error *error) {
    enum { SHOWN_MAX = 6 };
    int shown = 0;
    for (size_t i = 0; i < expression->use_count && shown < SHOWN_MAX; i++) {
        const int use = expression->uses[i];
        if (use != except)
            error_append(error, "%s%s = %.10g", shown++ ? ", " : ", where ", variables->names[use],
                         variables->values[use]);
    }
}
