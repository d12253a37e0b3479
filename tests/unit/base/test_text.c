#include "support/check.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/quote.h"
#include "base/text/text.h"

#define assert_decodes(literal, expected) check_decoding(literal, sizeof(literal) - 1, expected)

static void check_decoding(const char *bytes, size_t length, const char *expected) {
    Buffer text = {0};
    Error error;
    assert_ok(text_decode(bytes, length, "x", &text, &error), error);
    assert_string_equal(buffer_text(&text), expected);
    buffer_release(&text);
}

static void expect_text(Buffer *buffer, const char *expected) {
    assert_string_equal(buffer_text(buffer), expected);
    buffer_release(buffer);
}

static void every_encoding_gives_the_same_text(void **state) {
    (void)state;
    const char *expected = "n: é€\n";
    assert_decodes("n: é€\n", expected);
    assert_decodes("\xEF\xBB\xBFn: é€\n", expected);
    assert_decodes("n: \xE9\x80\n", expected);
    assert_decodes("n: é\x80\n", expected);
    assert_decodes("\xFF\xFEn\0:\0 \0\xE9\0\xAC\x20\r\0\n\0", expected);
    assert_decodes("\xFE\xFF\0n\0:\0 \0\xE9\x20\xAC\0\n", expected);
    assert_decodes("n\0:\0 \0\xE9\0\xAC\x20\n\0", expected);
    assert_decodes("\xFF\xFE\x3D\xD8\x00\xDE\x3D\xD8x\0", "\U0001F600\uFFFDx");
}

static void typing_and_line_ends_are_made_plain(void **state) {
    (void)state;
    assert_decodes("a\r\nb\rc\n\r\n", "a\nb\nc\n\n");
    assert_decodes("\u22121\u00A02\xA0;", "-1 2 ;");
    assert_decodes("end\x1A\0junk", "end");
    assert_decodes("padded\0\0\0", "padded");
}

static void binary_and_endless_files_are_bad_input(void **state) {
    (void)state;
    Buffer text = {0};
    Error error;
    assert_false(text_decode("one\ntw\0o", 8, "x", &text, &error));
    assert_string_equal(error.message, "x:2:3: this is not a text file: it holds a zero byte");
    const char *const paths[] = {"/dev/zero", "tests", "tests/absent"};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        assert_false(text_read(paths[i], &text, &error));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        assert_memory_equal(error.message, paths[i], strlen(paths[i]));
    }
    buffer_release(&text);
}

static void decoding_twice_changes_nothing(void **state) {
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int trial = 0; trial < 2000; trial++) {
        char bytes[24];
        for (int i = 0; i < COUNT_OF(bytes); i++)
            bytes[i] = (char)(1 + nrand48(seed) % 255);
        Buffer once = {0};
        Error error;
        assert_ok(text_decode(bytes, sizeof bytes, "x", &once, &error), error);
        check_decoding(buffer_text(&once), once.length, buffer_text(&once));
        buffer_release(&once);
    }
}

static void printable_text_cannot_steer_a_terminal(void **state) {
    (void)state;
    Buffer text = {0};
    text_append_printable(&text, "é\x1B[2J\r\xC2\x9B\xE2\x80\xA8\xFF");
    expect_text(&text, "é\\x1b[2J\\x0d\\x9b\\u2028\uFFFD");
}

static void distance_counts_edits_in_any_case(void **state) {
    (void)state;
    assert_int_equal(text_distance("Fern", "fERN"), 0);
    assert_int_equal(text_distance("fren", "fern"), 1);
    assert_int_equal(text_distance("kitten", "sitting"), 3);
    assert_int_equal(text_distance("", "abc"), 3);
}

static void json_is_valid_whatever_the_value(void **state) {
    (void)state;
    Buffer json = {0};
    json_string(&json, "\"\\\n\x01é\xC0");
    expect_text(&json, "\"\\\"\\\\\\n\\u0001é\uFFFD\"");
    json_string(&json, NULL);
    expect_text(&json, "null");
    json_number(&json, INFINITY);
    expect_text(&json, "null");
    json_number(&json, 0.1);
    expect_text(&json, "0.1");
    json_number(&json, 0.1 + 0.2);
    expect_text(&json, "0.30000000000000004");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(typing_and_line_ends_are_made_plain),
        cmocka_unit_test(binary_and_endless_files_are_bad_input),
        cmocka_unit_test(decoding_twice_changes_nothing),
        cmocka_unit_test(printable_text_cannot_steer_a_terminal),
        cmocka_unit_test(distance_counts_edits_in_any_case),
        cmocka_unit_test(json_is_valid_whatever_the_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
