// A beam search for the pieces of each tile of the window.
#ifndef FIELD_DISTANCE_BEAM_SEARCH_H
#define FIELD_DISTANCE_BEAM_SEARCH_H

#include "field/distance/plot.h"

// Adds the most promising pieces for the window's edges, and for whatever else was left undone.
bool plot_by_beam_search(Plot *plot, const Pieces *whole, Error *error);

#endif
