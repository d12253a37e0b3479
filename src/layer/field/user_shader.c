#include "layer/field/user_shader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// The user's lines are numbered from here, since not every compiler reports a file's number.
enum { FIRST_LINE = 100001 };

static bool is_word_letter(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

static const char *skip_blanks(const char *text) {
    for (;;) {
        text += strspn(text, " \t\n");
        if (strncmp(text, "//", 2) == 0) {
            text += strcspn(text, "\n");
        } else if (strncmp(text, "/*", 2) == 0) {
            const char *end = strstr(text + 2, "*/");
            text = end ? end + 2 : text + strlen(text);
        } else {
            return text;
        }
    }
}

static bool is_word(const char *token, size_t length, const char *word) {
    return length == strlen(word) && strncmp(token, word, length) == 0;
}

// Whether `text` reads a variable called `name` that it does not declare as a uniform float.
// Declaring no others lets a parameter share its name with a function or a word of GLSL.
static bool needs_uniform(const char *text, const char *name) {
    bool needed = false, in_uniform = false, is_float = false, is_member = false;
    for (const char *token = skip_blanks(text); *token;) {
        size_t length = 1;
        while (is_word_letter(*token) && is_word_letter(token[length]))
            length++;
        const char *next = skip_blanks(token + length);
        if (is_word(token, length, name) && !is_member && *next != '(') {
            if (in_uniform && is_float)
                return false;
            needed = true;
        }
        in_uniform = is_word(token, length, "uniform") || (in_uniform && *token != ';');
        is_float = in_uniform && (is_float || is_word(token, length, "float"));
        is_member = *token == '.';
        token = next;
    }
    return needed;
}

static void declare(Buffer *appendix, const char *text, const char *name) {
    if (needs_uniform(text, name))
        buffer_printf(appendix, "uniform float %s;\n", name);
}

bool user_shader_write(const LayerState *state, Buffer *appendix, Error *error) {
    const char *text = state->look.shader_text;
    declare(appendix, text, "t");
    declare(appendix, text, "frame");
    declare(appendix, text, "seconds");
    for (int i = 0; i < state->param_count; i++)
        declare(appendix, text, state->param_names[i]);
    // The prelude has given the version already, so a line that does is made a comment.
    const char *code = skip_blanks(text);
    buffer_printf(appendix, "#line %d\n%.*s%s%s\n", FIRST_LINE, (int)(code - text), text,
                  strncmp(code, "#version", 8) == 0 ? "//" : "", code);
    return buffer_check(appendix, error);
}

// The line of the log that holds its first error, past any warnings.
static const char *first_fault(const char *log) {
    const char *fault = strcasestr(log, "error");
    if (!fault)
        return log;
    while (fault > log && fault[-1] != '\n')
        fault--;
    return fault;
}

// Compilers write a place as "0:12(5): ", "0(12) : " or "ERROR: 0:12: ". Returns what follows it.
static const char *read_place(const char *fault, Location *place) {
    for (const char *at = fault; *at && *at != '\n'; at++) {
        if (!isdigit((unsigned char)*at))
            continue;
        char *end = NULL;
        const long line = strtol(at, &end, 10);
        if (line >= FIRST_LINE && line < 100L * FIRST_LINE) {
            place->line = (int)(line - FIRST_LINE + 1);
            if (*end == '(')
                place->column = (int)strtol(end + 1, &end, 10);
            return end + strspn(end, "): ");
        }
        at = end - 1;
    }
    return fault;
}

void user_shader_explain(const Look *look, Error *error) {
    const Error log = *error;
    Location place = {.file = look->shader_path};
    const char *cause = read_place(first_fault(log.message), &place);
    if (strncmp(cause, "error: ", 7) == 0)
        cause += 7;
    const bool is_placed = place.line > 0;
    place.line = is_placed ? place.line : 1;
    error_set(error, STATUS_BAD_INPUT, place, "%.*s", (int)strcspn(cause, "\n"), cause);
    if (!is_placed)
        error_append(error, "; a shader defines vec4 shade(Pixel p), and has no main()");
}

void user_shader_set(GLuint program, const LayerState *state) {
    for (int i = 0; i < state->param_count; i++)
        program_set_float(program, state->param_names[i], state->param_values[i]);
    program_set_float(program, "t", state->t);
    program_set_float(program, "frame", state->frame);
    program_set_float(program, "seconds", state->seconds);
    program_set_float(program, "look_depth", state->fractal.depth);
}
