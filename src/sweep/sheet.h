// A contact sheet: small pictures in a grid, each with a label beneath.
#ifndef SWEEP_SHEET_H
#define SWEEP_SHEET_H

#include "base/buffer.h"
#include "base/image.h"

enum { SHEET_CELLS_MAX = 4096 };

typedef struct {
    int width, height;
} PixelSize;

typedef struct {
    int count;
    int run;                       // cells that belong in one row, if that gives a fair shape
    PixelSize picture;             // the full size of a typical one
    int label_lines, label_length; // the most that any label has
} SheetParams;

typedef struct {
    Image image; // PIXELS_RGBA8
    int columns;
    PixelSize picture, cell; // the room for a picture; and with its label and margin
    int scale;               // of the labels
} ContactSheet;

// Release it with image_release().
bool sheet_init(ContactSheet *sheet, const SheetParams *params, Error *error);

// The size at which a picture will be shown.
PixelSize sheet_fit(const ContactSheet *sheet, PixelSize picture);

// Shrinks a PIXELS_RGBA8 picture to the `pixels` of a cell, which another process may paste.
void sheet_shrink_picture(const ContactSheet *sheet, const Image *picture, Buffer *pixels);
void sheet_paste_picture(const ContactSheet *sheet, int index, const Buffer *pixels);

// Says that a cell has no picture.
void sheet_draw_failure(const ContactSheet *sheet, int index);

void sheet_draw_label(const ContactSheet *sheet, int index, const char *label);

#endif
