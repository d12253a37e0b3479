#include "ifs/stage.h"

#include "ifs/bounds.h"
#include "ifs/chaos.h"
#include "ifs/rewrite.h"

// Maps that do not contract have no box, but a chaos game may still show where they lead.
Stage stage_of(const System *system) {
    Box box;
    Disc spread;
    bool bounded;
    Error ignored;
    Stage stage = {{0, 0}, 0};
    if (system_contraction(system) < 1 - 1e-6 && bounds_box(system, 1e-3, &box, &ignored) &&
        box.xmin <= box.xmax)
        stage = (Stage){box_center(box), hypot(box.xmax - box.xmin, box.ymax - box.ymin)};
    else if (chaos_probe(system, &bounded, &spread, &ignored) && bounded)
        stage = (Stage){spread.center, 2 * spread.radius};
    stage.size = stage.size > 0 ? stage.size : 1;
    return stage;
}

Stage stage_as_drawn(const System *system) {
    Rewrite rewrite = {0};
    System drawn = {0};
    Disc spread;
    bool bounded;
    Error ignored;
    const bool rewritten = rewrite_culprit(system) >= 0 &&
                           chaos_probe(system, &bounded, &spread, &ignored) && bounded &&
                           rewrite_make(&rewrite, &system, 1, &ignored) &&
                           rewrite_apply(&rewrite, system, &drawn, &ignored);
    const Stage stage = stage_of(rewritten ? &drawn : system);
    system_release(&drawn);
    rewrite_release(&rewrite);
    return stage;
}

void stage_move(System *system, Stage own, Stage stage) {
    const double k = stage.size / own.size;
    const Point shift = {stage.center.x - k * own.center.x, stage.center.y - k * own.center.y};
    for (int i = 0; i < system->map_count; i++) {
        Affine *m = &system->maps[i].affine;
        m->e = k * m->e + shift.x - (m->a * shift.x + m->b * shift.y);
        m->f = k * m->f + shift.y - (m->c * shift.x + m->d * shift.y);
    }
}
