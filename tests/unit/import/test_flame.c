#include "support/entries.h"

#include "base/buffer.h"
#include "base/memory.h"

#define HALF(attributes) "<xform weight='1' linear='1' coefs='.5 0 0 .5 1 0' " attributes "/>"

static const Entry *parse(void **state, const char *elements) {
    Buffer text = {0};
    buffer_printf(&text, "<flame name='x'>\n%s</flame>", elements);
    const Entry *entry = parse_entries(state, "x.flame", buffer_text(&text));
    buffer_release(&text);
    return entry;
}

// One bit for each member.
static int members_of(const Entry *entry, int group) {
    int bits = 0;
    for (int i = 0; group < entry->system.group_count && i < entry->system.groups[group].count; i++)
        bits |= 1 << entry->system.groups[group].members[i];
    return bits;
}

static void coefs_are_columns_with_y_down(void **state) {
    assert_map(parse(state, "<xform weight='1' linear='1' coefs='1 2 3 4 5 6'/>"), 0,
               (Affine){1, -3, -2, 4, 5, -6});
}

static void the_linear_weight_scales_all_before_post(void **state) {
    static const char *const forms[] = {"linear='.5'", "linear3D='.5' flatten='1'", "var='.5 0'",
                                        "linear='.25' linear#1#='.25'",
                                        "linear='.5' julian='0' julian_power='2' pdj_a='1'"};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Buffer text = {0};
        buffer_printf(&text, "<xform weight='1' %s coefs='1 0 0 1 2 4' post='0 1 -1 0 10 0'/>",
                      forms[i]);
        assert_map(parse(state, buffer_text(&text)), 0, (Affine){0, .5, -.5, 0, 8, -1});
        buffer_release(&text);
    }
    assert_map(parse(state, "<xform weight='1' post='1 0 0 1 3 0'/>"), 0,
               (Affine){0, 0, 0, 0, 3, 0});
}

static void chaos_rows_say_what_may_follow(void **state) {
    const Entry *entry = parse(state, HALF("chaos='1 1 0 '") HALF("chaos='0'") HALF(""));
    assert_int_equal(members_of(entry, map_of(entry, 0).after), 1 | 4);
    assert_int_equal(members_of(entry, map_of(entry, 1).after), 1 | 2 | 4);
    assert_int_equal(members_of(entry, map_of(entry, 2).after), 2 | 4);
    assert_int_equal(members_of(entry, entry->system.shown), 1 | 2 | 4);
}

static void weights_are_shares_of_a_long_game(void **state) {
    // The first is always left, and the second half the time: they share the steps 1 to 2.
    const Entry *entry = parse(state, HALF("chaos='0 1'") HALF(""));
    assert_near(map_of(entry, 0).weight, 1.0 / 3, 0.002);
    assert_near(map_of(entry, 1).weight, 2.0 / 3, 0.002);
}

static void unreachable_xforms_are_left_out(void **state) {
    const Entry *entry =
        parse(state, "<xform swirl='1'/>" HALF("chaos='1 0' heart='1'") HALF("chaos='1 0'"));
    assert_int_equal(entry->map_count, 3);
    assert_int_equal(entry->system.map_count, 1);
    assert_int_equal(map_of(entry, 0).label, 2);
}

static void invisible_xforms_still_move_points(void **state) {
    const Entry *entry = parse(state, HALF("opacity='0'") HALF("") HALF("plotmode='off'"));
    assert_int_equal(members_of(entry, entry->system.shown), 2);
    assert_int_equal(members_of(entry, map_of(entry, 1).after), 1 | 2 | 4);
}

