#include "density/recursion/survey.h"

#include "base/memory.h"
#include "base/random.h"

enum { POINTS_IN_ALL = 1024, POINTS_LEAST = 64 }; // powers of two
enum { ROUNDS_MAX = 1500, OUTLINE_ROUNDS = 40, COLOR_ROUNDS = 200 };

// The game goes on until its words shrink by the first factor, and must reach the second.
#define SHRINK_WANTED 1e-6
#define SHRINK_NEEDED 0.1

// As shares of a box's longer side: its margin, and that of one that the outline outgrows by the
// third factor. Maps that stretch have no outline.
#define MARGIN 0.03
#define WIDE_MARGIN 0.5
#define OUTGROWN 6

// Each word becomes a branch, by its chance, after some word of that branch's group.
static void lengthen(const MeasureGraph *graph, int count, const Affine *words, Affine *longer,
                     uint64_t *random) {
    for (int g = 0; g < graph->group_count; g++) {
        const Branches *group = &graph->groups[g];
        const uint32_t stride = random_bits(random) | 1, offset = random_bits(random);
        const double phase = random_share(random);
        const MeasureBranch *branch = group->items;
        double reached = group->count ? branch->chance : 0;
        for (int i = 0; i < count; i++) {
            while (group->count && reached * count <= i + phase &&
                   branch + 1 < group->items + group->count)
                reached += (++branch)->chance;
            const int other = (int)(((uint32_t)i * stride + offset) & (uint32_t)(count - 1));
            longer[g * count + i] =
                group->count ? affine_compose(branch->map, words[branch->before * count + other])
                             : (Affine){0};
        }
    }
}

// The share of the words that have not shrunk by a factor.
static double share_above(const Affine *words, int count, double factor) {
    int above = 0;
    for (const Affine *m = words; m < words + count; m++)
        above += !(fabs(m->a) + fabs(m->b) + fabs(m->c) + fabs(m->d) < factor);
    return (double)above / count;
}

static bool sample(MeasureSurvey *survey, const MeasureGraph *graph, Error *error) {
    const int total = survey->point_count * graph->group_count;
    Affine *both = memory_alloc(2 * (size_t)total, sizeof *both, error), *words = both;
    if (!both)
        return false;
    for (int i = 0; i < total; i++)
        words[i] = AFFINE_IDENTITY;
    uint64_t random = 0;
    for (int round = 0; round < ROUNDS_MAX && share_above(words, total, SHRINK_WANTED) > 0.05;
         round++) {
        Affine *longer = words == both ? both + total : both;
        lengthen(graph, survey->point_count, words, longer, &random);
        words = longer;
    }
    survey->converges = share_above(words, total, SHRINK_NEEDED) < 0.25;
    for (int i = 0; i < total; i++) {
        survey->points[i] = (Point){words[i].e, words[i].f};
        survey->converges &= fabs(words[i].e) + fabs(words[i].f) < 1e100;
    }
    free(both);
    return true;
}

static void reach_out(Point *outline, const Point *directions, Point p) {
    for (int k = 0; k < SURVEY_DIRECTIONS; k++)
        if ((p.x - outline[k].x) * directions[k].x + (p.y - outline[k].y) * directions[k].y > 0)
            outline[k] = p;
}

static Box box_of(const Point *points, int count) {
    Box box = BOX_EMPTY;
    for (int i = 0; i < count; i++)
        box = box_join(box, (Box){points[i].x, points[i].x, points[i].y, points[i].y});
    return box;
}

