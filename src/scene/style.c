#include "scene/style.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/memory.h"
#include "scene/scalar.h"

// `transparent` is the only word that stands for a colour.
static Color color_of(const Node *node) {
    Color color = {0};
    if (node && node->kind == NODE_LIST)
        color = (Color){(float)node->first->number, (float)node->first->next->number,
                        (float)node->last->number, 1};
    else if (node)
        scalar_color(node->text, &color);
    return color;
}

static bool read_palette_file(Style *style, const Node *name, Files *files, Error *error) {
    const char *extension = path_extension(name->text);
    const bool is_map = strcasecmp(extension, ".map") == 0;
    if (!is_map && strcasecmp(extension, ".ggr") != 0)
        return error_at(error, name->location, "'%.200s' is not a .map or .ggr file", name->text);
    const OpenFile *file = files_open(files, name, error);
    style->fixed.palette.gradient = &style->gradient;
    return file && (is_map ? gradient_parse_map : gradient_parse_ggr)(
                       buffer_text(&file->text), file->path, &style->gradient, error);
}

static bool choose_palette(Style *style, const Imports *imports, Error *error) {
    static const char *const stocks[] = {[FIELD_ESCAPE] = "classic",
                                         [FIELD_LEVELS] = "classic",
                                         [FIELD_INDEX] = "spectrum",
                                         [FIELD_DISTANCE] = "glow"};
    const Node *palette = node_get(style->color, "palette"),
               *blend = node_get(style->color, "blend");
    PaletteChoice *choice = &style->fixed.palette;
    choice->location = (palette ? palette : style->color)->location;
    style->list = palette && palette->kind == NODE_LIST ? palette : NULL;
    if (style->list)
        return true;
    if (blend->word != BLEND_PERCEPTUAL)
        return error_at(error, blend->location, "blend is for a palette that is a list of colours");
    if (palette && strpbrk(palette->text, "./"))
        return read_palette_file(style, palette, imports->files, error);
    if (!palette && imports->palette)
        choice->gradient = imports->palette;
    else
        choice->stock = palette ? palette->text : stocks[style->field];
    return true;
}

// An optional section that is `false` stays a scalar.
static const Node *section(const Node *parent, const char *key) {
    const Node *node = node_get(parent, key);
    return node && node->kind == NODE_MAPPING ? node : NULL;
}

bool style_init(Style *style, const Node *root, const Imports *imports, Error *error) {
    const Node *color = style->color = section(root, "color");
    const Node *field = node_get(color, "field"), *background = node_get(color, "background");
    const Node *shader = node_get(color, "shader");
    style->relief = section(root, "relief");
    style->field = field ? (FieldKind)field->word : imports->first ? FIELD_DISTANCE : FIELD_ESCAPE;
    if (field && style->field > FIELD_LEVELS && node_get(node_get(root, "system"), "julia"))
        return error_at(error, field->location,
                        "a Julia set has only the fields escape and levels");
    style->transparent = background && color_of(background).alpha < 1;
    style->fixed.has_background = background != NULL;
    style->fixed.has_attractor = node_get(color, "attractor") != NULL;
    if (shader) {
        const OpenFile *file = files_open(imports->files, shader, error);
        if (!file)
            return false;
        style->fixed.shader_path = file->path;
        style->fixed.shader_text = buffer_text(&file->text);
    }
    if (!choose_palette(style, imports, error))
        return false;
    const Node *halo = node_get(color, "halo");
    style->fixed.halo = halo ? halo->number != 0 : style->fixed.palette.gradient != NULL;
    return true;
}

void style_release(Style *style) {
    free(style->gradient.colors);
    *style = (Style){0};
}

static Relief relief_of(const Node *node) {
    const Node *light = section(node, "light"), *camera = section(node, "camera");
    Relief relief = {.enabled = true,
                     .height = node_number(node, "height"),
                     .light_azimuth = node_number(light, "azimuth"),
                     .light_elevation = node_number(light, "elevation"),
                     .ambient = node_number(node, "ambient"),
                     .shine = node_number(node, "shine"),
                     .has_camera = camera != NULL};
    if (camera) {
        relief.camera_azimuth = node_number(camera, "azimuth");
        relief.camera_elevation = node_number(camera, "elevation");
        relief.camera_distance = node_number(camera, "distance");
        relief.camera_fov = node_number(camera, "fov");
    }
    return relief;
}

static bool fill_palette(const Style *style, FrameState *state, Error *error) {
    const Blend blend = node_get(style->color, "blend")->word;
    Gradient *list = state->colors = memory_alloc(1, sizeof *list, error);
    if (!list || !(list->colors = memory_alloc((size_t)style->list->count, sizeof(Color), error)))
        return false;
    list->stepped = blend == BLEND_NONE;
    for (const Node *item = style->list->first; item; item = item->next)
        list->colors[list->count++] = color_of(item);
    PaletteChoice *choice = &state->look.palette;
    if (blend == BLEND_PERCEPTUAL) {
        choice->colors = list->colors;
        choice->color_count = list->count;
    } else {
        choice->gradient = list;
    }
    return true;
}

bool style_apply(const Style *style, FrameState *state, Error *error) {
    Look *look = &state->look;
    *look = style->fixed;
    look->offset = node_number(style->color, "offset");
    look->cycles = node_number(style->color, "cycles");
    look->attractor = color_of(node_get(style->color, "attractor"));
    look->background = color_of(node_get(style->color, "background"));
    if (style->relief)
        look->relief = relief_of(style->relief);
    return !style->list || fill_palette(style, state, error);
}
