// A small built-in typeface, so that labels need no font to be installed.
#ifndef SWEEP_FONT_H
#define SWEEP_FONT_H

#include "base/image.h"

// The room that a character takes, in dots.
enum { FONT_WIDTH = 6, FONT_HEIGHT = 11 };

// Draws UTF-8 text, up to its first line break, into PIXELS_RGBA8 with dots `scale` pixels wide.
// What is beyond ASCII shows as a box. Text longer than `columns` loses its middle.
void font_draw(const Image *image, int x, int y, int scale, int columns, const char *text);

// The characters before the first line break.
int font_length(const char *text);

#endif
