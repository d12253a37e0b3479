#include "density/recursion/recursion.h"

#include "base/memory.h"
#include "density/recursion/symmetries.h"

static LongAffine long_affine(Affine m, Point anchor) {
    return (LongAffine){m.a,
                        m.b,
                        m.c,
                        m.d,
                        m.e - (long double)m.a * anchor.x - (long double)m.b * anchor.y,
                        m.f - (long double)m.c * anchor.x - (long double)m.d * anchor.y};
}

static void release_clouds(Recursion *recursion) {
    for (int g = 0; g < recursion->cloud_count; g++)
        for (int level = 0; level <= LEVEL_MAX; level++)
            cloud_release(&recursion->measures.clouds[g].levels[level]);
    free(recursion->measures.clouds);
    recursion->measures.clouds = NULL;
    recursion->cloud_count = 0;
}

static double points_at_top(const Measures *measures, int group) {
    return (double)measures->clouds[group].levels[measures->top].count * LANES;
}

static double all_points_at_top(const Measures *measures) {
    double sum = 0;
    for (int g = 0; g < measures->graph.group_count; g++)
        sum += points_at_top(measures, g);
    return sum;
}

static bool seed_level(Recursion *recursion, int group, int level, Error *error) {
    GroupClouds *clouds = &recursion->measures.clouds[group];
    const GroupSurvey *survey = &recursion->survey.groups[group];
    Histogram *grid = &recursion->grid;
    int width, height;
    const Affine to_grid = cloud_grid(clouds, level, &width, &height);
    if (!histogram_reset(grid, width, height, error))
        return false;
    const int count =
        recursion->measures.graph.groups[group].count ? recursion->survey.point_count : 0;
    for (int i = 0; i < count; i++) {
        const Point p = affine_apply(to_grid, survey->points[i]);
        const int x = (int)fmin(fmax(p.x, 0), width - 1), y = (int)fmin(fmax(p.y, 0), height - 1);
        grid->cells[y * width + x] +=
            (Floats){(float)(p.x - x - 0.5), (float)(p.y - y - 0.5), (float)survey->color_mean, 1};
    }
    return cloud_gather(clouds, level, grid, survey, error);
}

static bool draw_level(Recursion *recursion, int group, int level, double effort, Error *error) {
    Measures *measures = &recursion->measures;
    GroupClouds *clouds = &measures->clouds[group];
    CutParams params = {.footprint = CLOUD_FOOTPRINT,
                        .mass = 1,
                        .budget = effort * (POINTS_LEAST / sqrt(measures->graph.group_count) +
                                            CLOUD_POINTS * points_at_top(measures, group))};
    params.to_grid =
        long_affine(cloud_grid(clouds, level, &params.width, &params.height), (Point){0, 0});
    return histogram_reset(&recursion->grid, params.width, params.height, error) &&
           cut_make(&recursion->cut, measures, &measures->graph.groups[group], &params, error) &&
           splat_cut(&recursion->splatter, &recursion->cut, measures, NULL, &recursion->grid,
                     error) &&
           cloud_gather(clouds, level, &recursion->grid, &recursion->survey.groups[group], error);
}

static bool add_level(Recursion *recursion, double effort, Error *error) {
    Measures *measures = &recursion->measures;
    for (int g = 0; g < measures->graph.group_count; g++)
        if (!draw_level(recursion, g, measures->top + 1, effort, error))
            return false;
    measures->top++;
    return true;
}

static bool start_clouds(Recursion *recursion, Error *error) {
    Measures *measures = &recursion->measures;
    const int count = measures->graph.group_count;
    if (count > recursion->cloud_count) {
        release_clouds(recursion);
        if (!(measures->clouds = memory_alloc((size_t)count, sizeof(GroupClouds), error)))
            return false;
        recursion->cloud_count = count;
    }
    measures->top = LEVEL_SURVEYED;
    for (int g = 0; g < count; g++) {
        GroupClouds *clouds = &measures->clouds[g];
        const Box box = recursion->survey.groups[g].box;
        clouds->center = box_center(box);
        clouds->side = box_longer_side(box);
        clouds->half = (Point){(box.xmax - box.xmin) / clouds->side / 2,
                               (box.ymax - box.ymin) / clouds->side / 2};
        for (int level = 0; level <= LEVEL_SURVEYED; level++)
            if (!seed_level(recursion, g, level, error))
                return false;
    }
    return true;
}

