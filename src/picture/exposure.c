#include "picture/exposure.h"

#include "base/cancel.h"
#include "picture/pattern.h"
#include "scene/limits.h"

// Every count of instants is odd, and of samples even, which leaves the result in means[0].
static const int instants[] = {[QUALITY_DRAFT] = 3, [QUALITY_NORMAL] = 9, [QUALITY_BEST] = 21};

enum { SLOPES_ACROSS = 2048 };
_Static_assert(SCENE_SIDE_MAX / SLOPES_ACROSS <= FIELD_TILE, "a slope must end within the margin");

static bool shot_at(Exposure *exposure, double frame, Error *error) {
    frame_state_release(&exposure->state);
    return cancel_check(error) &&
           scene_evaluate(exposure->params.scene, frame, &exposure->state, error);
}

static bool is_landscape(const Exposure *exposure) {
    return exposure->state.look.relief.enabled && exposure->state.look.relief.has_camera;
}

// In a large picture, a slope between neighbours would show the field's least errors as facets.
static int slope_reach(const Exposure *exposure) {
    const int width = scene_video(exposure->params.scene)->width / exposure->coarseness;
    return width < 2 * SLOPES_ACROSS ? 1 : width / SLOPES_ACROSS;
}

static GLuint use_shade(Exposure *exposure, const Subject *subject, bool masked, Error *error) {
    const ProgramParams params = {.vertex = masked ? "rough_tiles.vert" : NULL,
                                  .fragment =
                                      is_landscape(exposure) ? "landscape.frag" : "shade.frag"};
    return shading_use(exposure->shading, exposure->gpu, params, subject, error);
}

bool exposure_configure(Exposure *exposure, const PictureParams *params, Error *error) {
    exposure->params = *params;
    const VideoSettings *video = scene_video(params->scene);
    const Look *look = &exposure->state.look;
    if (!shot_at(exposure, 0, error) ||
        !shading_configure(exposure->shading, &exposure->state, params, error))
        return false;
    exposure->surveyed = NAN;
    exposure->instants = exposure->coarseness = 1;
    exposure->cells = exposure->margin = 0;
    exposure->is_direct = true;
    if (params->format == PIXELS_FIELD)
        return true;

    if (video->shutter > 0)
        exposure->instants = instants[params->quality];
    if (params->quality == QUALITY_DRAFT)
        exposure->coarseness = 2;
    if (params->quality == QUALITY_BEST)
        exposure->cells = 4;
    if (params->quality == QUALITY_NORMAL && is_landscape(exposure))
        exposure->cells = 2;
    // Slopes and roughness look at neighbours, which must not end where the tile does.
    exposure->margin = exposure->cells ? FIELD_TILE : look->relief.enabled * slope_reach(exposure);
    exposure->is_direct = exposure->instants == 1 && !exposure->margin && !look->shader_text;
    const Subject trial = {&exposure->state, window_of_view(exposure->state.view, 1, 1), NULL};
    return !look->shader_text || use_shade(exposure, &trial, false, error);
}

void exposure_release(Exposure *exposure) {
    frame_state_release(&exposure->state);
    for (int i = 0; i < 2; i++) {
        target_release(&exposure->means[i]);
        target_release(&exposure->masks[i]);
    }
    landscape_release(&exposure->landscape);
}

static Window window_moved(Window window, Point shift) {
    window.to_scene = affine_compose(window.to_scene, (Affine){1, 0, 0, 1, shift.x, shift.y});
    return window;
}

static Window tile_window(const Exposure *exposure, Tile tile) {
    const VideoSettings *video = scene_video(exposure->params.scene);
    const int k = exposure->coarseness, margin = exposure->margin;
    Window whole = window_of_view(exposure->state.view, video->width, video->height);
    whole.to_scene = affine_compose(whole.to_scene, (Affine){k, 0, 0, k, 0, 0});
    return window_part(whole, tile.column / k - margin, tile.row / k - margin,
                       (tile.width + k - 1) / k + 2 * margin,
                       (tile.height + k - 1) / k + 2 * margin);
}

// One map serves every tile and sample of an instant.
static bool survey(Exposure *exposure, Error *error) {
    if (exposure->surveyed == exposure->state.frame)
        return true;
    const bool ok = landscape_survey(&exposure->landscape, exposure->gpu, exposure->field,
                                     exposure->shading, &exposure->params, &exposure->state, error);
    exposure->surveyed = ok ? exposure->state.frame : NAN;
    return ok;
}

static bool draw_field(Exposure *exposure, Window window, Subject *subject, Error *error) {
    *subject = (Subject){&exposure->state, window, NULL};
    if (is_landscape(exposure) && !exposure->is_direct)
        return survey(exposure, error);
    const FieldRequest request = {.fractal = &exposure->state.fractal,
                                  .window = window,
                                  .quality = exposure->params.quality,
                                  .method = exposure->params.method,
                                  .takes_blocks = exposure->is_direct,
                                  .is_brief = exposure->params.format != PIXELS_YUV420,
                                  .shows_slopes = exposure->state.look.relief.enabled};
    subject->field = field_render(exposure->field, &request, error);
    return subject->field;
}

