// Text files that the build compiles in.
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

#include <string.h>

typedef struct {
    const char *name, *text;
} EmbeddedFile;

// Those of shaders/ and of src/preview/page/, by their paths within it. Each list ends with a NULL
// name.
extern const EmbeddedFile shaders_files[], page_files[];

// The text of the file whose name is the first `length` bytes of `name`; or NULL.
static inline const char *embedded_text(const EmbeddedFile *files, const char *name,
                                        size_t length) {
    while (files->name && (strncmp(files->name, name, length) != 0 || files->name[length]))
        files++;
    return files->text;
}

#endif