// Words that are never lengthened to any purpose make a graph with no branches.
static bool has_branches(const MeasureGraph *graph) {
    for (int g = 0; g < graph->group_count; g++)
        if (graph->groups[g].count > 0)
            return true;
    return false;
}

bool recursion_load(Recursion *recursion, const Flame *flame, bool *converges, Error *error) {
    Measures *measures = &recursion->measures;
    graph_release(&measures->graph);
    survey_release(&recursion->survey);
    if (!graph_make(&measures->graph, flame, error) || !symmetries_fold(&measures->graph, error) ||
        !survey_make(&recursion->survey, &measures->graph, error))
        return false;
    *converges = recursion->survey.converges && has_branches(&measures->graph);
    if (!*converges)
        return true;
    bool ok = start_clouds(recursion, error);
    while (ok && measures->top < LEVEL_USUAL &&
           (measures->top < LEVEL_SURVEYED + 2 || all_points_at_top(measures) < USUAL_POINTS))
        ok = add_level(recursion, 1, error);
    // The survey's noise has shrunk away in the finer levels, which now remake the first.
    for (int g = 0; g < measures->graph.group_count; g++)
        for (int level = 0; ok && level <= LEVEL_SURVEYED; level++)
            ok = draw_level(recursion, g, level, 0.1, error);
    return ok;
}

static CutParams params_of(const Window *window, double mass, double footprint, double budget) {
    return (CutParams){long_affine(affine_invert(window->to_scene), window->anchor),
                       window->width,
                       window->height,
                       footprint,
                       mass,
                       budget};
}

// The typical density is the geometric mean of that at each point of the measure.
bool recursion_find_reference(Recursion *recursion, Window picture, double *reference,
                              Error *error) {
    const double k = sqrt((double)picture.width * picture.height * 16 / 9) / METER_WIDTH;
    const Window meter = {picture.anchor,
                          affine_compose(picture.to_scene, (Affine){k, 0, 0, k, -k, -k}),
                          (int)ceil(picture.width / k) + 2, (int)ceil(picture.height / k) + 2};
    const CutParams params =
        params_of(&meter, 1, 1, POINTS_LEAST + NORMAL_POINTS * meter.width * meter.height);
    Cut *cut = &recursion->cut;
    Histogram *grid = &recursion->grid;
    if (!cut_make(cut, &recursion->measures, &recursion->measures.graph.shown, &params, error))
        return false;
    double unit = 0, mass = 0, sum = 0;
    for (size_t i = 0; i < cut->count; i++)
        unit += cut->words[i].is_split ? 0 : cut->words[i].mass * cut->words[i].in_view;
    for (size_t i = 0; i < cut->count; i++)
        cut->words[i].mass /= unit;
    if (!histogram_reset(grid, meter.width, meter.height, error) ||
        !splat_cut(&recursion->splatter, cut, &recursion->measures, NULL, grid, error))
        return false;
    for (int i = 0; i < grid->width * grid->height; i++) {
        const float own = grid->cells[i][HISTOGRAM_MASS];
        mass += own;
        sum += own > 0 ? own * logf(own) : 0;
    }
    if (mass > 0)
        *reference =
            REFERENCE_FACTOR * unit * exp(sum / mass) / fabs(affine_determinant(meter.to_scene));
    return true;
}

