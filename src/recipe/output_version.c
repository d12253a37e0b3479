#include "recipe/output_version.h"

#include "base/memory.h"

#define BEFORE_3 .skips_uniting = true, .keeps_recursion = true, .reads_as_flam3 = true
#define VERSION_1                                                                                  \
    .number = 1, .samples_centers = true, .skips_refining = true, .prefers_distance = true,        \
    .ignores_weights = true, .has_own_keyframes = true, .keeps_header = true, BEFORE_3

static const OutputVersion VERSIONS[] = {
    {.number = 3},
    {.number = 2, BEFORE_3},
    {.number = 2, BEFORE_3, .takes_files_whole = true},
    {VERSION_1, .records_chains = true},
    {VERSION_1, .records_chains = true, .takes_files_whole = true},
    {VERSION_1, .compares_in_turn = true, .takes_files_whole = true},
};

const OutputVersion *output_version_at(int index) {
    return index < COUNT_OF(VERSIONS) ? &VERSIONS[index] : NULL;
}

const OutputVersion *output_version_find(int number) {
    for (int i = 0; i < COUNT_OF(VERSIONS); i++)
        if (number == 0 || VERSIONS[i].number == number)
            return &VERSIONS[i];
    return NULL;
}
