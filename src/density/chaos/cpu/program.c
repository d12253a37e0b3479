#include "density/chaos/cpu/program.h"

#include "base/memory.h"

static void put_affine(float *numbers, Affine m) {
    const double values[] = {m.a, m.b, m.c, m.d, m.e, m.f};
    for (int i = 0; i < COUNT_OF(values); i++)
        numbers[i] = density_float(values[i]);
}

static VariationCall call_of(const Variation *variation, const Xform *xform) {
    const bool replaces = variation_replaces(variation);
    VariationCall call = {variation->kind, density_float(variation->weight),
                          .kept = replaces ? (float)(1 - variation->presence) : 1,
                          .share = replaces ? (float)variation->presence : 1};
    double values[VARIATION_PARAMS_MAX];
    for (int i = variation_arguments(variation, affine_flip(xform->affine), values); i-- > 0;)
        call.arguments[i] = density_float(values[i]);
    return call;
}

// One with no weight must add nothing, even where its formula gives no number.
static void add_calls(ChaosProgram *program, const Flame *flame, const Xform *xform,
                      XformProgram *made, int *used) {
    const int first = *used;
    for (VariationStage stage = STAGE_SUM; stage <= STAGE_POST; stage++) {
        made->calls[stage].first = *used;
        for (int i = 0; i < xform->variations.count; i++) {
            const Variation *variation = &flame_variations(flame, xform)[i];
            if (variation->stage != stage || variation->weight == 0 || variation->presence == 0)
                continue;
            if (variation_is_linear(variation))
                made->linear += density_float(variation->weight);
            else
                program->calls[(*used)++] = call_of(variation, xform);
        }
        made->calls[stage].count = *used - made->calls[stage].first;
    }
    made->is_affine = *used == first;
}

static void add_xforms(ChaosProgram *program, const Flame *flame) {
    for (int i = 0, used = 0; i < flame->count + flame->final_count; i++) {
        const Xform *xform = &flame->xforms[i];
        const Color tint = xform->tint;
        XformProgram *made = &program->xforms[i];
        *made = (XformProgram){.color_kept = density_float(1 - xform->color_speed),
                               .color_added = density_float(xform->color_speed * xform->color),
                               .tint_kept = (float)xform->tint_kept,
                               .tint_added = {tint.red, tint.green, tint.blue, tint.alpha},
                               .visibility = (float)(i < flame->count ? xform_visibility(xform)
                                                                      : fmin(xform->opacity, 1))};
        add_calls(program, flame, xform, made, &used);
        put_affine(made->affine, affine_flip(xform->affine));
        put_affine(made->post,
                   affine_flip(made->is_affine ? flame_affine(flame, xform) : xform->post));
    }
}

// With `last` -1, or one that lets none follow it, as if there were no xaos.
static void add_chances(float *row, const Flame *flame, int last) {
    const double total = flame_total_chance(flame, last);
    double reached = 0;
    for (int next = 0; next < flame->count; next++) {
        reached += flame_chance(flame, last, next);
        row[next] = (float)(reached / total);
    }
}

bool chaos_program_make(ChaosProgram *program, const DensityRequest *request, Error *error) {
    const Flame *flame = request->flame;
    program->count = flame->count;
    program->final_count = flame->final_count;
    program->has_xaos = flame_has_xaos(flame);
    program->has_tints = flame_has_tints(flame);
    const int rows = 1 + (program->has_xaos ? flame->count : 0);
    if (!memory_reserve(&program->xforms, &program->xform_capacity,
                        (size_t)flame->count + (size_t)flame->final_count, sizeof(XformProgram),
                        error) ||
        !memory_reserve(&program->calls, &program->call_capacity,
                        (size_t)flame->variation_count + 1, sizeof(VariationCall), error) ||
        !memory_reserve(&program->chances, &program->chance_capacity,
                        (size_t)rows * (size_t)flame->count, sizeof(float), error))
        return false;
    add_xforms(program, flame);
    for (int row = 0; row < rows; row++)
        add_chances(program->chances + (ptrdiff_t)row * flame->count, flame,
                    flame_total_chance(flame, row - 1) > 0 ? row - 1 : -1);
    program->has_alpha = density_palette_bytes(request, program->colors);
    program->dither = request->blends_palette;
    put_affine(program->to_pixels, density_to_pixels(request));
    return true;
}

void chaos_program_release(ChaosProgram *program) {
    free(program->xforms);
    free(program->calls);
    free(program->chances);
}
