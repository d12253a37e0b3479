// JWildfire writes and reads its files without an XML library, so not all of them are XML.
#include <ctype.h>
#include <string.h>

#include "import/flame/flame.h"

static bool is_jwildfire(Scan text) {
    static const char mark[] = "version=\"JWildfire";
    return memmem(text.at, (size_t)(text.end - text.at), mark, strlen(mark)) != NULL;
}

// Each character is replaced by one, so that the columns in messages hold.
static void append_name(Scan name, Buffer *xml) {
    for (const char *at = name.at; at < name.end; at++) {
        const unsigned char c = (unsigned char)*at;
        const bool is_first = at == name.at;
        const bool is_allowed =
            c >= 0x80 || isalpha(c) || strchr("_:", c) || (!is_first && (isdigit(c) || c == '-'));
        const char replacement = is_first ? '_' : FLAME_NAME_FILLER;
        buffer_append(xml, is_allowed ? at : &replacement, 1);
    }
}

static bool starts_entity(const char *at) {
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t i = 0; i < sizeof entities / sizeof *entities; i++)
        if (strncmp(at, entities[i], strlen(entities[i])) == 0)
            return true;
    return at[1] == '#' && at[2 + strspn(at + 2, SCAN_DIGITS "xabcdefABCDEF")] == ';';
}

static void append_text(Scan text, Buffer *xml) {
    buffer_append(xml, text.at, (size_t)(text.end - text.at));
}

static void append_value(Scan value, Buffer *xml) {
    for (const char *at = value.at; at < value.end; at++) {
        if (*at == '<' || (*at == '&' && !starts_entity(at)))
            buffer_printf(xml, *at == '<' ? "&lt;" : "&amp;");
        else
            buffer_append(xml, at, 1);
    }
}

// Passes and appends ` NAME="VALUE"`, if that comes next. Only in JWildfire's own files is a space
// in a name, or a bare & or < in a value, taken to be meant.
static bool repair_attribute(Scan *text, bool is_lenient, Buffer *xml) {
    Scan rest = *text;
    const Scan before = scan_until(&rest, "=<>\"'"), name = scan_trimmed(before);
    Scan word = name;
    scan_until(&word, is_lenient ? "\n" : SCAN_SPACE);
    if (scan_done(&name) || !scan_done(&word) || !scan_accept(&rest, "="))
        return false;
    scan_skip(&rest, SCAN_SPACE);
    const char *quote = scan_accept(&rest, "\"") ? "\"" : scan_accept(&rest, "'") ? "'" : NULL;
    if (!quote)
        return false;
    const Scan value = scan_until(&rest, quote);
    if (!scan_accept(&rest, quote))
        return false;
    append_text(scan_take(text, name.at), xml);
    append_name(scan_take(text, name.end), xml);
    append_text(scan_take(text, value.at), xml);
    (is_lenient ? append_value : append_text)(scan_take(text, value.end), xml);
    append_text(scan_take(text, rest.at), xml);
    return true;
}

void flame_repair_xml(Scan text, Buffer *xml) {
    const bool is_lenient = is_jwildfire(text);
    while (!scan_done(&text)) {
        append_text(scan_until(&text, "<"), xml);
        const Scan opening = scan_until(&text, SCAN_SPACE ">");
        append_text(opening, xml);
        bool in_tag = opening.end - opening.at > 1 && isalpha((unsigned char)opening.at[1]);
        while (in_tag)
            in_tag = repair_attribute(&text, is_lenient, xml);
    }
}
