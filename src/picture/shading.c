#include "picture/shading.h"

#include "picture/tone_map.h"
#include "picture/user_shader.h"

static const Color BLACK = {0, 0, 0, 1};

// A file's palette was not made to run from dark to light, as a glow must. So it is faded into
// black, around an attractor of its brightest colour.
static bool is_halo(const FrameState *state) {
    return state->fractal.field == FIELD_DISTANCE && state->look.halo;
}

static void define_if(Buffer *defines, bool wanted, const char *name) {
    if (wanted)
        buffer_printf(defines, " %s", name);
}

bool shading_configure(Shading *shading, const FrameState *state, const PictureParams *params,
                       Error *error) {
    const Look *look = &state->look;
    const FieldKind kind = state->fractal.field;
    const VideoSettings *video = scene_video(params->scene);
    const bool deep = params->format == PIXELS_RGBA16 || params->format == PIXELS_RGBA_LINEAR;
    // Many samples a pixel can hold a finer line than one can. A landscape's map has one.
    shading->line = params->quality == QUALITY_BEST && !look->relief.has_camera ? 0.4 : 0.8;
    shading->packed = !deep && !video->transparent;
    palette_lut_forget(&shading->lut);
    buffer_release(&shading->appendix);

    Buffer *defines = &shading->defines;
    buffer_release(defines);
    buffer_printf(defines, "LOOK_SIDE=%d", PALETTE_LUT_SIDE);
    define_if(defines, shading->packed, "LOOK_PACKED");
    define_if(defines, video->transparent, "LOOK_TRANSPARENT");
    define_if(defines, tone_is_logarithmic(&state->fractal), "LOOK_LOGARITHMIC");
    define_if(defines, kind == FIELD_INDEX, "LOOK_INDEX");
    define_if(defines, kind == FIELD_DISTANCE, "LOOK_DISTANCE");
    define_if(defines, look->has_attractor || is_halo(state), "LOOK_ATTRACTOR");
    define_if(defines, look->has_background || is_halo(state), "LOOK_BACKGROUND");
    define_if(defines, look->relief.enabled, "LOOK_RELIEF");
    define_if(defines, look->shader_text, "LOOK_USER");
    return buffer_check(defines, error) &&
           (!look->shader_text || user_shader_write(state, &shading->appendix, error));
}

void shading_release(Shading *shading) {
    palette_lut_release(&shading->lut);
    buffer_release(&shading->defines);
    buffer_release(&shading->appendix);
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

static void set_window(GLuint program, const View *view, const Window *window) {
    const double c = view->width * cos(view->rotate * DEGREE);
    const double s = view->width * sin(view->rotate * DEGREE);
    Affine from_center = window->to_scene;
    from_center.e += window->anchor.x - view->center.x;
    from_center.f += window->anchor.y - view->center.y;
    const Affine m = affine_compose(affine_invert((Affine){c, -s, s, c, 0, 0}), from_center);
    program_set_vec4(program, "look_view", view->center.x, view->center.y, c, s);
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

static GLuint compile(const Shading *shading, Gpu *gpu, ProgramParams params, const Look *look,
                      Error *error) {
    Buffer defines = {0};
    buffer_printf(&defines, "%s %s", buffer_text(&shading->defines),
                  params.defines ? params.defines : "");
    params.defines = buffer_text(&defines);
    params.appendix = shading->appendix.data;
    const GLuint program = buffer_check(&defines, error) ? program_use(gpu, &params, error) : 0;
    buffer_release(&defines);
    if (!program && params.appendix && error->status == STATUS_BAD_INPUT)
        user_shader_explain(look, error);
    return program;
}

GLuint shading_use(Shading *shading, Gpu *gpu, ProgramParams params, const ShadingInput *input,
                   Error *error) {
    const Look *look = &input->state->look;
    const Affine to_scene = input->window.to_scene;
    const ToneMap tone =
        tone_map_of_frame(input->state, shading->line * hypot(to_scene.a, to_scene.c));
    const Color background = look->has_background ? look->background : BLACK;
    const PaletteLutParams table = {&look->palette, tone.classic_end, shading->packed, background};
    if (!palette_lut_update(&shading->lut, gpu, &table, error))
        return 0;
    const GLuint program = compile(shading, gpu, params, look, error);
    if (!program)
        return 0;
    program_set_texture(program, "look_field", 0, input->field ? input->field->texture : 0);
    if (input->field)
        program_set_vec2(program, "look_field_scale", 1.0 / input->field->capacity_width,
                         1.0 / input->field->capacity_height);
    program_set_texture(program, "look_table", 1, shading->lut.table.texture);
    program_set_float(program, "look_last", shading->lut.reach * (PALETTE_LUT_SIZE - 1));
    program_set_vec2(program, "look_cycling", look->cycles, look->offset - floor(look->offset));
    set_tone(program, &tone);
    set_color(program, "look_background", background);
    set_color(program, "look_attractor",
              look->has_attractor ? look->attractor : shading->lut.brightest);
    set_window(program, &input->state->view, &input->window);
    if (look->relief.enabled)
        set_light(program, &look->relief);
    if (look->shader_text)
        user_shader_set(program, input->state);
    return program;
}
