#include "scene/function.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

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

static double mix(double from, double to, double amount) {
    return from + (to - from) * amount;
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
static const Function functions[] = {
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
    {"clamp", .of_three = clamp}, {"mix", .of_three = mix}, {"lerp", .of_three = mix},
    {"smoothstep", .of_three = smoothstep},
    {"min", .of_many = least}, {"max", .of_many = greatest},
};
// clang-format on

const Function *function_find(const char *name) {
    for (int i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, name) == 0)
            return &functions[i];
    return NULL;
}

void function_offer_all(Hint *hint) {
    for (int i = 0; i < COUNT_OF(functions); i++)
        hint_consider(hint, functions[i].name);
}
