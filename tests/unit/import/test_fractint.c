#include "support/entries.h"

#include "base/buffer.h"
#include "base/memory.h"

#define HALF ".5 0 0 .5 0 0 "

static const Entry *parse(void **state, const char *text) {
    return parse_entries(state, "dir/x.IFS", text);
}

static void every_dialect_gives_the_same_maps(void **state) {
    static const char *const texts[] = {
        "x {\n.1 .2 .3 .4 5 6 .5\n.5 0 0 .5 -3. 1e1 .5\n}\n",
        "x{; a { comment }\n.1\t.2 .3 .4 5 6 .5 ; more\n\n.5 0 0 .5 -3 10 .5}",
        "x { prose 1 2\n.1 .2 .3 .4 5 6 .5 .5 0 0 .5 -3 10 .5\n}",
        "x {\n.1 .2 .3\n.4 5 6 .5 .5 0\n0 .5 -3 10 .5\n}",
        "x\n{\n.1,.2,.3,.4,5,6\n.5, 0, 0, .5, -3, 10\n}",
        "x { .1 .2 .3 .4 5 6 .5 .5 0 0 .5 -3 10 .5 }",
        "} Dear all {:-)\ncomment {\n1 2\n}\nifs:x {\n.1 .2 .3 .4 5 6\n.5 0 0 .5 -3 10\n}\n}",
        ".1 .2 .3 .4 5 6 .5\n.5 0 0 .5 -3 10 .5",
    };
    for (int i = 0; i < COUNT_OF(texts); i++) {
        const Entry *entry = parse(state, texts[i]);
        assert_int_equal(((Collection *)*state)->count, 1);
        assert_string_equal(entry->name, "x");
        assert_int_equal(entry->map_count, 2);
        assert_null(entry->warning);
        assert_map(entry, 0, (Affine){.1, .2, .3, .4, 5, 6});
        assert_map(entry, 1, (Affine){.5, 0, 0, .5, -3, 10});
    }
}

static void seven_rows_of_six_are_seven_maps(void **state) {
    const Entry *entry = parse(state, "x {\n" HALF "\n" HALF "\n" HALF "\n" HALF "\n" HALF "\n" HALF
                                      "\n.5 0 0 .5 7 7\n}");
    assert_map(entry, 6, (Affine){.5, 0, 0, .5, 7, 7});
}

