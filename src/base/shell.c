#include "base/shell.h"

#include <string.h>

void shell_append_word(Buffer *command, const char *prefix, const char *word) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+=.,/:%@";
    if (*word && word[strspn(word, plain)] == '\0') {
        buffer_printf(command, " %s%s", prefix, word);
        return;
    }
    buffer_printf(command, " '%s", prefix);
    for (; *word; word++)
        buffer_append(command, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    buffer_printf(command, "'");
}