static void a_final_xform_moves_the_picture(void **state) {
    // The fixed point (2, 0) is drawn at (7, 0).
    const Entry *entry = parse(state, HALF("") "<finalxform linear='1' coefs='3 0 0 3 1 0'/>");
    assert_int_equal(entry->system.map_count, 1);
    assert_map(entry, 0, (Affine){.5, 0, 0, .5, 3.5, 0});

    entry = parse(state, HALF("") "<finalxform linear='1' coefs='1 0 0 0 0 0'/>");
    assert_map(entry, 1, (Affine){1, 0, 0, 0, 0, 0});
    assert_int_equal(members_of(entry, entry->system.shown), 2);
    assert_int_equal(members_of(entry, map_of(entry, 0).after), 1);
    assert_int_equal(members_of(entry, map_of(entry, 1).after), 1);

    entry = parse(state, HALF("") "<finalxform linear='2' opacity='.5'/>");
    assert_int_equal(members_of(entry, entry->system.shown), 1 | 2);
    assert_map(parse(state, HALF("") "<finalxform swirl='2' opacity='0'/>"), 0,
               (Affine){.5, 0, 0, .5, 1, 0});
}

static void final_xforms_apply_in_order(void **state) {
    // The fixed point (2, 0) goes to (6, 0), and then to (7, 0).
    assert_map(parse(state, HALF("") "<finalxform linear='3'/>"
                                     "<finalxform linear='1' coefs='1 0 0 1 1 0'/>"),
               0, (Affine){.5, 0, 0, .5, 3.5, 0});
}

static void every_visible_layer_is_drawn(void **state) {
    const Entry *entry =
        parse_entries(state, "x.XML",
                      "<jwf-flame><layer visible='0'>" HALF(
                          "swirl='1'") "</layer>"
                                       "<layer>" HALF("")
                                           HALF("opacity='0'") "<finalxform linear='3'/></layer>"
                                                               "<layer>" HALF("chaos='0 1'")
                                                                   HALF("") "</layer></jwf-flame>");
    assert_null(entry->warning);
    assert_int_equal(entry->map_count, 4);
    assert_map(entry, 0, (Affine){.5, 0, 0, .5, 3, 0});
    assert_map(entry, 2, (Affine){.5, 0, 0, .5, 1, 0});
    assert_int_equal(map_of(entry, 3).label, 3);
    assert_int_equal(members_of(entry, map_of(entry, 0).after), 1 | 2);
    assert_int_equal(members_of(entry, map_of(entry, 2).after), 8);
    assert_int_equal(members_of(entry, entry->system.shown), 1 | 4 | 8);

    entry = parse_entries(
        state, "x.flame",
        "<jwf-flame><layer>" HALF("") "</layer><layer>" HALF(
            "swirl='1'") "</layer></jwf-flame><jwf-flame><layer weight='0'/></jwf-flame>");
    assert_says(entry[0].error, "'swirl'");
    assert_says(entry[1].error, "no visible layer");
}

static void jwildfire_need_not_write_xml(void **state) {
    const Entry *entry =
        parse_entries(state, "x.flame",
                      "<flame name=\"a & b &lt; <c>\" version=\"JWildfire V7\">" HALF(
                          "dc_x='0' dc_x_Red (1/2)='1' 3d='0'") "</flame>");
    assert_string_equal(entry->name, "a & b < <c>");
    assert_null(entry->error);
    assert_null(entry->warning);
}

static void the_writer_decides_what_opacity_means(void **state) {
    static const struct {
        const char *sign;
        double visibility;
    } cases[] = {{"", 0.1},
                 {"version='FLAM3-LNX-3.1.1' plugins=''", 0.1},
                 {"version='Apophysis 7X'", 0.5},
                 {"version='JWildfire V8'", 0.5},
                 {"version='EMBER-LNX-1.0.0.19'", 0.5},
                 {"new_linear='1'", 0.5}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Buffer text = {0};
        buffer_printf(&text, "<flame %s>" HALF("opacity='.5'") "</flame>", cases[i].sign);
        const Entry *entry = parse_entries(state, "x.flame", buffer_text(&text));
        buffer_release(&text);
        assert_near(xform_visibility(entry->flame->genome.flame.xforms), cases[i].visibility, 1e-9);
    }
}