bool exposure_field(Exposure *exposure, int frame, Tile tile, Subject *subject, Error *error) {
    return shot_at(exposure, frame, error) &&
           draw_field(exposure, tile_window(exposure, tile), subject, error);
}

// Writes to means[into] the mean of this sample and the `earlier` ones that the other holds,
// everywhere or only where `mask` is set.
static bool add_sample(Exposure *exposure, const Subject *subject, int into, int earlier,
                       const Target *mask, Error *error) {
    Target *mean = &exposure->means[into];
    if (!target_reserve(exposure->gpu, mean, GL_RGBA32F, subject->window.width,
                        subject->window.height, error))
        return false;
    const GLuint program = use_shade(exposure, subject, mask, error);
    if (!program)
        return false;
    program_set_texture(program, "mean_so_far", SHADING_UNITS, exposure->means[1 - into].texture);
    program_set_float(program, "mean_share", 1.0 / (earlier + 1));
    program_set_int(program, "look_reach", slope_reach(exposure));
    if (is_landscape(exposure))
        landscape_set(&exposure->landscape, program, SHADING_UNITS + 2,
                      &exposure->state.look.relief);
    target_bind(mean);
    if (mask) {
        program_set_texture(program, "tiles_mask", SHADING_UNITS + 1, mask->texture);
        program_set_int(program, "tiles_across", mask->width);
        program_set_vec2(program, "tiles_size", 2.0 * FIELD_TILE / mean->width,
                         2.0 * FIELD_TILE / mean->height);
        glDrawArrays(GL_TRIANGLES, 0, 6 * mask->width * mask->height);
        gpu_counts(exposure->gpu)->draws++;
    } else {
        program_cover(exposure->gpu);
    }
    glFlush();
    return cancel_check(error);
}

// Marks, in masks[tier], the squares of the first sample that are rough, or for tier 1 noisy.
static bool find_rough(Exposure *exposure, int tier, Error *error) {
    const Target *first = &exposure->means[0];
    Target *mask = &exposure->masks[tier];
    if (!target_reserve(exposure->gpu, mask, GL_R8, (first->width + FIELD_TILE - 1) / FIELD_TILE,
                        (first->height + FIELD_TILE - 1) / FIELD_TILE, error))
        return false;
    const GLuint program =
        program_use(exposure->gpu, &(ProgramParams){.fragment = "rough.frag"}, error);
    if (!program)
        return false;
    program_set_texture(program, "picture", 0, first->texture);
    program_set_vec2(program, "size", first->width, first->height);
    program_set_int(program, "side", FIELD_TILE);
    program_set_int(program, "wants_noise", tier);
    target_bind(mask);
    program_cover(exposure->gpu);
    return true;
}

// Replaces the centre of each rough pixel by one sample in each cell, or four where it is noisy.
static bool refine(Exposure *exposure, Subject subject, Error *error) {
    const bool relief = exposure->state.look.relief.enabled;
    // A distance field has no detail finer than its lines, and a relief is dear to sample.
    const bool can_be_noisy = !relief && exposure->state.fractal.field != FIELD_DISTANCE;
    if (!find_rough(exposure, 0, error) || (can_be_noisy && !find_rough(exposure, 1, error)))
        return false;
    const int round = exposure->cells * exposure->cells;
    const Window window = subject.window;
    for (int i = 0; i < (can_be_noisy ? PATTERN_ROUNDS : 1) * round; i++) {
        const Target *mask = &exposure->masks[i >= round];
        const Point shift = pattern_in_pixel(i, exposure->cells);
        subject.window = window_moved(window, shift);
        if (!is_landscape(exposure)) {
            // Relief reads the field beyond the edge of a rough square.
            subject.field = field_resample(exposure->field, shift, relief ? NULL : mask, error);
            if (!subject.field)
                return false;
        }
        if (!add_sample(exposure, &subject, 1 - i % 2, i, mask, error))
            return false;
    }
    return true;
}

static bool take_instant(Exposure *exposure, int frame, Tile tile, Error *error) {
    Subject subject;
    return exposure_field(exposure, frame, tile, &subject, error) &&
           add_sample(exposure, &subject, 0, 0, NULL, error) &&
           (!exposure->cells || refine(exposure, subject, error));
}

// Each instant takes another place in the pixel, so blur and antialiasing share their samples.
static bool take_shutter(Exposure *exposure, int frame, Tile tile, Error *error) {
    const double open = scene_video(exposure->params.scene)->shutter / 360;
    const int count = exposure->instants;
    for (int i = 0; i < count; i++) {
        const Point shift = exposure->cells ? pattern_with_instant(i, count) : (Point){0, 0};
        Subject subject;
        if (!shot_at(exposure, frame + open * pattern_in_shutter(i, count), error) ||
            !draw_field(exposure, window_moved(tile_window(exposure, tile), shift), &subject,
                        error) ||
            !add_sample(exposure, &subject, i % 2, i, NULL, error))
            return false;
    }
    return true;
}

const Target *exposure_take(Exposure *exposure, int frame, Tile tile, Error *error) {
    const bool ok = exposure->instants > 1 ? take_shutter(exposure, frame, tile, error)
                                           : take_instant(exposure, frame, tile, error);
    return ok ? &exposure->means[0] : NULL;
}
