// A field, coloured and lit as seen flat on. A landscape is drawn from a field too, and shares
// these.
#ifndef LAYER_FIELD_FIELD_LAYER_H
#define LAYER_FIELD_FIELD_LAYER_H

#include "layer/layer.h"

// The `check` and `cost` of its LayerClass.
bool field_layer_check(const LayerParams *params, const LayerState *state, Error *error);
double field_layer_cost(const LayerState *state);

// The texels of a tile and its margin, rounded up to multiples of `unit`.
Window field_layer_window(const LayerParams *params, const TileLayout *layout,
                          const TileRequest *request, int unit);

#endif
