// Seeded damage to a file, for property tests of its reader.
#ifndef SUPPORT_DAMAGE_H
#define SUPPORT_DAMAGE_H

#include <stdlib.h>
#include <string.h>

#include "base/text/text.h"
#include "support/check.h"

// Replaces a short run with a piece of the text itself, or with one of `pieces`, which end with
// NULL.
static inline void damage(Buffer *text, const char *const *pieces, unsigned short *seed) {
    int count = 1;
    while (pieces[count])
        count++;
    const char *old = buffer_text(text);
    const size_t at = (size_t)nrand48(seed) % (text->length + 1);
    const char *copied = old + (size_t)nrand48(seed) % (text->length + 1);
    const size_t cut = strnlen(old + at, (size_t)nrand48(seed) % 4);
    const char *piece = nrand48(seed) % 4 ? pieces[nrand48(seed) % count] : copied;
    Buffer changed = {0};
    buffer_printf(&changed, "%.*s%.80s%s", (int)at, old, piece, old + at + cut);
    buffer_release(text);
    *text = changed;
}

static inline void try_damage(const char *path, int trials, const char *const *pieces,
                              const char *(*check)(const char *, const char *)) {
    unsigned short seed[3] = {5, 6, 8};
    for (int trial = 0; trial < trials; trial++) {
        Buffer text = {0};
        Error error;
        assert_ok(text_read(path, &text, &error), error);
        for (int i = 0; i < trial % 6; i++)
            damage(&text, pieces, seed);
        const char *broken = check(buffer_text(&text), path);
        if (broken)
            fail_msg("trial %d breaks \"%s\":\n%s", trial, broken, buffer_text(&text));
        buffer_release(&text);
    }
}

#endif