static void a_long_palette_is_thinned_out(void **state) {
    Buffer text = {0};
    buffer_printf(&text, HALF("") "<palette count='512' format='RGB'>");
    for (int i = 0; i < 512; i++)
        buffer_printf(&text, "%02x0000", i / 2);
    buffer_printf(&text, "</palette>");
    const Color *palette = parse(state, buffer_text(&text))->flame->genome.palette;
    buffer_release(&text);
    for (int i = 0; i < GENOME_COLORS; i++)
        assert_near(palette[i].red, i / 255.0, 1e-6);
}

static void symmetry_adds_rotations_and_a_mirror(void **state) {
    assert_int_equal(parse(state, HALF("") "<symmetry kind='3'/>")->system.map_count, 3);
    const Entry *entry = parse(state, HALF("") "<symmetry kind='-2'/>");
    assert_map(entry, 1, (Affine){-1, 0, 0, 1, 0, 0});
    assert_map(entry, 2, (Affine){-1, 0, 0, -1, 0, 0});
}

static void every_form_of_palette_is_read(void **state) {
    static const char *const forms[] = {
        HALF("") "<palette count='2' format='RGB'>\n FF0000\n 0033ff </palette>",
        HALF("") "<palette count='2' format='RGBA'>FF0000FF 0033FFFF</palette>",
        HALF("") "<colors count='2' data='00FF0000 000033FF'/>",
        HALF("") "<color index='1' rgb='0 51 255'/><color index='0' rgb='255 0 0'/>",
    };
    for (int i = 0; i < COUNT_OF(forms); i++) {
        const Gradient palette = parse(state, forms[i])->palette;
        assert_int_equal(palette.count, 2);
        for (int k = 0; k < palette.count; k++) {
            assert_near(palette.colors[k].red, 1 - k, 1e-6);
            assert_near(palette.colors[k].green, 0.2 * k, 1e-6);
            assert_near(palette.colors[k].blue, k, 1e-6);
        }
    }
}

// The last variation of the first xform, or of the last final.
static Variation last_variation(const Entry *entry) {
    assert_null(entry->error);
    const Flame *flame = &entry->flame->genome.flame;
    const Xform *xform =
        &flame->xforms[flame->final_count ? flame->count + flame->final_count - 1 : 0];
    return flame_variations(flame, xform)[xform->variations.count - 1];
}

static void variations_are_read_in_each_dialect(void **state) {
    static const struct {
        const char *elements, *name;
        double weight, first_param;
    } cases[] = {
        {HALF("spherical='.1'"), "spherical", 0.1, 0},
        {HALF("julian_power='2' julian='1'"), "julian", 1, 2},
        {HALF("julian='1'"), "julian", 1, 1},
        {HALF("pre_blur='2'"), "pre_blur", 2, 0},
        {HALF("post_curl='1' post_curl_c1='.5' curl_c1='9'"), "post_curl", 1, 0.5},
        {"<xform weight='1' var1='2'/>", "spherical", 1, 0},
        {"<xform weight='1' var1='98' mobius_re_a='3'/>", "mobius", 1, 3},
        {HALF("Mobius='1' Mobius_Re_A='4'"), "mobius", 1, 4},
        {HALF("mobius='1' Re_A='5'"), "mobius", 1, 5},
        {HALF("oscilloscope='1' oscope_separation='6'"), "oscilloscope", 1, 6},
        {HALF("") "<finalxform linear='1'/><finalxform bubble='3'/>", "bubble", 3, 0},
        {"<xform weight='1' elliptic_mode='1' elliptic='1'/>", "elliptic", 1, 0},
        {HALF("pie='1' pie_slices='2' pie#1#='3' pie#1#_slices='4'"), "pie", 3, 4},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Entry *entry = parse(state, cases[i].elements);
        const Variation variation = last_variation(entry);
        char name[VARIATION_NAME_SIZE];
        variation_name(&variation, name);
        assert_string_equal(name, cases[i].name);
        assert_near(variation.weight, cases[i].weight, 1e-12);
        assert_near(variation.params[0], cases[i].first_param, 1e-12);
        assert_int_equal(entry->system.map_count, 0);
    }
}

