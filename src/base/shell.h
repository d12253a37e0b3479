// Commands for the user to paste into a shell.
#ifndef BASE_SHELL_H
#define BASE_SHELL_H

#include "base/buffer.h"

// Appends a space and one word, quoted if it needs to be. `prefix` must need no quoting.
void shell_append_word(Buffer *command, const char *prefix, const char *word);

#endif
