#include "ifs/dimension.h"

#include "base/memory.h"

// Allows for files that round their coefficients to a few digits.
static bool is_similarity(Affine m) {
    const Axes axes = affine_axes(m);
    return axes.major < 1 && axes.major - fabs(axes.minor) <= 1e-4 * axes.major;
}

static void mark_reached(const System *system, int group, bool *reached) {
    if (reached[group])
        return;
    reached[group] = true;
    for (int i = 0; i < system->groups[group].count; i++)
        mark_reached(system, system->maps[system->groups[group].members[i]].after, reached);
}

// Whether M, the matrix of summed ratio^power from group to group, has a spectral radius below 1:
// just when elimination on I - M meets only positive pivots.
static bool shrinks(const System *system, const bool *reached, double power, double *matrix) {
    const int n = system->group_count;
    for (int g = 0; g < n; g++) {
        for (int h = 0; h < n; h++)
            matrix[g * n + h] = g == h;
        for (int i = 0; reached[g] && i < system->groups[g].count; i++) {
            const Map *map = &system->maps[system->groups[g].members[i]];
            matrix[g * n + map->after] -= pow(fabs(affine_determinant(map->affine)), power / 2);
        }
    }
    for (int k = 0; k < n; k++) {
        if (matrix[k * n + k] <= 0)
            return false;
        for (int g = k + 1; g < n; g++) {
            const double factor = matrix[g * n + k] / matrix[k * n + k];
            for (int h = k + 1; factor != 0 && h < n; h++)
                matrix[g * n + h] -= factor * matrix[k * n + h];
        }
    }
    return true;
}

static double solve(const System *system, const bool *reached, double *matrix) {
    double low = 0, high = 2;
    while (!shrinks(system, reached, high, matrix))
        high *= 2;
    while (high - low > 1e-13 * fmax(high, 1)) {
        const double middle = (low + high) / 2;
        *(shrinks(system, reached, middle, matrix) ? &high : &low) = middle;
    }
    return round(high * 1e12) / 1e12;
}

bool dimension_similarity(const System *system, double *dimension, Error *error) {
    *dimension = NAN;
    if (system->map_count == 0)
        return true;
    for (int i = 0; i < system->map_count; i++)
        if (!is_similarity(system->maps[i].affine))
            return true;
    const size_t n = (size_t)system->group_count;
    bool *reached = memory_alloc(n, sizeof *reached, error);
    double *matrix = memory_alloc(n * n, sizeof *matrix, error);
    const bool ok = reached && matrix;
    if (ok) {
        mark_reached(system, system->shown, reached);
        *dimension = solve(system, reached, matrix);
    }
    free(reached);
    free(matrix);
    return ok;
}
