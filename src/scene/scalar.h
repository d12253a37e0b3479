// The kinds of single value in a scene.
#ifndef SCENE_SCALAR_H
#define SCENE_SCALAR_H

#include "import/gradient.h"
#include "scene/keys.h"

// Each says whether all of `text` is of its kind, and reports nothing.
bool scalar_number(const char *text, double *number);
bool scalar_ratio(const char *text, double *numerator, double *denominator);
bool scalar_size(const char *text, double *width, double *height);
bool scalar_flag(const char *text, bool *flag);
bool scalar_color(const char *text, Color *color);

// Whether it is fit to name a parameter.
bool scalar_is_name(const char *text);

// The length of the name that starts `text`, which may be 0.
size_t scalar_name_length(const char *text);

// Refuses a node's number unless it is finite and its rule allows it.
bool scalar_check_number(const Node *node, Error *error);

#endif