static void weights_are_the_chances_that_fractint_gives(void **state) {
    static const struct {
        double given[3], expected[3]; // 0 for a map that is left out
    } cases[] = {
        {{.2, .2, .2}, {.2, .2, .6}}, {{.5, .6, .5}, {.5, .5, 0}}, {{.5, 0, .5}, {.5, 0, .5}},
        {{-.1, .5, .3}, {0, .4, .6}}, {{.3, .3, 0}, {.3, .3, .4}}, {{.7, .3, 0}, {.7, .3, 0}},
        {{10, 85, 5}, {10, 85, 5}},   {{0, 0, 0}, {1, 1, 1}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Buffer text = {0};
        for (int k = 0; k < 3; k++)
            buffer_printf(&text, HALF "%g\n", cases[i].given[k]);
        const Entry *entry = parse(state, buffer_text(&text));
        buffer_release(&text);
        double weights[3] = {0};
        for (int k = 0; k < entry->system.map_count; k++)
            weights[map_of(entry, k).label] = map_of(entry, k).weight;
        for (int k = 0; k < 3; k++)
            assert_near(weights[k], cases[i].expected[k], 1e-12);
        if (entry->system.map_count < 3)
            assert_says(entry->warning, "left out");
    }
}

static void a_fault_stays_in_its_entry(void **state) {
    static const char *const cases[][2] = {
        {"bad {\n" HALF "1\n.5 0 0 .5 0\n}", "x.IFS:3:1: this row has 5 numbers"},
        {"bad {\n.5 0 O .5 0 0 1\n}", "x.IFS:2:6: 'O' is not a finite number"},
        {"bad {\n.5 nan 0 .5 0 0 1\n}", "'nan' is not"},
        {"bad {\n.5 1e999 0 .5 0 0 1\n}", "'1e999' is not"},
        {"bad {\n0,5 0 0 0,5 0 0\n}", "x.IFS:2:1: '0,5' has a decimal comma"},
        {"bad {\n}", "no maps"},
        {"bad {\n" HALF "1", "x.IFS:1:1: the entry has no closing brace"},
        {"bad (3d) {\n" HALF "1\n}", "a map has 12"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Buffer text = {0};
        buffer_printf(&text, "%s\ngood {\n" HALF "1\n}", cases[i][0]);
        const Entry *entries = parse(state, buffer_text(&text));
        buffer_release(&text);
        assert_says(entries[0].error, cases[i][1]);
        assert_map(&entries[1], 0, (Affine){.5, 0, 0, .5, 0, 0});
    }
}

static void what_fractint_drops_silently_is_a_warning(void **state) {
    assert_says(parse(state, "x {\n1/2 0 0 .5 0 0 1\n}")->warning, "2:1: '1/2' is read as 1");
    assert_says(parse(state, "x { " HALF "1\n" HALF "1\n}")->warning, "are skipped");
    assert_says(parse(state, "x {\n" HALF "1\n" HALF "\n}")->warning, "only 1 of 2 maps");
}

static void a_3d_entry_keeps_its_maps_but_is_refused(void **state) {
    const Entry *entry = parse(state, "solid(3D) {\n1 2 3 4 5 6 7 8 9\n10 11 12 1\n}");
    assert_string_equal(entry->name, "solid");
    assert_says(entry->error, "3D");
    assert_near(entry->space_maps ? entry->space_maps->matrix[1][2] : 0, 6, 0);
    assert_near(entry->space_maps ? entry->space_maps->shift[2] : 0, 12, 0);
}

static void other_formats_are_refused_whole(void **state) {
    (void)state;
    static const char *const texts[] = {"2\n" HALF "50\n" HALF "100\n", "{\"maps\": []}", "hello"};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        Error error;
        assert_null(collection_parse(texts[i], "x.ifs", false, &error));
        assert_says(error.message, "Fractint .ifs");
    }
}

static void names_match_as_users_type_them(void **state) {
    const Entry *entries =
        parse(state, "Fern {\n}\nKoch Curve {\n}\nfern {\n}\nA_name_of_twenty_two__ {\n}");
    Error error;
    assert_ptr_equal(collection_find(*state, NULL, &error), &entries[0]);
    assert_ptr_equal(collection_find(*state, "fern", &error), &entries[0]);
    assert_ptr_equal(collection_find(*state, "FERN#2", &error), &entries[2]);
    assert_ptr_equal(collection_find(*state, "koch curve", &error), &entries[1]);
    assert_ptr_equal(collection_find(*state, "koch", &error), &entries[1]);
    assert_ptr_equal(collection_find(*state, "a_name_of_twenty_t", &error), &entries[3]);
    assert_null(collection_find(*state, "kock curv", &error));
    assert_says(error.message, "the nearest: 'Koch Curve'");
    assert_string_equal(parse(state, "a {\n}\na {\n}\nA#2 {\n}")[1].key, "a#3");
}

static void one_map_past_the_limit_is_refused(void **state) {
    Buffer text = {0};
    for (int i = 0; i < ENTRY_MAP_LIMIT; i++)
        buffer_printf(&text, HALF "\n");
    assert_int_equal(parse(state, buffer_text(&text))->system.map_count, ENTRY_MAP_LIMIT);
    buffer_printf(&text, HALF "\n");
    assert_says(parse(state, buffer_text(&text))->error, "limit");
    buffer_release(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(every_dialect_gives_the_same_maps, forget_collection),
        cmocka_unit_test_teardown(seven_rows_of_six_are_seven_maps, forget_collection),
        cmocka_unit_test_teardown(weights_are_the_chances_that_fractint_gives, forget_collection),
        cmocka_unit_test_teardown(a_fault_stays_in_its_entry, forget_collection),
        cmocka_unit_test_teardown(what_fractint_drops_silently_is_a_warning, forget_collection),
        cmocka_unit_test_teardown(a_3d_entry_keeps_its_maps_but_is_refused, forget_collection),
        cmocka_unit_test_teardown(other_formats_are_refused_whole, forget_collection),
        cmocka_unit_test_teardown(names_match_as_users_type_them, forget_collection),
        cmocka_unit_test_teardown(one_map_past_the_limit_is_refused, forget_collection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
