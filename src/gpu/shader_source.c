#include "gpu/shader_source.h"

#include <ctype.h>
#include <string.h>

#include "base/embedded.h"

// Appends a file of shaders/, with its includes in place.
static bool append_file(Buffer *source, const char *name, size_t length, Error *error) {
    static const char directive[] = "#include \"";
    const char *text = embedded_text(shaders_files, name, length);
    if (!text)
        return error_failed(error, "shader %.*s is missing from this build", (int)length, name);
    for (const char *line = text; *line;) {
        const char *end = strchrnul(line, '\n');
        if (strncmp(line, directive, strlen(directive)) == 0) {
            const char *included = line + strlen(directive);
            if (!append_file(source, included, strcspn(included, "\""), error))
                return false;
        } else {
            buffer_append(source, line, (size_t)(end - line));
        }
        buffer_append(source, "\n", 1);
        line = *end ? end + 1 : end;
    }
    return true;
}

static void append_defines(Buffer *source, const char *words) {
    while (words && *(words += strspn(words, " "))) {
        const int name = (int)strcspn(words, "= "), whole = (int)strcspn(words, " ");
        if (name < whole)
            buffer_printf(source, "#define %.*s %.*s\n", name, words, whole - name - 1,
                          words + name + 1);
        else
            buffer_printf(source, "#define %.*s 1\n", name, words);
        words += whole;
    }
}

bool shader_source_assemble(Buffer *source, const char *file, const char *defines,
                            const char *appendix, Error *error) {
    static const char prelude[] = "gpu/prelude.glsl";
    if (!append_file(source, prelude, strlen(prelude), error))
        return false;
    append_defines(source, defines);
    if (!append_file(source, file, strlen(file), error))
        return false;
    if (appendix)
        buffer_printf(source, "%s\n", appendix);
    return buffer_check(source, error);
}

// If a function starts at `line`, gives its name with the bracket, and returns their length.
static size_t find_name(const char *line, const char **name) {
    static const char ending[] = ") {";
    const size_t length = strcspn(line, "\n");
    if (!isalpha((unsigned char)*line) || length < strlen(ending) ||
        strncmp(line + length - strlen(ending), ending, strlen(ending)) != 0)
        return 0;
    const char *bracket = line + strcspn(line, "(");
    for (*name = bracket; *name > line && (*name)[-1] != ' ';)
        --*name;
    return (size_t)(bracket - *name) + 1;
}

// Callers come after what they call, so going backwards frees whole chains.
void shader_source_drop_unused(Buffer *source) {
    static const char closing[] = "\n}\n";
    for (size_t at = source->length; at-- > 0;) {
        char *line = source->data + at;
        const char *name = NULL;
        const size_t length = at == 0 || line[-1] == '\n' ? find_name(line, &name) : 0;
        const char *last = length ? strstr(line, closing) : NULL;
        if (!last || strncmp(name, "main(", length) == 0)
            continue;
        const char *rest = last + strlen(closing);
        const size_t rest_length = source->length - (size_t)(rest - source->data);
        if (memmem(rest, rest_length, name, length) || memmem(source->data, at, name, length))
            continue;
        memmove(line, rest, rest_length + 1);
        source->length = at + rest_length;
    }
}
