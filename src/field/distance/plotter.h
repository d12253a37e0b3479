// Chooses which pieces of an attractor to plot, and plots them.
#ifndef FIELD_DISTANCE_PLOTTER_H
#define FIELD_DISTANCE_PLOTTER_H

#include "field/distance/plot.h"

// Says whether plot_attractor() would cost less than `cost`. Both need clouds_probe() first.
bool plot_is_cheaper(Plot *plot, const Pieces *whole, double cost, bool *cheaper, Error *error);
bool plot_attractor(Plot *plot, const Pieces *whole, Error *error);

#endif
