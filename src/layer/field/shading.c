#include "layer/field/shading.h"

#include <string.h>

#include "field/address.h"
#include "field/spread.h"
#include "layer/field/user_shader.h"

// In all of a frame's levels. The codes of spread.h then reach to three quarters of them.
enum { SPREAD_UNITS = 256 };

// A file's palette was not made to run from dark to light, as a glow must. So it is faded into
// black, around an attractor of its brightest colour.
static bool is_halo(const LayerState *state) {
    return state->fractal.field == FIELD_DISTANCE && state->look.halo;
}

static Color background_of(const Look *look) {
    return look->has_background ? look->background : (Color){0, 0, 0, 1};
}

// An address is no measure, and has no mean.
static bool has_table(const Shading *shading, const LayerState *state) {
    return shading->sampling.footprint > 0 && state->fractal.field != FIELD_INDEX;
}

static void define_if(Buffer *defines, bool wanted, const char *name) {
    if (wanted)
        buffer_printf(defines, " %s", name);
}

static bool try_shader(Shading *shading, Gpu *gpu, const LayerState *state, Error *error) {
    const ShadingInput trial = {state, window_of_view(state->view, 1, 1), NULL};
    return shading_use(shading, gpu, (ProgramParams){.fragment = "layer/field/shade.frag"}, &trial,
                       error);
}

bool shading_prefilters(const LayerParams *params, const Look *look) {
    return look->antialias && !params->settings.samples_centers &&
           field_prefilters(params->settings.method);
}

bool shading_configure(Shading *shading, Gpu *gpu, const LayerState *state,
                       const LayerParams *params, Sampling sampling, Error *error) {
    const Look *look = &state->look;
    const FieldKind kind = state->fractal.field;
    const VideoSettings *video = params->layer->video;
    const bool deep =
        params->settings.format == PIXELS_RGBA16 || params->settings.format == PIXELS_RGBA_LINEAR;
    // Many samples a pixel can hold a finer line than one can. A landscape's map has one.
    shading->line =
        params->settings.quality == QUALITY_BEST && !look->relief.has_camera ? 0.4 : 0.8;
    shading->line *= sampling.supersample;
    shading->sampling = sampling;
    shading->is_transparent = video->transparent;
    shading->packed = !deep && !video->transparent;
    shading->encodes_ground = shading->packed && look->relief.has_camera;
    palette_lut_forget(&shading->lut);
    buffer_release(&shading->appendix);

    Buffer *defines = &shading->defines;
    buffer_release(defines);
    buffer_printf(defines, "LOOK_SIDE=%d LOOK_CODE_MAX=%d", PALETTE_LUT_SIDE, SPREAD_CODE_MAX);
    define_if(defines, has_table(shading, state), "LOOK_FILTERED");
    define_if(defines, sampling.footprint > 0 && kind == FIELD_LEVELS, "LOOK_LEVELS");
    define_if(defines, sampling.supersample > 1, "LOOK_FINE");
    define_if(defines, shading->packed, "LOOK_PACKED");
    define_if(defines, shading->encodes_ground, "LOOK_ENCODED_GROUND");
    define_if(defines, video->transparent, "LOOK_TRANSPARENT");
    define_if(defines, tone_is_logarithmic(&state->fractal), "LOOK_LOGARITHMIC");
    define_if(defines, kind == FIELD_INDEX, "LOOK_INDEX" ADDRESS_CONSTANTS);
    define_if(defines, kind == FIELD_DISTANCE, "LOOK_DISTANCE");
    define_if(defines, look->has_attractor || is_halo(state), "LOOK_ATTRACTOR");
    define_if(defines, look->has_background || is_halo(state), "LOOK_BACKGROUND");
    define_if(defines, look->relief.enabled, "LOOK_RELIEF");
    define_if(defines, look->shader_text, "LOOK_USER");
    return buffer_check(defines, error) &&
           (!look->shader_text ||
            (user_shader_write(state, &shading->appendix, error) &&
             (params->settings.format == PIXELS_FIELD || try_shader(shading, gpu, state, error))));
}