// The game seldom gets to the tips, which a zoom must still find.
static void trace_outlines(const MeasureSurvey *survey, const MeasureGraph *graph) {
    Point directions[SURVEY_DIRECTIONS];
    for (int k = 0; k < SURVEY_DIRECTIONS; k++)
        directions[k] =
            affine_apply(affine_rotation(2 * M_PI * k / SURVEY_DIRECTIONS), (Point){1, 0});
    for (int g = 0; g < graph->group_count; g++) {
        GroupSurvey *own = &survey->groups[g];
        for (int k = 0; k < SURVEY_DIRECTIONS; k++)
            own->outline[k] = own->points[0];
        for (int i = 0; i < survey->point_count; i++)
            reach_out(own->outline, directions, own->points[i]);
        for (const MeasureBranch *branch = graph->groups[g].items;
             branch && branch < graph->groups[g].items + graph->groups[g].count; branch++)
            if (branch->before == g && affine_stretch(branch->map) < 1 - 1e-6)
                reach_out(own->outline, directions, affine_fixed_point(branch->map));
    }
    bool grows = true;
    for (int round = 0; grows && round < OUTLINE_ROUNDS; round++) {
        grows = false;
        for (int g = 0; g < graph->group_count; g++) {
            Point *outline = survey->groups[g].outline;
            const Box old = box_of(outline, SURVEY_DIRECTIONS);
            for (size_t i = 0; i < graph->groups[g].count; i++) {
                const MeasureBranch *branch = &graph->groups[g].items[i];
                for (int k = 0; k < SURVEY_DIRECTIONS; k++)
                    reach_out(outline, directions,
                              affine_apply(branch->map, survey->groups[branch->before].outline[k]));
            }
            const Box box = box_of(outline, SURVEY_DIRECTIONS);
            grows |= old.xmin - box.xmin + box.xmax - old.xmax + old.ymin - box.ymin + box.ymax -
                         old.ymax >
                     1e-3 * box_longer_side(old);
        }
    }
}

// Even a single point gets a box that doubles can divide.
static Box choose_box(const MeasureSurvey *survey, const GroupSurvey *own) {
    const Box seen = box_of(own->points, survey->point_count);
    const Box traced = box_of(own->outline, SURVEY_DIRECTIONS);
    const bool is_outgrown = !(box_longer_side(traced) <= OUTGROWN * box_longer_side(seen));
    const Box box = is_outgrown ? seen : traced;
    const double margin = fmax((is_outgrown ? WIDE_MARGIN : MARGIN) * box_longer_side(box),
                               1e-9 * (fabs(box.xmin) + fabs(box.ymin)) + 1e-60);
    return (Box){box.xmin - margin, box.xmax + margin, box.ymin - margin, box.ymax + margin};
}

// Colours start anywhere in the palette, and stay so if no map moves them.
static void find_colors(const MeasureSurvey *survey, const MeasureGraph *graph) {
    for (int g = 0; g < graph->group_count; g++) {
        survey->groups[g].color_mean = 0.5;
        survey->groups[g].color_variance = 1.0 / 12;
    }
    double change = 1;
    for (int round = 0; change > 1e-6 && round < COLOR_ROUNDS; round++) {
        change = 0;
        for (int g = 0; g < graph->group_count; g++) {
            double mean = 0, square = 0;
            for (size_t i = 0; i < graph->groups[g].count; i++) {
                const MeasureBranch *branch = &graph->groups[g].items[i];
                const GroupSurvey *before = &survey->groups[branch->before];
                const double scale = branch->color.scale;
                const double moved = scale * before->color_mean + branch->color.shift;
                mean += branch->chance * moved;
                square += branch->chance * (moved * moved + scale * scale * before->color_variance);
            }
            GroupSurvey *own = &survey->groups[g];
            const double variance = fmin(fmax(square - mean * mean, 0), 1);
            mean = fmin(fmax(mean, -1), 2);
            change += fabs(mean - own->color_mean) + fabs(variance - own->color_variance);
            own->color_mean = mean;
            own->color_variance = variance;
        }
    }
}

bool survey_make(MeasureSurvey *survey, const MeasureGraph *graph, Error *error) {
    const size_t groups = (size_t)graph->group_count;
    survey->point_count = POINTS_IN_ALL;
    while (survey->point_count > POINTS_LEAST &&
           survey->point_count * graph->group_count > 2 * POINTS_IN_ALL)
        survey->point_count /= 2;
    survey->groups = memory_alloc(groups, sizeof(GroupSurvey), error);
    survey->points = memory_alloc(groups * (size_t)survey->point_count, sizeof(Point), error);
    if (!survey->groups || !survey->points || !sample(survey, graph, error))
        return false;
    if (!survey->converges)
        return true;
    for (size_t g = 0; g < groups; g++)
        survey->groups[g].points = survey->points + g * (size_t)survey->point_count;
    trace_outlines(survey, graph);
    for (size_t g = 0; g < groups; g++)
        survey->groups[g].box = choose_box(survey, &survey->groups[g]);
    find_colors(survey, graph);
    return true;
}

void survey_release(MeasureSurvey *survey) {
    free(survey->groups);
    free(survey->points);
    *survey = (MeasureSurvey){0};
}
