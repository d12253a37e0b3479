// Linked into every unit test, so that UNIT_CASE=name runs just that case.
#include <stdlib.h>

#include "support/check.h"

__attribute__((constructor)) static void choose_case(void) {
    cmocka_set_test_filter(getenv("UNIT_CASE"));
}