static bool cut_window(Recursion *recursion, const Window *window, const RecursionParams *params,
                       Error *error) {
    static const double points[] = {[QUALITY_DRAFT] = DRAFT_POINTS,
                                    [QUALITY_NORMAL] = NORMAL_POINTS,
                                    [QUALITY_BEST] = BEST_POINTS};
    Measures *measures = &recursion->measures;
    const double each = params->is_exact ? EXACT_POINTS : points[params->quality];
    const CutParams wanted =
        params_of(window, params->mass, params->is_exact ? EXACT_FOOTPRINT : PICTURE_FOOTPRINT,
                  each * fmax((double)window->width * window->height, CELLS_LEAST));
    const double effort = sqrt(each / NORMAL_POINTS);
    // A finer cloud merges what overlaps, once for all the words that draw it.
    for (;;) {
        if (!cut_make(&recursion->cut, measures, &measures->graph.shown, &wanted, error))
            return false;
        const double next_cost = effort * CLOUD_POINTS * all_points_at_top(measures);
        if (recursion->cut.is_sharp || measures->top == LEVEL_MAX ||
            all_points_at_top(measures) > CLOUD_POINTS_MAX || next_cost > wanted.budget / 4)
            return true;
        if (!add_level(recursion, effort, error))
            return false;
    }
}

bool recursion_draw(Recursion *recursion, const DensityRequest *request,
                    const RecursionParams *params, Histogram *histogram, Error *error) {
    return cut_window(recursion, &request->window, params, error) &&
           splat_cut(&recursion->splatter, &recursion->cut, &recursion->measures, request->palette,
                     histogram, error);
}

// The boxes of words are no guide where maps stretch, as a few points then stray very far.
static double share_seen(const Recursion *recursion, const Window *window) {
    const Branches *shown = &recursion->measures.graph.shown;
    const Affine to_cells = affine_invert(window->to_scene);
    const int count = recursion->survey.point_count;
    double seen = 0, total = 0;
    for (const MeasureBranch *branch = shown->items; branch < shown->items + shown->count;
         branch++) {
        total += branch->chance;
        for (int i = 0; i < count; i++) {
            const Point p =
                affine_apply(branch->map, recursion->survey.groups[branch->before].points[i]);
            const Point cell =
                affine_apply(to_cells, (Point){p.x - window->anchor.x, p.y - window->anchor.y});
            if (cell.x >= 0 && cell.x < window->width && cell.y >= 0 && cell.y < window->height)
                seen += branch->chance / count;
        }
    }
    return total > 0 ? seen / total : 0;
}

bool recursion_forecast(Recursion *recursion, Window picture, RecursionForecast *forecast,
                        Error *error) {
    const double k = fmax(sqrt((double)picture.width * picture.height / FORECAST_CELLS), 1);
    const Window window = {picture.anchor,
                           affine_compose(picture.to_scene, (Affine){k, 0, 0, k, 0, 0}),
                           (int)ceil(picture.width / k), (int)ceil(picture.height / k)};
    if (!cut_window(recursion, &window, &(RecursionParams){1, .quality = QUALITY_NORMAL}, error))
        return false;
    const Cut *cut = &recursion->cut;
    double total = 0, blur = 0, spread = 0;
    for (const DensityWord *word = cut->words; word < cut->words + cut->count; word++) {
        if (word->is_split)
            continue;
        const MassCloud *cloud = &recursion->measures.clouds[word->group].levels[word->level];
        const double mass = word->mass * word->in_view;
        total += mass;
        blur += mass * fmax(word->log_size - word->level / 2.0, 0);
        spread += mass * fabs(word->color.scale) * cloud->color_spread;
    }
    forecast->seen = share_seen(recursion, &window);
    forecast->is_blurred = blur > BLUR_MOST * total || spread > COLOR_SPREAD_MOST * total;
    return true;
}

void recursion_release(Recursion *recursion) {
    release_clouds(recursion);
    graph_release(&recursion->measures.graph);
    survey_release(&recursion->survey);
    cut_release(&recursion->cut);
    splatter_release(&recursion->splatter);
    histogram_release(&recursion->grid);
}
