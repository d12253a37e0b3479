// What each libFuzzer target defines, and a way to feed it text as the program reads it.
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Decodes the bytes and hands them to `check`, which returns the promise that was broken, or NULL.
static inline int fuzz_text(const uint8_t *data, size_t size, const char *name,
                            const char *(*check)(const char *text, const char *name)) {
    Buffer text = {0};
    Error error;
    const char *broken = text_decode((const char *)data, size, name, &text, &error)
                             ? check(buffer_text(&text), name)
                             : NULL;
    buffer_release(&text);
    if (broken) {
        fprintf(stderr, "broken promise: %s\n", broken);
        abort();
    }
    return 0;
}

#endif
