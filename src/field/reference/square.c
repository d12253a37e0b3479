#include "field/reference/square.h"

static double disc_pixels(const FieldRequest *request) {
    return 2 * request->fractal->disc.radius / affine_stretch(request->window.to_scene);
}

int square_side(const FieldRequest *request, int most) {
    const double across = ceil(sqrt(request->fractal->geometry.system.group_count));
    int side = 16;
    while ((2 * side <= 1.4 * disc_pixels(request) || side < 256) && 2 * side * across <= most)
        side *= 2;
    return side;
}

double square_passes(const Fractal *fractal) {
    return fmax(0, ceil(fractal->ceiling - 1));
}

bool square_check(const FieldRequest *request, const char *method, int most, double passes,
                  double work_max, Error *error) {
    const System *system = &request->fractal->geometry.system;
    const int side = square_side(request, most);
    if (request->fractal->field == FIELD_INDEX)
        return error_input(error,
                           "--method %s keeps no addresses, so it cannot draw an index "
                           "field; use --method auto or tree",
                           method);
    if (disc_pixels(request) > 32.0 * side)
        return error_input(error,
                           "--method %s covers the whole disc, and one of its texels would span "
                           "%.3g pixels of this view; use --method auto or a smaller escape.radius",
                           method, disc_pixels(request) / side);
    double members = 0;
    for (int i = 0; i < system->group_count; i++)
        members += system->groups[i].count;
    return passes * members * side * side <= work_max ||
           error_input(error,
                       "--method %s would not finish: it needs %.0f passes over %d texels a side. "
                       "Use --method auto, a larger escape.precision or a smaller --size",
                       method, passes, side);
}
