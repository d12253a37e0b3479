// A depth-first search through all pieces, which passes over any that can only repeat what is
// drawn already. Under overlap that is nearly all of them.
#ifndef FIELD_DISTANCE_DEPTH_SEARCH_H
#define FIELD_DISTANCE_DEPTH_SEARCH_H

#include "field/distance/plot.h"

// Zoomed into overlap, countless pieces cover each pixel, and not all can be drawn. This draws
// those that add something inside the window, or as many as a few seconds allow.
bool plot_by_depth_search(Plot *plot, Piece whole, Error *error);

#endif
