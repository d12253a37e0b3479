// Seeded damage to the fuzzers' starting files: the readers keep their promises on every copy.
#include "support/check.h"

#include "base/memory.h"
#include "base/text.h"
#include "fuzz/import_promises.h"

enum { TRIALS = 1500 };

// Replaces a short run with a piece of the text itself, or with something awkward.
static void damage(Buffer *text, unsigned short *seed) {
    static const char *const pieces[] = {"",  "0", "-", "9999", "e308", "e-320", "\n", " ",
                                         "{", "}", ";", ",",    "\"",   "<",     "/>", "(3D)"};
    const char *old = buffer_text(text);
    const size_t at = (size_t)nrand48(seed) % (text->length + 1);
    const char *copied = old + (size_t)nrand48(seed) % (text->length + 1);
    const size_t cut = strnlen(old + at, (size_t)nrand48(seed) % 4);
    const char *piece = nrand48(seed) % 4 ? pieces[nrand48(seed) % COUNT_OF(pieces)] : copied;
    Buffer changed = {0};
    buffer_printf(&changed, "%.*s%.80s%s", (int)at, old, piece, old + at + cut);
    buffer_release(text);
    *text = changed;
}

static void try_damage(const char *path, const char *(*check)(const char *, const char *)) {
    unsigned short seed[3] = {5, 6, 8};
    for (int trial = 0; trial < TRIALS; trial++) {
        Buffer text = {0};
        Error error;
        assert_ok(text_read(path, &text, &error), error);
        for (int i = 0; i < trial % 6; i++)
            damage(&text, seed);
        const char *broken = check(buffer_text(&text), path);
        if (broken)
            fail_msg("trial %d breaks \"%s\":\n%s", trial, broken, buffer_text(&text));
        buffer_release(&text);
    }
}

static void damaged_collections_are_read_or_refused(void **state) {
    (void)state;
    try_damage("tests/fuzz/seeds/ifs/dialects.ifs", check_collection);
    try_damage("tests/fuzz/seeds/ifs/headerless.ifs", check_collection);
    try_damage("tests/fuzz/seeds/flame/features.flame", check_collection);
}

static void damaged_palettes_are_read_or_refused(void **state) {
    (void)state;
    try_damage("tests/fuzz/seeds/map/short.map", check_gradient);
    try_damage("tests/fuzz/seeds/ggr/segments.ggr", check_gradient);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(damaged_collections_are_read_or_refused),
        cmocka_unit_test(damaged_palettes_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
