#include "scene/write/entry_scene.h"

#include "base/text/quote.h"
#include "scene/limits.h"
#include "scene/write/flame_maps.h"

const char WRITE_VIEW_ADVICE[] = "# The view is automatic. To choose your own:\n"
                                 "# view: {center: [0, 0], width: 4, rotate: 0}\n";
const char WRITE_FIELD_ADVICE[] = "# escape, levels, index, distance or density\n";
const char WRITE_PALETTE_ADVICE[] = "# a stock name, a .map or .ggr file, or ['#012', '#fc6']\n";

// A name from the user's file appears only as a JSON string, which YAML reads as plain text.
static void write_heading(Buffer *scene, const Entry *entry) {
    const FlameEntry *flame = entry->flame;
    const bool has_size = flame && entry->system.map_count == 0 && flame->width > 0 &&
                          flame->width <= SCENE_SIDE_MAX && flame->height <= SCENE_SIDE_MAX;
    buffer_printf(scene, "# A scene for escapement. Try it with:\n"
                         "#   escapement still THIS.yaml -o first.png\n"
                         "version: 1\ntitle: ");
    json_string(scene, entry->name);
    buffer_printf(
        scene,
        "\nvideo: {size: %dx%d, fps: 25, frames: 250}\n\n"
        "# [a, b, c, d, e, f] is x' = ax + by + e, y' = cx + dy + f.\n"
        "# Any number may be an expression, such as 0.5 + sin(tau*t)/20.\n"
        "system:\n%s  maps:\n",
        has_size ? flame->width : 1280, has_size ? flame->height : 720,
        flame ? "  # spin: 360*t          # with `loop: true` in video, the classic loop\n" : "");
}

static void write_system(Buffer *scene, const System *system) {
    for (int i = 0; i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        write_affine(scene, "    - {matrix: ", map->affine);
        if (map->weight != 1)
            write_number(scene, ", weight: ", map->weight);
        buffer_printf(scene, "}\n");
    }
}

static void write_view(Buffer *scene, Camera camera) {
    if (camera.scale == 0) {
        buffer_printf(scene, "\n%s", WRITE_VIEW_ADVICE);
        return;
    }
    const View view = camera_view(camera);
    write_number(scene, "\nview: {center: [", view.center.x);
    write_number(scene, ", ", view.center.y);
    write_number(scene, "], width: ", view.width);
    write_number(scene, ", rotate: ", view.rotate);
    buffer_printf(scene, "}\n");
}

static void write_curves(Buffer *scene, const ColorCurves *curves) {
    buffer_printf(scene, "  curves:\n%s", curves->sparing > 0 ? "    background: false\n" : "");
    for (int i = 0; i < COLOR_CURVES; i++) {
        const ColorCurve *curve = &curves->curves[i];
        if (curve->count < 2)
            continue;
        buffer_printf(scene, "    %s: ", COLOR_CURVE_NAMES[i]);
        for (int k = 0; k < curve->count; k++)
            buffer_printf(scene, "%s[%g, %g]", k ? ", " : "[", curve->x[k], curve->y[k]);
        buffer_printf(scene, "]\n");
    }
}

static void write_tone(Buffer *scene, const Tone *tone) {
    buffer_printf(scene, "\ndensity:\n");
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++) {
        const double value = tone_get(tone, setting);
        if (isnan(value) || (setting->is_rare && value == setting->fallback))
            continue;
        buffer_printf(scene, "  %s", setting->name);
        write_number(scene, ": ", value);
        buffer_printf(scene, "\n");
    }
    for (int shape = 0; shape < FILTER_SHAPES; shape++)
        if (shape != FILTER_GAUSSIAN && tone->filter_shares[shape] == 1)
            buffer_printf(scene, "  filter_shape: %s\n", FILTER_SHAPE_NAMES[shape]);
    if (color_curves_matter(&tone->curves))
        write_curves(scene, &tone->curves);
    if (backdrop_is_flat(&tone->backdrop))
        return;
    for (int i = 0; i < BACKDROP_COLORS; i++)
        write_color(scene, i ? ", " : "  background_gradient: [", tone->backdrop.colors[i]);
    buffer_printf(scene, "]\n");
}

static void write_colors(Buffer *scene, const Genome *genome) {
    enum { PER_LINE = 8 };
    const Color background = genome->tone.backdrop.colors[BACKDROP_MIDDLE];
    if (backdrop_is_flat(&genome->tone.backdrop) &&
        background.red + background.green + background.blue > 0) {
        write_color(scene, "  background: ", background);
        buffer_printf(scene, "\n");
    }
    if (!genome->palette) {
        buffer_printf(scene, "  # palette: prism       %s", WRITE_PALETTE_ADVICE);
        return;
    }
    buffer_printf(scene, "  blend: %s\n  palette: [             %s",
                  genome->blends_palette ? "srgb" : "none", WRITE_PALETTE_ADVICE);
    for (int i = 0; i < GENOME_COLORS; i++)
        write_color(scene, i == 0 ? "    " : i % PER_LINE ? ", " : ",\n    ", genome->palette[i]);
    buffer_printf(scene, "]\n");
}

// A linear entry gets `auto`, so that its scene has the same fields as it has, for the same calls.
bool write_entry_scene(Buffer *scene, const Entry *entry, const Genome *genome, Error *error) {
    const Genome blank = genome_blank();
    write_heading(scene, entry);
    if (!genome)
        write_system(scene, &entry->system);
    else if (!write_flame_maps(scene, &genome->flame, entry->flame->locations, error))
        return false;
    write_view(scene, (genome ? genome : &blank)->camera);
    if (genome)
        write_tone(scene, &genome->tone);
    buffer_printf(scene, "\ncolor:\n  field: %-15s %s",
                  entry->system.map_count ? "auto" : "density", WRITE_FIELD_ADVICE);
    write_colors(scene, genome ? genome : &blank);
    return true;
}
