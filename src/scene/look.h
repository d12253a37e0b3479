// How a field is to be coloured and lit at one instant. Its pointers are borrowed.
#ifndef SCENE_LOOK_H
#define SCENE_LOOK_H

#include "import/gradient.h"

// One of the three is set.
typedef struct {
    const char *stock;        // a stock palette's name
    const Color *colors;      // a list, to be blended in a perceptual space
    const Gradient *gradient; // from a file
    int color_count;
    Location location;
} PaletteChoice;

// Angles are in degrees.
typedef struct {
    bool enabled;
    double height;                         // of the highest ground, as a share of the view's width
    double light_azimuth, light_elevation; // azimuth runs anticlockwise from the picture's right
    double ambient, shine;                 // 0 to 1
    bool has_camera;                       // a landscape in perspective; otherwise flat on
    double camera_azimuth, camera_elevation, camera_fov;
    double camera_distance; // from the view's centre, in view widths
} Relief;

typedef struct {
    PaletteChoice palette;
    double offset, cycles; // a place in the palette is offset + cycles * (the field, from 0 to 1)
    bool halo; // for a distance field: fade the palette into black, around its brightest colour
    bool antialias;
    bool has_attractor, has_background;
    Color attractor, background;           // a transparent background has alpha 0
    const char *shader_path, *shader_text; // or NULL
    Relief relief;
} Look;

#endif
