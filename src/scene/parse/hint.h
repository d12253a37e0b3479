// Offering the known name that is nearest to a wrong one.
#ifndef SCENE_PARSE_HINT_H
#define SCENE_PARSE_HINT_H

#include "base/error.h"

// Start from {.wrong = name}.
typedef struct {
    const char *wrong, *nearest;
    int distance;
} Hint;

void hint_consider(Hint *hint, const char *known);

// Whether the wrong name looks like a slip for the nearest.
bool hint_is_close(const Hint *hint);

// Adds the nearest name, if any was considered, to the message. Yields false.
bool hint_append(const Hint *hint, Error *error);

// Whether it starts with a typographer's quotation mark, which YAML takes for a letter.
bool hint_has_curly_quote(const char *text);
extern const char CURLY_QUOTE_ADVICE[];

#endif