static void settings_are_read_and_their_faults_only_noted(void **state) {
    const Entry *entry = parse_entries(
        state, "x.flame",
        "<flame size='200 100' center='1 2' scale='50' zoom='1' quality='10' oversample='2' "
        "gamma='high' filter='2' filter_shape='catrom'>" HALF(
            "color='.25 0' symmetry='.5'") "</flame>");
    const Genome *genome = &entry->flame->genome;
    assert_near(camera_view(genome->camera).width, 2, 1e-12);
    assert_near(genome->camera.center.y, -2, 0);
    assert_near(genome->tone.samples, 40, 1e-12);
    assert_near(genome->tone.supersample, 2, 0);
    assert_near(genome->tone.filter, 2, 0);
    assert_near(genome->tone.filter_shares[filter_shape_find("hamming")], 1, 0);
    assert_near(genome->tone.gamma, 4, 0);
    assert_says(entry->warning, "gamma=\"high\"");
    assert_near(genome->flame.xforms->color, 0.25, 0);
    assert_near(genome->flame.xforms->color_speed, 0.25, 0);
    assert_near(genome->flame.xforms->spin, 0, 0);
}

static void faults_are_refused_by_name(void **state) {
    static const char *const cases[][2] = {
        {HALF("truchet='.1'"), "x.flame:2:1: the variation 'truchet'"},
        {HALF("julian='1' someplugin='1' someplugin_size='2'"), "'someplugin'"},
        {HALF("") "<finalxform synth='1'/><finalxform linear='1'/>", "'synth'"},
        {HALF("") "<finalxform linear='1'/><finalxform synth='1'/>", "'synth'"},
        {HALF("post_smartcrop='1'"), "'post_smartcrop'"},
        {"<xform weight='1' blur_heart='1'/>", "'blur_heart'"},
        {"<xform weight='1' blur='0' blur_new='1'/>", "'blur_new'"},
        {HALF("blur='0' blur_pixelize='1'"), "'blur_pixelize'"},
        {HALF("waves2_3D='1'"), "'waves2_3D'"},
        {HALF("mirror_z='1'"), "'mirror_z'"},
        {HALF("julian_new='1' julian_new_fx_priority='0'"), "'julian_new'"},
        {HALF("julian='1' julian_power='two'"), "julian_power=\"two\""},
        {HALF("post='1 0 0 1 0'"), "must be 6 finite numbers"},
        {HALF("opacity='0,5'"), "decimal point"},
        {HALF("opacity='0'"), "nothing is drawn"},
        {HALF("chaos='0'"), "lets no xform follow"},
        {"<xform weight='-1'/>", "negative"},
        {"<xform linear='1'/>", "no xform has a weight"},
        {"<symmetry kind='1e9'/>", "whole number"},
        {"", "no xforms"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_says(parse(state, cases[i][0])->error, cases[i][1]);
}

static void what_is_not_honoured_is_a_warning(void **state) {
    static const char *const cases[][2] = {
        {HALF("") "<symmetry kind='0'/>", "random symmetry"},
        {HALF("yzCoefs='0 1 -1 0 0 0'"), "yzCoefs"},
        {HALF("hemisphere='1'") HALF("julia3D='1'"), "with depth"},
        {HALF("mod_hue='.2'"), "mod_hue"},
        {HALF("opacity='3'"), "opacity above 1"},
        {HALF("color_type='CYCLIC'"), "CYCLIC"},
        {HALF("weightCurve_enabled='true'"), "motion curves"},
        {HALF("splits='1' splits_fx_priority='0' splits_lshear='.2'"), "splits_lshear"},
        {HALF("post_curl='1' post_curl_fx_priority='0' swirl='1'"), "after 'swirl'"},
        {HALF("") "<palette index0='3'/>", "random palette"},
        {HALF("new_thing='2'"), "'new_thing'"},
        {HALF("blur_new='2'"), "'blur_new'"},
        {HALF("linear_new='2'"), "'linear_new'"},
        {HALF("") "<xform weight='1'/>", "no variation"},
        {HALF("") "<finalxform/>", "no variation"},
        {HALF("") "<palette>XYZ</palette>", "palette"},
        {"<layer>" HALF("") "</layer><layer>" HALF("swirl='1'") "</layer>", "<layer>"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_says(parse(state, cases[i][0])->warning, cases[i][1]);
    assert_says(
        parse_entries(state, "x.flame", "<flame cam_roll='1'>" HALF("") "</flame>")->warning,
        "cam_roll");
    assert_says(
        parse_entries(state, "x.flame", "<flame name='Ïàïîðîòíèê'>" HALF("") "</flame>")->warning,
        "code page");
    assert_null(parse_entries(state, "x.flame",
                              "<flame name='Fougère hétérogénéité Папоротник'>" HALF("") "</flame>")
                    ->warning);
    assert_null(parse(state, HALF("color_speed='.5' animate='1' name='2' mod_gamma='0'"))->warning);
}

static void bad_xml_spoils_one_flame_only(void **state) {
    const Entry *entries =
        parse_entries(state, "x.flame",
                      "<!DOCTYPE flames [<!ENTITY big 'x'>]><!-- <flame> -->\n"
                      "<flame name=\"a & b\"></flame>\n<flame name='&big;'/>\n<flame name='cut'>\n"
                      "<flame name='&lt;good'>" HALF("") "</flame>");
    assert_string_equal(entries[0].name, "a & b");
    assert_says(entries[0].error, "x.flame:2:17: bad XML");
    assert_says(entries[1].error, "undefined entity");
    assert_says(entries[2].error, "no </flame>");
    assert_string_equal(entries[3].name, "<good");
    assert_null(entries[3].error);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(coefs_are_columns_with_y_down, forget_collection),
        cmocka_unit_test_teardown(the_linear_weight_scales_all_before_post, forget_collection),
        cmocka_unit_test_teardown(chaos_rows_say_what_may_follow, forget_collection),
        cmocka_unit_test_teardown(weights_are_shares_of_a_long_game, forget_collection),
        cmocka_unit_test_teardown(unreachable_xforms_are_left_out, forget_collection),
        cmocka_unit_test_teardown(invisible_xforms_still_move_points, forget_collection),
        cmocka_unit_test_teardown(a_final_xform_moves_the_picture, forget_collection),
        cmocka_unit_test_teardown(final_xforms_apply_in_order, forget_collection),
        cmocka_unit_test_teardown(every_visible_layer_is_drawn, forget_collection),
        cmocka_unit_test_teardown(jwildfire_need_not_write_xml, forget_collection),
        cmocka_unit_test_teardown(the_writer_decides_what_opacity_means, forget_collection),
        cmocka_unit_test_teardown(a_long_palette_is_thinned_out, forget_collection),
        cmocka_unit_test_teardown(symmetry_adds_rotations_and_a_mirror, forget_collection),
        cmocka_unit_test_teardown(every_form_of_palette_is_read, forget_collection),
        cmocka_unit_test_teardown(variations_are_read_in_each_dialect, forget_collection),
        cmocka_unit_test_teardown(settings_are_read_and_their_faults_only_noted, forget_collection),
        cmocka_unit_test_teardown(faults_are_refused_by_name, forget_collection),
        cmocka_unit_test_teardown(what_is_not_honoured_is_a_warning, forget_collection),
        cmocka_unit_test_teardown(bad_xml_spoils_one_flame_only, forget_collection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
