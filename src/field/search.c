#include "field/search.h"

#include "base/cancel.h"
#include "base/memory.h"

// A path that is still inside the disc.
struct SearchPath {
    Point point;
    double square; // of the point's distance from the centre
    double time;
    float address, digit; // `digit` is how many addresses begin with its labels
    int group;
};

// Outside the core, each map moves a point away from the core by its own ratio at least. That
// bounds the time that is left, so a path that cannot be the longest need not be followed.
static bool may_beat(const EscapeSearch *search, const SearchPath *path, double best) {
    if (search->bound)
        return path->time >= best ||
               path->time + search->bound(search->context, path->group, path->point) > best;
    const Inverse *inverse = search->inverse;
    const double lead = best - path->time - inverse->most_steps;
    if (lead <= 0 || path->square <= inverse->core * inverse->core)
        return true;
    return inverse->pace * log((1 - inverse->core) / (sqrt(path->square) - inverse->core)) > lead;
}

// Whether a path can still change the result. Once one has reached the ceiling, only a lower
// address can. The search meets those first, except where several maps have one label or are out of
// order.
static bool matters(const EscapeSearch *search, const SearchPath *path, const Escape *best) {
    const double ceiling = search->inverse->fractal->ceiling;
    if (best->time < ceiling)
        return may_beat(search, path, best->time);
    return path->address < best->address && may_beat(search, path, ceiling);
}

static void offer(const EscapeSearch *search, Escape *best, double time, double address) {
    const double ceiling = search->inverse->fractal->ceiling;
    const bool ties = best->time >= ceiling && time >= ceiling;
    if (ties ? address < best->address : time > best->time)
        *best = (Escape){time, address};
}

// Pushes the paths that go on from `path`, and returns how many. On top is the likeliest; or, while
// the address is incomplete, the lowest label, which is to win among paths that reach the ceiling.
static size_t branch(const EscapeSearch *search, const SearchPath *path, SearchPath *top,
                     Escape *best) {
    const Inverse *inverse = search->inverse;
    const Group *group = &inverse->groups[path->group];
    const float digit = inverse_next_digit(inverse->fractal, path->digit);
    size_t count = 0;
    for (int i = group->count - 1; i >= 0; i--) {
        const InverseMap *map = &inverse->maps[group->members[i]];
        const Point point = affine_apply(map->back, path->point);
        const double square = point_square(point), time = path->time + map->steps;
        const float address = path->address + digit * (float)map->label;
        if (square >= 1) {
            if (time > best->time || time > inverse->fractal->ceiling)
                offer(search, best,
                      path->time + map->steps * inverse_residual(path->square, square), address);
            continue;
        }
        const double rest =
            search->shortcut ? search->shortcut(search->context, map->after, point) : NAN;
        offer(search, best, isnan(rest) ? time : time + rest, address);
        if (!isnan(rest))
            continue;
        const SearchPath next = {point, square, time, address, digit, map->after};
        if (count > 0 && digit == 0 && top[count - 1].square < square) {
            top[count] = top[count - 1];
            top[count - 1] = next;
        } else {
            top[count] = next;
        }
        count++;
    }
    return count;
}

bool search_escape(EscapeSearch *search, int group, Point point, Escape *escape, Error *error) {
    const Inverse *inverse = search->inverse;
    const Fractal *fractal = inverse->fractal;
    *escape = (Escape){0};
    SearchPath path = {point, point_square(point), .digit = inverse_addresses(fractal),
                       .group = group};
    size_t count = 0;
    for (unsigned visits = 1; path.square < 1; visits++) {
        if (matters(search, &path, escape)) {
            const int members = inverse->groups[path.group].count;
            if ((search->budget -= members) < 0)
                return error_input(error, "too many paths stay in the disc to follow them all; "
                                          "use --method auto, or a larger escape.precision");
            if (count + (size_t)members > search->capacity &&
                !memory_reserve(&search->stack, &search->capacity, count + (size_t)members,
                                sizeof path, error))
                return false;
            if (members > 0)
                count += branch(search, &path, search->stack + count, escape);
        }
        if (visits % 65536 == 0 && !cancel_check(error))
            return false;
        const bool is_settled = escape->time >= fractal->ceiling && escape->address == 0;
        if (count == 0 || is_settled)
            break;
        path = search->stack[--count];
    }
    escape->time = fmin(escape->time, fractal->ceiling);
    return true;
}

void search_release(EscapeSearch *search) {
    free(search->stack);
    search->stack = NULL;
    search->capacity = 0;
}

bool search_run(const void *model, Point start, Point step, int count, float *samples,
                Error *error) {
    EscapeSearch search = *(const EscapeSearch *)model;
    const Fractal *fractal = search.inverse->fractal;
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        const Point point = {start.x + i * step.x, start.y + i * step.y};
        Escape escape;
        ok = search_escape(&search, fractal->geometry.system.shown, point, &escape, error);
        if (fractal->field == FIELD_INDEX)
            *samples++ = (float)escape.address;
        *samples++ = (float)escape.time;
    }
    search_release(&search);
    return ok;
}
