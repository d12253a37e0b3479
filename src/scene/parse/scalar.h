// The kinds of single value in a scene.
#ifndef SCENE_PARSE_SCALAR_H
#define SCENE_PARSE_SCALAR_H

#include "scene/parse/keys.h"

// Each says whether all of `text` is of its kind, and reports nothing.
bool scalar_number(const char *text, double *number);
bool scalar_ratio(const char *text, double *numerator, double *denominator);
bool scalar_size(const char *text, double *width, double *height);
bool scalar_flag(const char *text, bool *flag);
bool scalar_duration(const char *text, double *seconds); // 90, 90s, 1m30s, 1:30 or 500ms
bool scalar_frames(const char *text, double *frames);    // 120f
bool scalar_degrees(const char *text, double *degrees);  // a number, with or without its sign

// The names that scalar_size() takes; NULL past the last.
const char *scalar_size_name(int index);

// The length of the name that starts `text`, which may be 0.
size_t scalar_name_length(const char *text);

// Refuses a number for this node unless it is finite and the node's rule allows it.
bool scalar_check_number(const Node *node, double number, Error *error);

#endif
