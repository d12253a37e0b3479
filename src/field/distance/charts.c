#include "field/distance/charts.h"

#include <string.h>

#include "base/memory.h"

// Texels around a box, and the width at which a row of charts ends.
enum { PADDING = 3, SHELF_WIDTH = 1024 };
enum { SIDE_STEP = 512 };

bool charts_reset(Charts *charts, const Clouds *clouds, Error *error) {
    const size_t count = (size_t)clouds->system->group_count;
    if (!memory_reserve(&charts->of, &charts->chart_capacity, count, sizeof(Chart), error))
        return false;
    for (size_t g = 0; g < count; g++)
        charts->of[g] = (Chart){.level = -1};
    return true;
}

double charts_arrange(Charts *charts, Clouds *clouds, int texture_size) {
    double cost = 0;
    int left = 0, top = 0;
    charts->width = charts->height = 0;
    for (int g = 0; g < clouds->system->group_count; g++) {
        Chart *chart = &charts->of[g];
        if (chart->level < 0)
            continue;
        const Box box = clouds->of[g].box;
        const double cell = clouds_cell(clouds, chart->level);
        chart->columns = (int)ceil((box.xmax - box.xmin) / cell) + 2 * PADDING;
        chart->rows = (int)ceil((box.ymax - box.ymin) / cell) + 2 * PADDING;
        if (left + chart->columns > fmin(SHELF_WIDTH, texture_size)) {
            left = 0;
            top = charts->height;
        }
        chart->left = left;
        chart->top = top;
        left += chart->columns;
        charts->width = (int)fmax(charts->width, left);
        charts->height = (int)fmax(charts->height, top + chart->rows);
        clouds_want(clouds, g, chart->level);
        cost += (double)TEXEL_COST * chart->columns * chart->rows +
                POINT_COST * clouds_forecast(clouds, g, chart->level);
    }
    return charts->width > texture_size || charts->height > texture_size ? INFINITY : cost;
}

static bool fill_chart(Charts *charts, const Clouds *clouds, int group, Error *error) {
    const Chart *chart = &charts->of[group];
    const Cloud *cloud = &clouds->of[group];
    NearestGrid *grid = &charts->grid;
    if (!nearest_grid_reset(grid, chart->columns, chart->rows, error))
        return false;
    const double scale = 1 / clouds_cell(clouds, chart->level);
    const float x = 0.5F * (float)chart->columns, y = 0.5F * (float)chart->rows;
    nearest_grid_add(grid, (Affine){scale, 0, 0, scale, x, y}, cloud->points,
                     cloud->counts[chart->level]);
    nearest_grid_propagate(grid);
    for (int row = 0; row < chart->rows; row++) {
        const CloudPoint *from = &grid->nearest[(size_t)(row + 1) * (size_t)grid->columns + 1];
        CloudPoint *to = &charts->texels[(size_t)(chart->top + row) * (size_t)charts->width];
        for (int i = 0; i < chart->columns; i++)
            to[chart->left + i] = (CloudPoint){from[i].x - x, from[i].y - y};
    }
    return true;
}

bool charts_fill(Charts *charts, const Clouds *clouds, Error *error) {
    const size_t count = (size_t)charts->width * (size_t)charts->height;
    if (count == 0)
        return true;
    if (!memory_reserve(&charts->texels, &charts->texel_capacity, count, sizeof(CloudPoint), error))
        return false;
    memset(charts->texels, 0, count * sizeof(CloudPoint));
    for (int g = 0; g < clouds->system->group_count; g++)
        if (charts->of[g].level >= 0 && !fill_chart(charts, clouds, g, error))
            return false;
    return true;
}

// The texture's sides are whole steps, so that it seldom has to grow during a film.
bool charts_send(Charts *charts, Gpu *gpu, Error *error) {
    const double most = gpu_device(gpu)->texture_size;
    const int width = (int)fmin(SIDE_STEP * ceil((double)charts->width / SIDE_STEP), most);
    const int height = (int)fmin(SIDE_STEP * ceil((double)charts->height / SIDE_STEP), most);
    if (!target_reserve(gpu, &charts->target, GL_RG32F, width, height, error))
        return false;
    target_upload_part(&charts->target, 0, 0, charts->width, charts->height, GL_RG, GL_FLOAT,
                       charts->texels);
    return true;
}

void charts_release(Charts *charts) {
    free(charts->of);
    free(charts->texels);
    nearest_grid_release(&charts->grid);
    target_release(&charts->target);
    *charts = (Charts){0};
}
