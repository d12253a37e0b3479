#include "sweep/sheet.h"

#include <math.h>
#include <string.h>

#include "sweep/font.h"

// Pictures shrink to keep a large sheet within what viewers open with ease.
enum { PICTURE_SIDE_MAX = 320, PICTURES_AREA_MAX = 24000000 };
enum { LABEL_WIDTH_MIN = 16 * FONT_WIDTH, MARGIN = 6, RUN_MAX = 12 };
enum { PAPER = 24, CHECK_DARK = 60, CHECK_LIGHT = 84, CHECK_SIDE = 8 };

static const double SHEET_ASPECT = 1.3; // the shape aimed at, where no axis gives the rows

static uint8_t *pixel(const Image *image, int x, int y) {
    return image->planes[0] + (size_t)y * (size_t)image->strides[0] + 4 * (size_t)x;
}

static PixelSize scaled(PixelSize size, double ratio) {
    ratio = fmin(ratio, 1);
    return (PixelSize){(int)fmax(1, round(size.width * ratio)),
                       (int)fmax(1, round(size.height * ratio))};
}

static int choose_columns(const SheetParams *params, PixelSize cell) {
    const bool one_row = params->run == params->count;
    if (params->run > 1 && params->run <= (one_row ? 4 : RUN_MAX) &&
        params->count / params->run <= 4 * RUN_MAX)
        return params->run;
    const double squarish = ceil(sqrt(SHEET_ASPECT * params->count * cell.height / cell.width));
    const int rows = (int)ceil(params->count / squarish);
    return (params->count + rows - 1) / rows;
}

bool sheet_init(ContactSheet *sheet, const SheetParams *params, Error *error) {
    const PixelSize full = params->picture;
    const double area = (double)full.width * full.height * params->count;
    sheet->picture = scaled(full, fmin(PICTURE_SIDE_MAX / fmax(full.width, full.height),
                                       sqrt(PICTURES_AREA_MAX / area)));
    const int width =
        sheet->picture.width < LABEL_WIDTH_MIN ? LABEL_WIDTH_MIN : sheet->picture.width;
    sheet->scale = 2 * FONT_WIDTH * params->label_length <= width ? 2 : 1;
    sheet->cell = (PixelSize){width + MARGIN, sheet->picture.height + 2 * MARGIN +
                                                  params->label_lines * FONT_HEIGHT * sheet->scale};
    sheet->columns = choose_columns(params, sheet->cell);
    const int rows = (params->count + sheet->columns - 1) / sheet->columns;
    if (!image_init(&sheet->image, PIXELS_RGBA8, sheet->columns * sheet->cell.width + MARGIN,
                    rows * sheet->cell.height + MARGIN, error))
        return false;
    for (int y = 0; y < sheet->image.height; y++)
        for (int x = 0; x < sheet->image.width; x++)
            memcpy(pixel(&sheet->image, x, y), (uint8_t[]){PAPER, PAPER, PAPER, 255}, 4);
    return true;
}

PixelSize sheet_fit(const ContactSheet *sheet, PixelSize picture) {
    return scaled(picture, fmin((double)sheet->picture.width / picture.width,
                                (double)sheet->picture.height / picture.height));
}

static int cell_x(const ContactSheet *sheet, int index) {
    return MARGIN + index % sheet->columns * sheet->cell.width;
}

static int cell_y(const ContactSheet *sheet, int index) {
    return MARGIN + index / sheet->columns * sheet->cell.height;
}

// The mean of the pixels under one of `size`'s, in nearly linear light, over a chequered ground.
static void shrink_pixel(const Image *picture, PixelSize size, int x, int y, uint8_t *out) {
    const int left = x * picture->width / size.width, right = (x + 1) * picture->width / size.width;
    const int top = y * picture->height / size.height;
    const int bottom = (y + 1) * picture->height / size.height;
    const double ground = (x / CHECK_SIDE + y / CHECK_SIDE) % 2 ? CHECK_LIGHT : CHECK_DARK;
    double sums[3] = {0};
    for (int row = top; row < bottom; row++) {
        for (int column = left; column < right; column++) {
            const uint8_t *in = pixel(picture, column, row);
            const double alpha = in[3] / 255.0;
            for (int i = 0; i < 3; i++)
                sums[i] += alpha * in[i] * in[i] + (1 - alpha) * ground * ground;
        }
    }
    for (int i = 0; i < 3; i++)
        out[i] = (uint8_t)lround(sqrt(sums[i] / ((right - left) * (bottom - top))));
}

void sheet_shrink_picture(const ContactSheet *sheet, const Image *picture, Buffer *pixels) {
    const PixelSize size = sheet_fit(sheet, (PixelSize){picture->width, picture->height});
    for (int y = 0; y < sheet->picture.height; y++) {
        for (int x = 0; x < sheet->picture.width; x++) {
            uint8_t out[] = {PAPER, PAPER, PAPER, 255};
            if (x < size.width && y < size.height)
                shrink_pixel(picture, size, x, y, out);
            buffer_append(pixels, (const char *)out, sizeof out);
        }
    }
}

void sheet_paste_picture(const ContactSheet *sheet, int index, const Buffer *pixels) {
    const int left = cell_x(sheet, index), top = cell_y(sheet, index);
    const size_t row = 4 * (size_t)sheet->picture.width;
    for (int y = 0; y < sheet->picture.height; y++)
        memcpy(pixel(&sheet->image, left, top + y), pixels->data + row * (size_t)y, row);
}

void sheet_draw_failure(const ContactSheet *sheet, int index) {
    static const char text[] = "not rendered";
    const int left = cell_x(sheet, index), top = cell_y(sheet, index);
    const PixelSize size = {sheet->cell.width - MARGIN, sheet->picture.height};
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            memcpy(pixel(&sheet->image, left + x, top + y), (uint8_t[]){72, 28, 28}, 3);
    if (size.height >= FONT_HEIGHT)
        font_draw(&sheet->image, left + (size.width - FONT_WIDTH * font_length(text)) / 2,
                  top + (size.height - FONT_HEIGHT) / 2, 1, font_length(text), text);
}

void sheet_draw_label(const ContactSheet *sheet, int index, const char *label) {
    const int columns = (sheet->cell.width - MARGIN) / (FONT_WIDTH * sheet->scale);
    const int height = FONT_HEIGHT * sheet->scale, top = cell_y(sheet, index);
    for (int y = sheet->picture.height + MARGIN / 2; *label && y + height < sheet->cell.height;
         y += height) {
        font_draw(&sheet->image, cell_x(sheet, index), top + y, sheet->scale, columns, label);
        label += strcspn(label, "\n");
        label += *label == '\n';
    }
}