void shading_release(Shading *shading) {
    palette_lut_release(&shading->lut);
    target_release(&shading->table.texture);
    buffer_release(&shading->defines);
    buffer_release(&shading->appendix);
}

static double spread_unit(const ToneMap *tone) {
    return (tone->high - tone->low) / SPREAD_UNITS;
}

FieldRequest shading_request(const Shading *shading, const LayerParams *params,
                             const ShadingInput *input) {
    const ToneMap tone = tone_map_of_frame(input->state, 1);
    return (FieldRequest){.fractal = &input->state->fractal,
                          .window = input->window,
                          .quality = params->settings.quality,
                          .method = params->settings.method,
                          .footprint = shading->sampling.footprint,
                          .spread_unit = spread_unit(&tone),
                          .skips_uniting = params->settings.skips_uniting,
                          .skips_refining = params->settings.skips_refining,
                          .shows_slopes = input->state->look.relief.enabled};
}

// Sets the uniforms of filtered.glsl. `pixel` is the side of one of the field's, in scene units.
static bool set_table(Shading *shading, Gpu *gpu, GLuint program, const LayerState *state,
                      const ToneMap *tone, double pixel, Error *error) {
    const Look *look = &state->look;
    ColorTableParams params;
    memset(&params, 0, sizeof params);
    params.tone = *tone;
    params.field = state->fractal.field;
    params.cycles = look->cycles;
    params.offset = look->offset - floor(look->offset);
    params.is_logarithmic = tone_is_logarithmic(&state->fractal);
    params.is_transparent = shading->is_transparent;
    params.has_background = look->has_background || is_halo(state);
    params.has_attractor = look->has_attractor || is_halo(state);
    params.packed = shading->packed;
    params.background = background_of(look);
    params.attractor = look->has_attractor ? look->attractor : shading->lut.brightest;
    params.palette_reach = shading->lut.reach;
    params.palette_serial = shading->lut.serial;
    ColorTable *table = &shading->table;
    if (!color_table_update(table, gpu, &params, &shading->lut, error))
        return false;
    const double scale = (table->columns - 1) / (tone->high - tone->low),
                 footprint = shading->sampling.footprint;
    program_set_texture(program, "look_colors", 2, table->texture.texture);
    program_set_vec2(program, "look_colors_scale", 1.0 / table->texture.capacity_width,
                     1.0 / table->texture.capacity_height);
    program_set_vec4(program, "look_columns", scale, -scale * tone->low, table->columns - 1,
                     table->columns);
    program_set_vec4(program, "look_rows", scale / table->least,
                     spread_unit(tone) * scale / table->least, table->rows - 1,
                     params.field == FIELD_DISTANCE ? footprint * pixel
                                                    : footprint * footprint / 12);
    return true;
}

static void set_color(GLuint program, const char *name, Color color) {
    program_set_vec4(program, name, color.red, color.green, color.blue, color.alpha);
}

static void set_tone(GLuint program, const ToneMap *tone) {
    program_set_float(program, "look_gain", tone->gain);
    program_set_vec2(program, "look_value_ramp", tone->value.scale, tone->value.shift);
    program_set_vec2(program, "look_nearness_ramp", tone->nearness.scale, tone->nearness.shift);
    program_set_vec2(program, "look_attractor_ramp", tone->attractor.scale, tone->attractor.shift);
}

Affine shading_to_view(const View *view, const Window *window) {
    const double c = view->width * cos(view->rotate * DEGREE);
    const double s = view->width * sin(view->rotate * DEGREE);
    Affine from_center = window->to_scene;
    from_center.e += window->anchor.x - view->center.x;
    from_center.f += window->anchor.y - view->center.y;
    return affine_compose(affine_invert((Affine){c, -s, s, c, 0, 0}), from_center);
}

