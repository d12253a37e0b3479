#include "base/text/quote.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/utf8.h"

void json_string(Buffer *buffer, const char *text) {
    if (!text) {
        buffer_printf(buffer, "null");
        return;
    }
    utf8_append(buffer, '"');
    while (*text) {
        const uint32_t code = utf8_next(&text);
        if (code == '"' || code == '\\')
            buffer_printf(buffer, "\\%c", (int)code);
        else if (code == '\n')
            buffer_printf(buffer, "\\n");
        else if (utf8_is_control(code))
            buffer_printf(buffer, "\\u%04x", (unsigned)code);
        else
            utf8_append(buffer, code);
    }
    utf8_append(buffer, '"');
}

void json_member(Buffer *buffer, const char *key, const char *text) {
    buffer_printf(buffer, ", \"%s\": ", key);
    json_string(buffer, text);
}

void json_number(Buffer *buffer, double value) {
    char digits[32] = "null";
    for (int precision = 15; isfinite(value) && precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    buffer_printf(buffer, "%s", digits);
}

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
