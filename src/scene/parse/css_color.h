// Colours as CSS writes them: #hex, names, rgb() and hsl().
#ifndef SCENE_PARSE_CSS_COLOR_H
#define SCENE_PARSE_CSS_COLOR_H

#include <stdbool.h>

#include "base/color.h"

// Whether all of `text` is one.
bool css_color_parse(const char *text, Color *color);

// Whether it starts as rgb( or one of its kin does.
bool css_color_is_function(const char *text);

// The colours' names, in any order and letter case; NULL past the last.
const char *css_color_name(int index);

#endif
