#include "field/inverse.h"

#include "base/memory.h"

bool inverse_update(Inverse *inverse, const Fractal *fractal, Error *error) {
    const System *system = &fractal->geometry.system;
    if (!memory_reserve(&inverse->maps, &inverse->capacity, (size_t)system->map_count,
                        sizeof *inverse->maps, error))
        return false;
    inverse->fractal = fractal;
    inverse->groups = system->groups;
    inverse->core = inverse->pace = inverse->most_steps = 0;
    inverse->roundness = inverse->flatness = 1;
    const Disc disc = fractal->disc;
    for (int i = 0; i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        const Point moved = affine_apply(map->affine, disc.center);
        Affine forward = map->affine;
        forward.e = (moved.x - disc.center.x) / disc.radius;
        forward.f = (moved.y - disc.center.y) / disc.radius;
        const double stretch = affine_stretch(forward);
        inverse->maps[i] =
            (InverseMap){affine_invert(forward), 1 / sqrt(fabs(affine_determinant(forward))),
                         map->steps, map->after, map->label};
        inverse->core = fmax(inverse->core, hypot(forward.e, forward.f) / (1 - stretch));
        inverse->pace = fmax(inverse->pace, map->steps / -log(stretch));
        const double thinnest = 1 / affine_stretch(inverse->maps[i].back);
        inverse->roundness = fmin(inverse->roundness, log(stretch) / log(thinnest));
        inverse->flatness = fmin(inverse->flatness, thinnest / stretch);
        inverse->most_steps = fmax(inverse->most_steps, map->steps);
    }
    return true;
}

void inverse_release(Inverse *inverse) {
    free(inverse->maps);
    *inverse = (Inverse){0};
}

Affine inverse_locate(const Fractal *fractal, const Window *window) {
    const Disc disc = fractal->disc;
    const Affine shrink = {.a = 1 / disc.radius,
                           .d = 1 / disc.radius,
                           .e = (window->anchor.x - disc.center.x) / disc.radius,
                           .f = (window->anchor.y - disc.center.y) / disc.radius};
    return affine_compose(shrink, window->to_scene);
}

float inverse_addresses(const Fractal *fractal) {
    return fractal->field == FIELD_INDEX ? (float)pow(fractal->label_count, fractal->address_length)
                                         : 0;
}
