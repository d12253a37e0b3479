#include "scene/expr/notation.h"

#include <ctype.h>
#include <libavutil/avstring.h>
#include <string.h>

#include "base/memory.h"

// No sign is spelt in more bytes than this, for each of its own.
enum { GROWTH_MAX = 2 };

// Nested chains double at each level, and muparser has a limit of its own.
enum { EXPANDED_MAX = 4900 };

// clang-format off
static const char *const SIGNS[][2] = {
    {"\u2010", "-"}, {"\u2011", "-"}, {"\u2012", "-"}, {"\u2013", "-"}, {"\u2014", "-"},
    {"\u2212", "-"}, {"\u00D7", "*"}, {"\u00B7", "*"}, {"\u22C5", "*"}, {"\u2217", "*"},
    {"\u00F7", "/"}, {"\u2264", "<="}, {"\u2265", ">="}, {"\u2260", "!="}, {"\u00B2", "^2"},
    {"\u00B3", "^3"}, {"\u03C0", "pi"}, {"\u03C4", "tau"}, {"\u00A0", " "}, {"\u2009", " "},
    {"\u221A(", "sqrt("}};
// clang-format on

static bool in_name(char letter) {
    return isalnum((unsigned char)letter) || letter == '_';
}

// Where the number that ends at `end` starts; `end` itself if none does.
static const char *number_before(const char *text, const char *end) {
    const char *start = end;
    while (start > text && (isdigit((unsigned char)start[-1]) || start[-1] == '.'))
        start--;
    return start > text && in_name(start[-1]) ? end : start;
}

// 2 pi needs no sign, but 1/2 pi could mean either.
static bool is_factor(const char *text, const char *end) {
    const char *start = number_before(text, end);
    if (start == end)
        return false;
    while (start > text && start[-1] == ' ')
        start--;
    return start == text || !strchr("/^", start[-1]);
}

// Whether the nearest open call that takes an angle takes it in radians.
static bool is_within_sine(const char *text, const char *end) {
    for (int depth = 0; end > text; end--) {
        depth += (end[-1] == ')') - (end[-1] == '(');
        if (depth >= 0)
            continue;
        depth = 0;
        const char *name = end - 1;
        while (name > text && in_name(name[-1]))
            name--;
        if (av_strstart(name, "radians(", NULL))
            return false;
        if (av_strstart(name, "sin(", NULL) || av_strstart(name, "cos(", NULL) ||
            av_strstart(name, "tan(", NULL))
            return true;
    }
    return false;
}

static size_t degree_sign_length(const char *typed, const char *at) {
    if (at > typed && (av_strstart(at, "\u00B0", NULL) || av_strstart(at, "\u00BA", NULL) ||
                       av_strstart(at, "\u02DA", NULL)))
        return 2;
    const char *word = at + strspn(at, " ");
    if (number_before(typed, at) == at || !av_strstart(word, "deg", &word))
        return 0;
    av_strstart(word, "rees", &word);
    return in_name(*word) || *word == '(' ? 0 : (size_t)(word - at);
}

// Appends what is typed at `at`, and returns how many bytes that was.
static size_t spell_one(const char *typed, const char *at, bool is_equation, Buffer *text) {
    const size_t degrees = degree_sign_length(typed, at);
    if (degrees > 0) {
        buffer_printf(text, "%s", is_within_sine(typed, at) ? NOTATION_RADIANS : " ");
        return degrees;
    }
    for (int i = 0; i < COUNT_OF(SIGNS); i++) {
        if (av_strstart(at, SIGNS[i][0], NULL)) {
            const bool multiplies = in_name(*SIGNS[i][1]) && is_factor(typed, at);
            buffer_printf(text, "%s%s", multiplies ? "*" : "", SIGNS[i][1]);
            return strlen(SIGNS[i][0]);
        }
    }
    if (is_equation && *at == '=' && at[1] != '=' && at > typed && !strchr("<>=!", at[-1]))
        buffer_append(text, "=", 1);
    buffer_append(text, at, 1);
    return 1;
}

