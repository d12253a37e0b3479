#include "scene/system/align.h"

#include "scene/system/system_eval.h"

// Where flames usually lie.
static const Placement FLAME_PLACEMENT = {{0, 0}, 1};

// Placements that differ by less than this share of their size are the same.
#define ALIGNED 1e-2

// A system is out of a view whose shorter side its diagonal exceeds so many times.
#define ROOM_MOST 1.5

// Whether it is one affine system, with no camera of its own.
static bool is_movable(const SystemDef *part) {
    return part->kind <= DEF_FILE && part->is_affine &&
           !(part->flame && part->flame->entry->flame->genome.camera.scale > 0);
}

// Of no size if it has a fault, which is reported when its frame is checked.
static Placement placement_now(const SystemDef *part, const double *values) {
    GeometrySpec spec = {0};
    Error ignored;
    const Placement placement = system_evaluate(part, values, false, &spec, &ignored)
                                    ? placement_as_drawn(&spec.geometry.system)
                                    : (Placement){0};
    geometry_release(&spec.geometry);
    return placement;
}

static void move_part(SystemDef *part, Placement own, Placement placement) {
    if (own.size > 0) {
        part->own = own;
        part->placed = placement;
    }
}

// Entries are moved as they are read. Any other system is, only where the tour asks for that.
static void align_to_first(SystemDef *tour, const double *values) {
    Placement first = {0};
    for (SystemDef *part = tour->parts; part < tour->parts + tour->part_count; part++) {
        if (part->kind > DEF_FILE || !part->traits.is_linear)
            continue;
        const Placement own = placement_now(part, values);
        if (first.size == 0)
            first = own;
        else if (point_distance(own.center, first.center) + fabs(own.size - first.size) >
                 ALIGNED * first.size)
            move_part(part, own, first);
    }
}

static bool holds(Placement outer, Placement inner, double room) {
    return 2 * point_distance(outer.center, inner.center) + inner.size <= room * outer.size;
}

static void align_to_stage(SystemDef *part, const double *values, const FlameStage *stage,
                           bool is_asked) {
    if (part->kind == DEF_FILE && !part->flame) {
        const bool is_seen = stage->is_guess || holds(stage->view, FLAME_PLACEMENT, M_SQRT2);
        placement_move(&part->graph, placement_as_drawn(&part->graph),
                       is_seen ? FLAME_PLACEMENT : stage->view);
    } else if (is_asked || !stage->is_guess) {
        const Placement own = placement_now(part, values);
        if (is_asked || !holds(stage->view, own, ROOM_MOST))
            move_part(part, own, stage->view);
    }
}

void align_parts(SystemDef *def, const double *values, const FlameStage *stage) {
    const bool is_wanted = def->parts && node_number(def->node, "align", NULL) != 0;
    const bool is_asked = is_wanted && node_is_given(def->node, "align");
    for (SystemDef *part = def->parts; part && part < def->parts + def->part_count; part++) {
        align_parts(part, values, stage);
        const bool is_entry = part->kind == DEF_FILE && !part->flame;
        if (stage && is_wanted && is_movable(part) && (is_entry || def->kind == DEF_TOUR))
            align_to_stage(part, values, stage, is_asked);
    }
    if (!stage && is_asked)
        align_to_first(def, values);
}
