// A depth-first search through all pieces, which passes over any that can only repeat what is
// drawn already. Under overlap that is nearly all of them.
#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "field/distance/drawing.h"

// In pixels. Every point has a pixel's centre within REACH. A piece must bring the attractor
// nearer to such a pixel by GAIN.
#define REACH 0.71
#define GAIN 0.5F

// Work is counted in dots drawn, or in what takes as long.
#define WORK_BASE 6e7
#define PIXEL_WORK 250.0
enum { PIECE_WORK = 20, ROW_WORK = 3 };

// Along the side of a piece that is drawn: by the search, and by a dive.
enum { LEAF_CELLS = 32, DIVE_CELLS = 96 };

enum { BLOCK = 16 };

typedef struct {
    Piece piece;
    int column, row; // a pixel that the piece it came from could improve
    double order;
} Lead;

typedef struct {
    Drawing *drawing;
    Lead *stack;
    size_t count, capacity;
    uint64_t *solid; // a bit for each pixel of the grid that is known to need nothing
    int row_words;
    double work;
} Sifter;

// The points p for which |x p.x + y p.y - middle| <= half, with (x, y) of length 1.
typedef struct {
    double x, y, middle, half;
} Band;

// A piece lies within all of these, in the coordinates of the grid's columns and rows.
typedef struct {
    Band bands[4];
} Outline;

static Outline outline_of(const Piece *piece, const Cloud *cloud) {
    const Affine m = piece->to_pixels;
    const Point center = affine_apply(m, cloud->center);
    const double w = (cloud->box.xmax - cloud->box.xmin) / 2;
    const double h = (cloud->box.ymax - cloud->box.ymin) / 2;
    const Point normals[] = {{0, 1}, {1, 0}, {-m.c, m.a}, {-m.d, m.b}};
    Outline outline;
    for (int k = 0; k < 4; k++) {
        const double length = point_distance(normals[k], (Point){0, 0}) + 1e-300;
        const double x = normals[k].x / length, y = normals[k].y / length;
        outline.bands[k] = (Band){x, y, x * (center.x + 0.5) + y * (center.y + 0.5),
                                  fabs(x * m.a + y * m.c) * w + fabs(x * m.b + y * m.d) * h};
    }
    return outline;
}

static bool could_improve(Sifter *sifter, const Outline *outline, int column, int row) {
    const Grid *grid = sifter->drawing->grid;
    const float square = grid->squares[(size_t)row * (size_t)grid->columns + (size_t)column];
    sifter->work++;
    if (square <= GAIN * GAIN) {
        sifter->solid[row * sifter->row_words + column / 64] |= UINT64_C(1) << column % 64;
        return false;
    }
    double gap = 0;
    for (int k = 0; k < 4; k++) {
        const Band *band = &outline->bands[k];
        const double outside = fabs(band->x * column + band->y * row - band->middle) - band->half;
        gap = outside > gap ? outside : gap;
    }
    return gap <= REACH && square > (gap + GAIN) * (gap + GAIN);
}

static bool search_row(Sifter *sifter, const Outline *outline, int row, Lead *lead) {
    double low = 1, high = sifter->drawing->window.xmax;
    for (int k = 1; k < 4; k++) {
        const Band *band = &outline->bands[k];
        const double inverse = 1 / (fabs(band->x) > 1e-30 ? band->x : 1e-30);
        const double middle = (band->middle - band->y * row) * inverse;
        const double half = (band->half + REACH) * fabs(inverse);
        low = middle - half > low ? middle - half : low;
        high = middle + half < high ? middle + half : high;
    }
    sifter->work += ROW_WORK;
    for (int column = low <= high ? (int)ceil(low) : INT32_MAX; column <= high;) {
        const uint64_t open = ~sifter->solid[row * sifter->row_words + column / 64] >> column % 64;
        if (open & 1 && could_improve(sifter, outline, column, row)) {
            lead->column = column;
            lead->row = row;
            return true;
        }
        column += open >> 1 ? 1 + __builtin_ctzll(open >> 1) : 64 - column % 64;
    }
    return false;
}

// Looks for a pixel that the piece could improve, starting from the one that its parent could.
static bool is_needed(Sifter *sifter, Lead *lead) {
    const Outline outline =
        outline_of(&lead->piece, &sifter->drawing->clouds.of[lead->piece.group]);
    if (could_improve(sifter, &outline, lead->column, lead->row))
        return true;
    const Band rows = outline.bands[0];
    const double top = fmax(ceil(rows.middle - rows.half - REACH), 1);
    const double bottom = fmin(rows.middle + rows.half + REACH, sifter->drawing->window.ymax);
    if (top > bottom)
        return false;
    const int first = (int)top, count = (int)bottom - first + 1;
    const int start = lead->row >= first && lead->row < first + count ? lead->row - first : 0;
    for (int i = start; i < start + count; i++)
        if (search_row(sifter, &outline, first + (i < count ? i : i - count), lead))
            return true;
    return false;
}

