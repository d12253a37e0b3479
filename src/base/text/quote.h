// Writing values for other programs to read: as JSON, and as words for a shell.
#ifndef BASE_TEXT_QUOTE_H
#define BASE_TEXT_QUOTE_H

#include "base/buffer.h"

// Appends `text` as a JSON string, valid whatever its bytes; NULL gives null.
void json_string(Buffer *buffer, const char *text);

// Appends a comma, and an object's member with that as its value. `key` must need no escapes.
void json_member(Buffer *buffer, const char *key, const char *text);

// Appends a number that reads back exactly; one that is not finite gives null.
void json_number(Buffer *buffer, double value);

// Appends a space and one word, quoted if it needs to be. `prefix` must need no quoting.
void shell_append_word(Buffer *command, const char *prefix, const char *word);

#endif
