#include "density/chaos/gpu/shader_text.h"

static void add_number(XformShader *shader, double value) {
    if (shader->count < XFORM_NUMBERS_MAX)
        shader->numbers[shader->count] = density_float(value);
    shader->count++;
}

// Appends `before`, and then a uniform for the value.
static void put_number(XformShader *shader, const char *before, double value) {
    buffer_printf(&shader->text, "%snumbers[%d].%c", before, shader->count / 4,
                  "xyzw"[shader->count % 4]);
    add_number(shader, value);
}

// The points stay in flam3's plane, for which the variations are written.
static void put_affine(XformShader *shader, Affine map) {
    const Affine m = affine_flip(map);
    const double numbers[] = {m.a, m.b, m.c, m.d, m.e, m.f};
    buffer_printf(&shader->text, "p = take_affine(p");
    for (int i = 0; i < 6; i++)
        put_number(shader, ", ", numbers[i]);
    buffer_printf(&shader->text, ");\n");
}

static void put_call(XformShader *shader, const Xform *xform, const Variation *variation) {
    double values[VARIATION_PARAMS_MAX];
    const int count = variation_arguments(variation, affine_flip(xform->affine), values);
    buffer_printf(&shader->text, "v_%s(p, w", variation_kind(variation->kind)->formula);
    for (int i = 0; i < count; i++)
        put_number(shader, ", ", values[i]);
    buffer_printf(&shader->text, ")");
}

// One with no weight must add nothing, even where its formula gives no number.
static void put_stage(XformShader *shader, const Flame *flame, const Xform *xform,
                      VariationStage stage) {
    for (int i = 0; i < xform->variations.count; i++) {
        const Variation *variation = &flame_variations(flame, xform)[i];
        if (variation->stage != stage)
            continue;
        put_number(shader, "w = ", variation->weight);
        if (variation_replaces(variation)) {
            put_number(shader, ";\nshare = ", variation->weight == 0 ? 0 : variation->presence);
            buffer_printf(&shader->text, ";\np = share == 0.0 ? p : (1.0 - share) * p + share * ");
        } else {
            buffer_printf(&shader->text,
                          ";\n%s += w == 0.0 ? vec2(0.0) : ", stage == STAGE_SUM ? "sum" : "p");
        }
        put_call(shader, xform, variation);
        buffer_printf(&shader->text, ";\n");
    }
}

// Leaves the result in `moved`.
static void put_xform(XformShader *shader, const Flame *flame, const Xform *xform) {
    buffer_printf(&shader->text, "p = point.xy;\nsum = vec2(0.0);\n");
    put_affine(shader, xform->affine);
    put_stage(shader, flame, xform, STAGE_PRE);
    put_stage(shader, flame, xform, STAGE_SUM);
    buffer_printf(&shader->text, "p = sum;\n");
    put_stage(shader, flame, xform, STAGE_POST);
    put_affine(shader, xform->post);
    put_number(shader, "moved = vec3(p, mix(point.z, ", xform->color);
    put_number(shader, ", ", xform->color_speed);
    buffer_printf(&shader->text, "));\n");
}

// The numbers that chaos.frag reads by their places.
static void add_camera(XformShader *shader, const DensityRequest *request, const Xform *xform) {
    const Window *window = &request->window;
    const double k = request->supersample;
    const Affine m = density_to_pixels(request);
    const double numbers[] = {0,
                              0,
                              0,
                              0,
                              m.a,
                              m.b,
                              m.c,
                              m.d,
                              m.e,
                              m.f,
                              window->width / k,
                              window->height / k,
                              k,
                              xform_visibility(xform),
                              request->blends_palette};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        add_number(shader, numbers[i]);
}

void xform_shader_write(XformShader *shader, const DensityRequest *request, int index) {
    static const char opening[] = "(vec3 point) {\nvec3 moved;\nvec2 p, sum;\nfloat w, share;\n";
    const Flame *flame = request->flame;
    shader->text = (Buffer){0};
    shader->count = 0;
    add_camera(shader, request, &flame->xforms[index]);
    buffer_printf(&shader->text, "vec3 take_xform%s", opening);
    put_xform(shader, flame, &flame->xforms[index]);
    buffer_printf(&shader->text, "return moved;\n}\nvec3 take_finals%s", opening);
    for (int i = flame->count; i < flame->count + flame->final_count; i++) {
        put_xform(shader, flame, &flame->xforms[i]);
        put_number(shader, "point = chance() < ", flame->xforms[i].opacity);
        buffer_printf(&shader->text, " ? moved : point;\n");
    }
    buffer_printf(&shader->text, "return point;\n}");
    while (shader->count % 4)
        add_number(shader, 0);
}
