#include "ifs/morph/placement.h"

#include "ifs/bounds.h"
#include "ifs/chaos.h"
#include "ifs/morph/tuning.h"
#include "ifs/rewrite/rewrite.h"

// Maps that do not contract have no box, but a chaos game may still show where they lead.
Placement placement_of(const System *system) {
    Box box;
    Disc spread;
    bool bounded;
    Error ignored;
    Placement placement = {{0, 0}, 0};
    if (system_contraction(system) < 1 - 1e-6 &&
        bounds_box(system, PLACEMENT_TOLERANCE, &box, &ignored) && box.xmin <= box.xmax)
        placement = (Placement){box_center(box), hypot(box.xmax - box.xmin, box.ymax - box.ymin)};
    else if (chaos_probe(system, &bounded, &spread, &ignored) && bounded)
        placement = (Placement){spread.center, 2 * spread.radius};
    placement.size = placement.size > 0 ? placement.size : 1;
    return placement;
}

Placement placement_as_drawn(const System *system) {
    System drawn = {0};
    Disc spread;
    bool bounded;
    Error ignored;
    const bool rewritten = rewrite_worst_map(system) >= 0 &&
                           chaos_probe(system, &bounded, &spread, &ignored) && bounded &&
                           rewrite_system(system, &drawn, &ignored);
    const Placement placement = placement_of(rewritten ? &drawn : system);
    system_release(&drawn);
    return placement;
}

Affine placement_map(Placement own, Placement placement) {
    const double k = placement.size / own.size;
    return (Affine){
        k, 0, 0, k, placement.center.x - k * own.center.x, placement.center.y - k * own.center.y};
}

void placement_move(System *system, Placement own, Placement placement) {
    const Affine move = placement_map(own, placement);
    const double k = move.a;
    const Point shift = {move.e, move.f};
    for (int i = 0; i < system->map_count; i++) {
        Affine *m = &system->maps[i].affine;
        m->e = k * m->e + shift.x - (m->a * shift.x + m->b * shift.y);
        m->f = k * m->f + shift.y - (m->c * shift.x + m->d * shift.y);
    }
}
