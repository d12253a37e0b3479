// Seeded damage to the fuzzers' starting files: the readers keep their promises on every copy.
#include "support/check.h"

#include "fuzz/import_promises.h"
#include "support/damage.h"

enum { TRIALS = 1500 };

static const char *const pieces[] = {"",  "0", "-", "9999", "e308", "e-320", "\n",   " ", "{",
                                     "}", ";", ",", "\"",   "<",    "/>",    "(3D)", NULL};

static void damaged_collections_are_read_or_refused(void **state) {
    (void)state;
    try_damage("tests/fuzz/seeds/ifs/dialects.ifs", TRIALS, pieces, check_collection);
    try_damage("tests/fuzz/seeds/ifs/headerless.ifs", TRIALS, pieces, check_collection);
    try_damage("tests/fuzz/seeds/flame/features.flame", TRIALS, pieces, check_collection);
}

static void damaged_palettes_are_read_or_refused(void **state) {
    (void)state;
    try_damage("tests/fuzz/seeds/map/short.map", TRIALS, pieces, check_gradient);
    try_damage("tests/fuzz/seeds/ggr/segments.ggr", TRIALS, pieces, check_gradient);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(damaged_collections_are_read_or_refused),
        cmocka_unit_test(damaged_palettes_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