// Sorts the lead into the stack's part from `first` on, with the one nearest its pixel on top.
static bool push_lead(Sifter *sifter, size_t first, Lead lead, Error *error) {
    const Cloud *cloud = &sifter->drawing->clouds.of[lead.piece.group];
    sifter->work += PIECE_WORK;
    if (isnan(cloud->seed.x) ||
        piece_gap(sifter->drawing->window, lead.piece.to_pixels, cloud->box) > REACH)
        return true;
    if (!memory_reserve(&sifter->stack, &sifter->capacity, sifter->count + 1, sizeof lead, error))
        return false;
    lead.order = point_distance(affine_apply(lead.piece.to_pixels, cloud->center),
                                (Point){lead.column - 0.5, lead.row - 0.5});
    size_t place = sifter->count++;
    for (; place > first && sifter->stack[place - 1].order < lead.order; place--)
        sifter->stack[place] = sifter->stack[place - 1];
    sifter->stack[place] = lead;
    return true;
}

// Draws the piece if it needs no more than `cells` along a side, or else stacks its parts.
static bool follow_lead(Sifter *sifter, Lead lead, int cells, Error *error) {
    Drawing *drawing = sifter->drawing;
    const System *system = drawing->clouds.system;
    const Cloud *cloud = &drawing->clouds.of[lead.piece.group];
    lead.piece.cell = PIECE_NEAR_CELL / affine_stretch(lead.piece.to_pixels);
    if (cloud->size <= cells * lead.piece.cell) {
        const int level = drawing_level(drawing, &lead.piece);
        clouds_want(&drawing->clouds, lead.piece.group, level);
        if (level > cloud->level && !clouds_grow(&drawing->clouds, error))
            return false;
        drawing_add(drawing, &lead.piece);
        sifter->work += (double)cloud->counts[level];
        return true;
    }
    const Group *group = &system->groups[lead.piece.group];
    const size_t first = sifter->count;
    for (int i = 0; i < group->count; i++) {
        const Piece part = piece_within(&lead.piece, &system->maps[group->members[i]]);
        if (!push_lead(sifter, first, (Lead){part, lead.column, lead.row, 0}, error))
            return false;
    }
    return true;
}

// Takes the most promising path towards a pixel, and never turns back.
static bool dive(Sifter *sifter, Lead lead, double budget, Error *error) {
    const Box pixel = {lead.column - 1, lead.column, lead.row - 1, lead.row};
    while (sifter->work < budget) {
        if (!follow_lead(sifter, lead, DIVE_CELLS, error))
            return false;
        if (sifter->count == 0)
            break;
        lead = sifter->stack[sifter->count - 1];
        sifter->count = 0;
        const Cloud *cloud = &sifter->drawing->clouds.of[lead.piece.group];
        if (piece_gap(pixel, lead.piece.to_pixels, cloud->box) > 0)
            break;
    }
    return true;
}

// Under heavy overlap a dive fills any hole, where the full search could be lost at some edge.
// Each block of pixels is given up at its first failure.
static bool fill_holes(Sifter *sifter, Piece whole, double budget, Error *error) {
    const Drawing *drawing = sifter->drawing;
    const int width = (int)drawing->window.xmax, height = (int)drawing->window.ymax;
    for (int top = 0; top < height; top += BLOCK) {
        for (int left = 0; left < width; left += BLOCK) {
            for (int i = 0; i < BLOCK * BLOCK; i++) {
                const int x = left + i % BLOCK, y = top + i / BLOCK;
                const Box pixel = {x, x + 1, y, y + 1};
                if (x >= width || y >= height || grid_is_solid(drawing->grid, pixel))
                    continue;
                if (!dive(sifter, (Lead){whole, x + 1, y + 1, 0}, budget, error))
                    return false;
                if (!grid_is_solid(drawing->grid, pixel))
                    break;
            }
        }
    }
    return true;
}

// Only maps whose images have more area than the whole can make a solid.
static bool may_be_solid(const System *system) {
    for (int g = 0; g < system->group_count; g++) {
        double area = 0;
        for (int i = 0; i < system->groups[g].count; i++)
            area += fabs(affine_determinant(system->maps[system->groups[g].members[i]].affine));
        if (area > 1.2)
            return true;
    }
    return false;
}

bool sift_draw(Drawing *drawing, Piece whole, Error *error) {
    const Grid *grid = drawing->grid;
    const double budget = WORK_BASE + PIXEL_WORK * grid->columns * grid->rows;
    Sifter sifter = {.drawing = drawing, .row_words = grid->columns / 64 + 1};
    sifter.solid =
        memory_alloc((size_t)sifter.row_words * (size_t)grid->rows, sizeof(uint64_t), error);
    bool ok =
        sifter.solid &&
        (!may_be_solid(drawing->clouds.system) || fill_holes(&sifter, whole, budget, error)) &&
        push_lead(&sifter, 0, (Lead){whole, 1, 1, 0}, error);
    while (ok && sifter.count > 0 && sifter.work < budget) {
        Lead lead = sifter.stack[--sifter.count];
        ok = cancel_check(error) &&
             (!is_needed(&sifter, &lead) || follow_lead(&sifter, lead, LEAF_CELLS, error));
    }
    drawing->inside_done = sifter.work < budget;
    free(sifter.stack);
    free(sifter.solid);
    return ok;
}
