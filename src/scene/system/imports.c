#include "scene/system/imports.h"

#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/hsv.h"
#include "base/memory.h"
#include "base/text/text.h"
#include "flame/blend.h"

static const char *const PALETTE_FILES[] = {"/usr/share/flam3/flam3-palettes.xml",
                                            "/usr/local/share/flam3/flam3-palettes.xml"};

// An animation may have thousands of flames, each with the same warning at another line.
enum { NOTES_LENGTH_MAX = 4000 };

static void note(const Imports *imports, const char *line) {
    if (imports->notes->length < NOTES_LENGTH_MAX && !strstr(buffer_text(imports->notes), line))
        buffer_printf(imports->notes, "%s\n", line);
}

bool imports_add(Imports *imports, const Entry *entry, const ImportedFlame **flame, Error *error) {
    *flame = NULL;
    if (entry->error)
        return error_input(error, "%s", entry->error);
    if (!files_use_entry(imports->files, entry, error))
        return false;
    if (entry->warning)
        note(imports, entry->warning);
    if (!imports->first)
        imports->first = entry;
    if (!imports->palette && entry->palette.count > 0)
        imports->palette = &entry->palette;
    if (!entry->flame)
        return true;
    ImportedFlame *added = arena_alloc(imports->arena, 1, sizeof *added, error);
    if (!added)
        return false;
    *added = (ImportedFlame){entry, entry->flame->genome, NULL};
    *(imports->flames ? &imports->last_flame->next : &imports->flames) = added;
    *flame = imports->last_flame = added;
    return true;
}

// flam3 itself looks where this variable says.
static bool extract_palette(int number, Buffer *map) {
    const char *named = getenv("flam3_palettes");
    bool found = false;
    for (int i = 0; !found && i < (named ? 1 : COUNT_OF(PALETTE_FILES)); i++) {
        Buffer text = {0};
        Error ignored;
        map->length = 0;
        found = text_read(named ? named : PALETTE_FILES[i], &text, &ignored) &&
                gradient_extract_flam3(buffer_text(&text), number, map);
        buffer_release(&text);
    }
    return found;
}

// The palette counts as one of the scene's files, so that a job keeps it, and a recipe holds it.
// `*colors` is NULL if it was not found.
static bool load_numbered(Imports *imports, NumberedPalette palette, Location location,
                          Color **colors, Error *error) {
    const Path name = path_format("flam3-palette-%d.map", palette.number);
    const char *text = files_known_text(imports->files, name.text);
    Buffer map = {0};
    Gradient gradient = {0};
    if (!text && extract_palette(palette.number, &map))
        text = buffer_text(&map);
    *colors = text ? arena_alloc(imports->arena, GENOME_COLORS, sizeof(Color), error) : NULL;
    const bool ok = !text || (*colors && buffer_check(&map, error) &&
                              files_add_text(imports->files, name.text, text, error) &&
                              gradient_parse_map(text, name.text, &gradient, error));
    for (int i = 0; text && ok && i < GENOME_COLORS; i++) {
        Hsv hsv = hsv_of_color(gradient.colors[i]);
        hsv.hue += palette.hue;
        (*colors)[i] = hsv_to_color(hsv);
    }
    if (!text) {
        Error line;
        error_set(&line, STATUS_OK, location,
                  "flam3's palette %d was not found, so another is used; flam3-palettes.xml has "
                  "them (Debian: flam3-palette)",
                  palette.number);
        note(imports, line.message);
    }
    buffer_release(&map);
    free(gradient.colors);
    return ok;
}

// flam3 chooses the estimator's radius by all of a cell's samples, and we by those that the
// palette's alpha lets through. The mean alpha makes up for most of that.
static void fit_tone_to_colors(Genome *genome, double gain) {
    double alpha = 0;
    for (int i = 0; i < GENOME_COLORS; i++)
        alpha += genome->palette[i].alpha;
    genome->tone.estimator_radius *= pow(alpha / GENOME_COLORS, genome->tone.estimator_curve);
    genome->tone.white_level /= gain;
}

static bool load_palette(Imports *imports, ImportedFlame *flame, Error *error) {
    const FlameEntry *own = flame->entry->flame;
    Color *first = NULL, *second = NULL;
    if ((own->palettes[0].number >= 0 &&
         !load_numbered(imports, own->palettes[0], own->location, &first, error)) ||
        (first && own->palette_blend != 0 &&
         !load_numbered(imports, own->palettes[1], own->location, &second, error)))
        return false;
    if (first && second)
        palette_blend(first, second, own->palette_blend, first);
    if (first)
        flame->genome.palette = first;
    else if (flame->genome.palette)
        fit_tone_to_colors(&flame->genome, own->palette_gain);
    return true;
}

bool imports_complete_flames(Imports *imports, bool needs_palette, Error *error) {
    Genome *common = &imports->common;
    *common = imports->flames ? imports->flames->genome : genome_blank();
    common->flame = (Flame){0};
    for (ImportedFlame *flame = imports->flames; flame; flame = flame->next) {
        if (needs_palette && !load_palette(imports, flame, error))
            return false;
        if (!common->palette)
            common->palette = flame->genome.palette;
        if (common->camera.scale == 0 && flame->genome.camera.scale > 0) {
            common->camera = flame->genome.camera;
            common->tone.reference = flame->genome.tone.reference;
        }
    }
    for (ImportedFlame *flame = imports->flames; flame; flame = flame->next) {
        Genome *genome = &flame->genome;
        genome->palette = genome->palette ? genome->palette : common->palette;
        if (genome->camera.scale == 0 && common->camera.scale > 0) {
            genome->camera = common->camera;
            genome->tone.reference = common->tone.reference;
        }
    }
    return true;
}

void imports_note_unused(const Imports *imports) {
    for (const ImportedFlame *flame = imports->flames; flame; flame = flame->next) {
        const double turn = flame->genome.camera.rotate;
        Error line;
        if (fmod(turn, 360) != 0) {
            error_set(&line, STATUS_OK, flame->entry->flame->location,
                      "the camera's rotate is ignored (view.rotate=%g turns the picture so)", turn);
            note(imports, line.message);
        }
        if (flame->entry->flame->palettes[0].number >= 0 && flame->entry->palette.count == 0) {
            error_set(&line, STATUS_OK, flame->entry->flame->location,
                      "flam3's numbered palettes colour only a density");
            note(imports, line.message);
        }
    }
}
