#include "scene/look_def.h"

#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/memory.h"
#include "scene/parse/keys.h"

static bool read_palette_file(LookDef *def, const Node *name, FileSet *files, Error *error) {
    const char *extension = path_extension(name->text);
    const bool is_map = strcasecmp(extension, ".map") == 0;
    if (!is_map && strcasecmp(extension, ".ggr") != 0)
        return error_at(error, name->location, "'%.200s' is not a .map or .ggr file", name->text);
    const OpenFile *file = files_open(files, name, error);
    def->fixed.palette.gradient = &def->gradient;
    return file && (is_map ? gradient_parse_map : gradient_parse_ggr)(
                       buffer_text(&file->text), file->path, &def->gradient, error);
}

static bool choose_palette(LookDef *def, const Imports *imports, Error *error) {
    static const char *const stocks[] = {[FIELD_ESCAPE] = "classic",
                                         [FIELD_LEVELS] = "classic",
                                         [FIELD_INDEX] = "spectrum",
                                         [FIELD_DISTANCE] = "glow",
                                         [FIELD_DENSITY] = "prism"};
    const Node *palette = node_get(def->color, "palette"), *blend = node_get(def->color, "blend");
    PaletteChoice *choice = &def->fixed.palette;
    choice->location = (palette ? palette : def->color)->location;
    def->list = palette && palette->kind == NODE_LIST ? palette : NULL;
    if (def->list)
        return true;
    if (blend->word != BLEND_PERCEPTUAL)
        return error_at(error, blend->location, "blend is for a palette that is a list of colours");
    if (palette && strpbrk(palette->text, "./"))
        return read_palette_file(def, palette, imports->files, error);
    if (!palette && imports->palette && def->field != FIELD_DENSITY)
        choice->gradient = imports->palette;
    else
        choice->stock = palette ? palette->text : stocks[def->field];
    return true;
}

// An optional section that is `false` stays a scalar.
static const Node *section(const Node *parent, const char *key) {
    const Node *node = node_get(parent, key);
    return node && node->kind == NODE_MAPPING ? node : NULL;
}

bool look_def_init(LookDef *def, const Node *root, FieldKind field, const Imports *imports,
                   Error *error) {
    const Node *color = def->color = section(root, "color");
    const Node *background = node_get(color, "background");
    const Node *shader = node_get(color, "shader");
    def->relief = section(root, "relief");
    def->field = field;
    def->transparent =
        background && background->kind == NODE_SCALAR && node_color(background, NULL).alpha < 1;
    def->fixed.antialias = node_get(color, "antialias")->number != 0;
    def->fixed.has_background = background != NULL;
    def->fixed.has_attractor = node_get(color, "attractor") != NULL;
    if (shader) {
        const OpenFile *file = files_open(imports->files, shader, error);
        if (!file)
            return false;
        def->fixed.shader_path = file->path;
        def->fixed.shader_text = buffer_text(&file->text);
    }
    if (!choose_palette(def, imports, error))
        return false;
    const Node *named = node_get(color, "field");
    const bool is_auto = named && strcmp(named->text, "auto") == 0;
    const Node *halo = node_get(color, "halo");
    def->fixed.halo =
        halo ? halo->number != 0 : def->fixed.palette.gradient || (def->list && is_auto);
    return true;
}

void look_def_release(LookDef *def) {
    free(def->gradient.colors);
    *def = (LookDef){0};
}

bool look_def_has_camera(const LookDef *def) {
    return section(def->relief, "camera");
}

static Relief relief_of(const Node *node, const double *values) {
    const Node *light = section(node, "light"), *camera = section(node, "camera");
    Relief relief = {.enabled = true,
                     .height = node_number(node, "height", values),
                     .light_azimuth = node_number(light, "azimuth", values),
                     .light_elevation = node_number(light, "elevation", values),
                     .ambient = node_number(node, "ambient", values),
                     .shine = node_number(node, "shine", values),
                     .has_camera = camera != NULL};
    if (camera) {
        relief.camera_azimuth = node_number(camera, "azimuth", values);
        relief.camera_elevation = node_number(camera, "elevation", values);
        relief.camera_distance = node_number(camera, "distance", values);
        relief.camera_fov = node_number(camera, "fov", values);
    }
    return relief;
}

static bool fill_palette(const LookDef *def, LayerState *state, Error *error) {
    const PaletteBlend blend = node_get(def->color, "blend")->word;
    Gradient *list = state->colors = memory_alloc(1, sizeof *list, error);
    if (!list || !(list->colors = memory_alloc((size_t)def->list->count, sizeof(Color), error)))
        return false;
    list->stepped = blend == BLEND_NONE;
    for (const Node *item = def->list->first; item; item = item->next)
        list->colors[list->count++] = node_color(item, state->values);
    PaletteChoice *choice = &state->look.palette;
    if (blend == BLEND_PERCEPTUAL) {
        choice->colors = list->colors;
        choice->color_count = list->count;
    } else {
        choice->gradient = list;
    }
    return true;
}

bool look_def_evaluate(const LookDef *def, LayerState *state, Error *error) {
    const double *values = state->values;
    Look *look = &state->look;
    *look = def->fixed;
    look->offset = node_number(def->color, "offset", values);
    look->cycles = node_number(def->color, "cycles", values);
    look->attractor = node_color(node_get(def->color, "attractor"), values);
    look->background = node_color(node_get(def->color, "background"), values);
    if (def->relief)
        look->relief = relief_of(def->relief, values);
    return !def->list || fill_palette(def, state, error);
}
