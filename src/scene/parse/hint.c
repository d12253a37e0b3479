#include "scene/parse/hint.h"

#include <string.h>

#include "base/text/text.h"
#include "base/text/utf8.h"

void hint_consider(Hint *hint, const char *known) {
    const int distance = text_distance(hint->wrong, known);
    if (!hint->nearest || distance < hint->distance) {
        hint->nearest = known;
        hint->distance = distance;
    }
}

bool hint_is_close(const Hint *hint) {
    return hint->nearest && *hint->wrong && hint->distance <= (strlen(hint->wrong) > 4 ? 2 : 1);
}

bool hint_append(const Hint *hint, Error *error) {
    if (hint->nearest)
        error_append(error,
                     hint_is_close(hint) ? "; did you mean '%.64s'?" : "; the nearest is '%.64s'",
                     hint->nearest);
    return false;
}

const char CURLY_QUOTE_ADVICE[] = "curly quotes are not quotes in YAML: type ' or \" instead";

bool hint_has_curly_quote(const char *text) {
    const uint32_t first = *text ? utf8_next(&text) : 0;
    return (first >= 0x2018 && first <= 0x201F) || first == 0xAB || first == 0xB4;
}