static void set_window(GLuint program, const View *view, const Window *window) {
    const Affine m = shading_to_view(view, window);
    program_set_vec4(program, "look_view", view->center.x, view->center.y,
                     view->width * cos(view->rotate * DEGREE),
                     view->width * sin(view->rotate * DEGREE));
    program_set_vec4(program, "look_to_view", m.a, m.c, m.b, m.d);
    program_set_vec2(program, "look_corner", m.e, m.f);
}

static void set_light(GLuint program, const Relief *relief) {
    const double azimuth = relief->light_azimuth * DEGREE;
    const double elevation = relief->light_elevation * DEGREE;
    program_set_vec4(program, "light_source", cos(azimuth) * cos(elevation),
                     sin(azimuth) * cos(elevation), sin(elevation), relief->height);
    program_set_vec2(program, "light_finish", relief->ambient, relief->shine);
}

static GLuint compile(const Shading *shading, Gpu *gpu, ProgramParams params,
                      const ShadingInput *input, Error *error) {
    Buffer defines = {0};
    buffer_printf(&defines, "%s %s", buffer_text(&shading->defines),
                  params.defines ? params.defines : "");
    define_if(&defines, input->field && field_is_blocks(input->field), "BLOCKS");
    params.defines = buffer_text(&defines);
    params.appendix = shading->appendix.data;
    const GLuint program = buffer_check(&defines, error) ? program_use(gpu, &params, error) : 0;
    buffer_release(&defines);
    if (!program && params.appendix && error->status == STATUS_BAD_INPUT)
        user_shader_explain(&input->state->look, error);
    return program;
}

static bool update_lut(Shading *shading, Gpu *gpu, const LayerState *state, Error *error) {
    const PaletteLutParams table = {&state->look.palette, tone_map_of_frame(state, 1).classic_end,
                                    shading->packed, background_of(&state->look)};
    return palette_lut_update(&shading->lut, gpu, &table, error);
}

bool shading_describe(Shading *shading, Gpu *gpu, const LayerState *state, FrameKey *key,
                      Error *error) {
    const Look *look = &state->look;
    if (!update_lut(shading, gpu, state, error))
        return false;
    // A user's shader can read the time.
    const double numbers[] = {look->offset, look->cycles, look->shader_text ? state->frame : 0};
    FRAME_KEY_ADD(key, numbers);
    FRAME_KEY_ADD(key, look->attractor);
    FRAME_KEY_ADD(key, shading->lut.serial);
    FRAME_KEY_ADD(key, state->view);
    frame_key_add_fractal(key, &state->fractal);
    return true;
}

GLuint shading_use(Shading *shading, Gpu *gpu, ProgramParams params, const ShadingInput *input,
                   Error *error) {
    const Look *look = &input->state->look;
    const Affine to_scene = input->window.to_scene;
    const double pixel = hypot(to_scene.a, to_scene.c);
    const ToneMap tone = tone_map_of_frame(input->state, shading->line * pixel);
    if (!update_lut(shading, gpu, input->state, error))
        return 0;
    const GLuint program = compile(shading, gpu, params, input, error);
    if (!program || (has_table(shading, input->state) &&
                     !set_table(shading, gpu, program, input->state, &tone, pixel, error)))
        return 0;
    program_set_texture(program, "look_field", 0, input->field ? input->field->texture : 0);
    if (input->field)
        program_set_vec2(program, "look_field_scale", 1.0 / input->field->capacity_width,
                         1.0 / input->field->capacity_height);
    program_set_texture(program, "look_table", 1, shading->lut.table.texture);
    program_set_float(program, "look_last", shading->lut.reach * (PALETTE_LUT_SIZE - 1));
    program_set_vec2(program, "look_cycling", look->cycles, look->offset - floor(look->offset));
    program_set_float(program, "look_ceiling", input->state->fractal.ceiling);
    set_tone(program, &tone);
    set_color(program, "look_background", background_of(look));
    set_color(program, "look_attractor",
              look->has_attractor ? look->attractor : shading->lut.brightest);
    set_window(program, &input->state->view, &input->window);
    if (look->relief.enabled)
        set_light(program, &look->relief);
    if (look->shader_text)
        user_shader_set(program, input->state);
    return program;
}
