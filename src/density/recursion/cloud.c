#include "density/recursion/cloud.h"

#include "base/memory.h"

// Cells around the box, into which points at its edge are shared.
enum { BORDER = 1 };

// A float could not tell where so little lies.
#define MASS_LEAST 1e-30F

Affine cloud_grid(const GroupClouds *clouds, int level, int *width, int *height) {
    const double across = cloud_cells_across(level), scale = across / clouds->side;
    *width = (int)ceil(2 * clouds->half.x * across) + 2 * BORDER;
    *height = (int)ceil(2 * clouds->half.y * across) + 2 * BORDER;
    return (Affine){scale,
                    0,
                    0,
                    scale,
                    *width / 2.0 - scale * clouds->center.x,
                    *height / 2.0 - scale * clouds->center.y};
}

typedef struct {
    MassCloud *cloud;
    const Histogram *grid;
    float cell;                              // its side
    double mass, mass_square, color, square; // sums over the points
} Gatherer;

static void add_block(Gatherer *gatherer, int left, int top) {
    MassCloud *cloud = gatherer->cloud;
    const Histogram *grid = gatherer->grid;
    const float cell = gatherer->cell;
    const float x0 = 0.5F - (float)grid->width / 2, y0 = 0.5F - (float)grid->height / 2;
    CloudPoints *first = cloud->points + cloud->count;
    int count = 0;
    for (int y = top; y < top + BLOCK_SIDE && y < grid->height; y++) {
        for (int x = left; x < left + BLOCK_SIDE && x < grid->width; x++) {
            const Floats sums = grid->cells[y * grid->width + x];
            const float mass = sums[HISTOGRAM_MASS];
            if (!(mass > MASS_LEAST))
                continue;
            const Floats means = sums / mass;
            CloudPoints *four = &first[count / LANES];
            const int lane = count++ % LANES;
            if (lane == 0)
                *four = (CloudPoints){0};
            four->x[lane] = (x0 + (float)x + means[MOMENT_X]) * cell;
            four->y[lane] = (y0 + (float)y + means[MOMENT_Y]) * cell;
            four->mass[lane] = mass;
            four->color[lane] = means[MOMENT_COLOR];
            gatherer->mass += mass;
            gatherer->mass_square += (double)mass * mass;
            gatherer->color += sums[MOMENT_COLOR];
            gatherer->square += sums[MOMENT_COLOR] * means[MOMENT_COLOR];
        }
    }
    if (count == 0)
        return;
    const float middle = (BLOCK_SIDE - 1) / 2.0F;
    const Slice points = {(int)cloud->count, (count + LANES - 1) / LANES};
    cloud->blocks[cloud->block_count++] =
        (CloudBlock){(x0 + (float)left + middle) * cell, (y0 + (float)top + middle) * cell, points};
    cloud->count += (size_t)points.count;
}

bool cloud_gather(GroupClouds *clouds, int level, const Histogram *grid, const GroupSurvey *survey,
                  Error *error) {
    MassCloud *cloud = &clouds->levels[level];
    Gatherer gatherer = {cloud, grid, .cell = (float)(1 / cloud_cells_across(level))};
    cloud->count = cloud->block_count = 0;
    for (int top = 0; top < grid->height; top += BLOCK_SIDE) {
        for (int left = 0; left < grid->width; left += BLOCK_SIDE) {
            if (!memory_reserve(&cloud->points, &cloud->capacity,
                                cloud->count + BLOCK_SIDE * BLOCK_SIDE / LANES, sizeof(CloudPoints),
                                error) ||
                !memory_reserve(&cloud->blocks, &cloud->block_capacity, cloud->block_count + 1,
                                sizeof(CloudBlock), error))
                return false;
            add_block(&gatherer, left, top);
        }
    }
    // What fell outside the box would otherwise be lost again at each level.
    const double total = fmax(gatherer.mass, MASS_LEAST), mean = gatherer.color / total;
    for (size_t i = 0; i < cloud->count; i++)
        cloud->points[i].mass *= (float)(1 / total);
    // Its rows hold fewer where it is a star of thin rays, and not a blob.
    const double rows = fmax(grid->width, grid->height),
                 weighty = total * total / fmax(gatherer.mass_square, 1e-60);
    cloud->abreast = (float)fmin(fmax(2 * weighty / rows, 1), sqrt(weighty) + 1);
    cloud->color_spread =
        sqrt(fmax(survey->color_variance - (gatherer.square / total - mean * mean), 0));
    return true;
}

void cloud_release(MassCloud *cloud) {
    free(cloud->points);
    free(cloud->blocks);
}
