// The inside of a Format, for the files of this folder.
#ifndef VIDEO_RECIPE_H
#define VIDEO_RECIPE_H

#include "video/coding.h"
#include "video/container.h"

struct Format {
    FormatParams params;
    const Container *container;
    FormatKind kind;
    PixelFormat pixels;
    int bits;
    Coding coding; // unless the container writes pictures itself
    Buffer settings;
};

#endif
