#include "support/check.h"

#include <string.h>

#include "gpu/shader_source.h"

#define FUNCTION(name, body)                                                                       \
    "float " name "(float x) {\n    if (x > 0.0) {\n        " body ";\n    }\n}\n"
#define HELPER FUNCTION("helper", "") "uint kept;\n"
#define USED FUNCTION("used", "helper(x)")
#define MAIN                                                                                       \
    "float later(float x);\nvoid main() {\n    used(later(1.0));\n}\n" FUNCTION("later", "")

static void only_the_functions_that_are_reached_stay(void **state) {
    (void)state;
    Buffer source = {0};
    buffer_printf(&source, "%s", FUNCTION("idle_helper", "") HELPER);
    buffer_printf(&source, "%s", FUNCTION("idle", "idle_helper(x)") USED);
    buffer_printf(&source, "%s", MAIN FUNCTION("last", "used(x)"));
    shader_source_drop_unused(&source);
    assert_string_equal(buffer_text(&source), HELPER USED MAIN);
    assert_int_equal(source.length, strlen(source.data));
    buffer_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_the_functions_that_are_reached_stay)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
