// Writing JSON.
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "base/buffer.h"

// Appends `text` as a JSON string, valid whatever its bytes; NULL gives null.
void json_string(Buffer *buffer, const char *text);

// Appends a number that reads back exactly; one that is not finite gives null.
void json_number(Buffer *buffer, double value);

#endif