bool notation_spell(const char *typed, bool is_equation, PlainText *plain, Error *error) {
    plain->columns = memory_alloc(GROWTH_MAX * strlen(typed) + 1, sizeof *plain->columns, error);
    if (!plain->columns)
        return false;
    int column = 0;
    for (const char *at = typed; *at;) {
        const size_t before = plain->text.length;
        const char *end = at + spell_one(typed, at, is_equation, &plain->text);
        for (size_t i = before; i < plain->text.length; i++)
            plain->columns[i] = column;
        for (; at < end; at++)
            column += (at[1] & 0xC0) != 0x80;
    }
    plain->columns[plain->text.length] = column;
    return buffer_check(&plain->text, error);
}

void notation_release(PlainText *plain) {
    buffer_release(&plain->text);
    free(plain->columns);
    *plain = (PlainText){0};
}

typedef struct {
    const char *start, *end;
} TextSpan;

// What binds more loosely than a comparison, and the signs of one.
static const char LOOSER[] = ",?:&|", COMPARING[] = "<>=!";

// The first of `signs` outside brackets; or the end.
static const char *find_outside(TextSpan span, const char *signs) {
    for (int depth = 0; span.start < span.end; span.start++) {
        depth += (*span.start == '(') - (*span.start == ')');
        if (depth == 0 && strchr(signs, *span.start))
            break;
    }
    return span.start;
}

static const char *after_comparison(const char *sign) {
    return sign + 1 + (sign[1] == '=');
}

// (a < b) == c is sometimes meant, so a chain is all of orderings or all of ==.
static bool is_chain(TextSpan span) {
    int count = 0, orderings = 0, equalities = 0;
    for (const char *sign; (sign = find_outside(span, COMPARING)) < span.end; count++) {
        orderings += *sign == '<' || *sign == '>';
        equalities += *sign == '=';
        span.start = after_comparison(sign);
    }
    return count > 1 && (orderings == count || equalities == count);
}

static void expand(TextSpan span, Buffer *out);

static void expand_brackets(TextSpan span, Buffer *out) {
    while (span.start < span.end && out->length <= EXPANDED_MAX) {
        buffer_append(out, span.start, 1);
        const char *next = span.start + 1;
        if (*span.start == '(') {
            next = find_outside(span, ")");
            expand((TextSpan){span.start + 1, next}, out);
        }
        span.start = next;
    }
}

static void expand_chain(TextSpan span, Buffer *out) {
    const char *sign = find_outside(span, COMPARING);
    for (buffer_printf(out, "("); sign < span.end;) {
        const char *right = after_comparison(sign);
        sign = find_outside((TextSpan){right, span.end}, COMPARING);
        expand_brackets((TextSpan){span.start, sign}, out);
        buffer_printf(out, "%s", sign < span.end ? "&&" : ")");
        span.start = right;
    }
}

static void expand(TextSpan span, Buffer *out) {
    while (span.start < span.end) {
        const TextSpan part = {span.start, find_outside(span, LOOSER)};
        (is_chain(part) ? expand_chain : expand_brackets)(part, out);
        if (part.end < span.end)
            buffer_append(out, part.end, 1);
        span.start = part.end + (part.end < span.end);
    }
}

static TextSpan without_brackets(TextSpan span) {
    while (span.end > span.start && isspace((unsigned char)span.end[-1]))
        span.end--;
    while (span.start < span.end && isspace((unsigned char)*span.start))
        span.start++;
    return *span.start == '(' && find_outside(span, ")") == span.end - 1
               ? without_brackets((TextSpan){span.start + 1, span.end - 1})
               : span;
}

bool notation_expand(const char *plain, bool is_equation, Buffer *expanded) {
    const TextSpan whole = {plain, plain + strlen(plain)}, inner = without_brackets(whole);
    const char *sign = find_outside(inner, COMPARING);
    if (is_equation && sign < inner.end && find_outside(inner, LOOSER) == inner.end &&
        find_outside((TextSpan){after_comparison(sign), inner.end}, COMPARING) == inner.end) {
        buffer_printf(expanded, "(");
        expand((TextSpan){inner.start, sign}, expanded);
        buffer_printf(expanded, ")-(");
        expand((TextSpan){after_comparison(sign), inner.end}, expanded);
        buffer_printf(expanded, ")");
    } else {
        expand(whole, expanded);
    }
    return expanded->length <= EXPANDED_MAX;
}
