#include "scene/system/animation.h"

#include "flame/blend.h"

// Whether it has two flames or more, each later than the last.
static bool has_times(const Collection *collection) {
    const Entry *entries = collection->entries;
    for (int i = 1; i < collection->count; i++)
        if (!entries[i].flame || !(entries[i].flame->time > entries[i - 1].flame->time))
            return false;
    return collection->count > 1;
}

static bool same_xforms(const Flame *a, const Flame *b) {
    bool same = a->count == b->count && a->variation_count == b->variation_count;
    for (int i = 0; same && i < a->variation_count; i++)
        same = variation_same_kind(&a->variations[i], &b->variations[i]);
    return same;
}

// Editors number the flames of a pack as if they were frames. Those must not blur into each other.
// In a film, a flame has other variations than the last only where a blend starts or ends.
static bool is_pack(const Collection *collection) {
    int cuts = 0;
    for (int i = 1; i < collection->count; i++) {
        const FlameEntry *last = collection->entries[i - 1].flame;
        const FlameEntry *next = collection->entries[i].flame;
        cuts += next->time - last->time <= 1 && !next->is_generated &&
                (!same_xforms(&last->genome.flame, &next->genome.flame) ||
                 last->width != next->width || last->height != next->height);
    }
    return 2 * cuts >= collection->count - 1;
}

bool animation_read(Animation *animation, const Collection *collection, Imports *imports,
                    Location location, Error *error) {
    if (!has_times(collection))
        return error_at(error, location,
                        "time needs a file of two flames or more, whose `time` attributes rise");
    animation->count = collection->count;
    animation->keys =
        arena_alloc(imports->arena, (size_t)collection->count, sizeof(ImportedFlame *), error);
    bool ok = animation->keys;
    const int width = ok && !is_pack(collection) ? collection->entries[0].flame->width : 0;
    for (int i = 0; ok && i < collection->count; i++) {
        const Entry *entry = &collection->entries[i];
        ok = imports_add(imports, entry, &animation->keys[i], error);
        // flam3-animate gives every flame the size of the first, and leaves its pixels to a unit.
        if (ok && width > 0 && entry->flame->width > 0)
            imports->last_flame->genome.camera.scale *= (double)entry->flame->width / width;
    }
    return ok;
}

static double time_of(const Animation *animation, int key) {
    return animation->keys[key]->entry->flame->time;
}

// The first of the two flames that make a time.
static int key_before(const Animation *animation, double time) {
    int key = 0;
    for (int end = animation->count - 1; end - key > 1;) {
        const int middle = (key + end) / 2;
        *(time_of(animation, middle) <= time ? &key : &end) = middle;
    }
    return key;
}

static bool blend_keys(const Animation *animation, double time, Genome *genome, Error *error) {
    int key = key_before(animation, time);
    const double span = time_of(animation, key + 1) - time_of(animation, key);
    const double k = (time - time_of(animation, key)) / span;
    if (k == 0 || k == 1)
        return genome_copy(genome, &animation->keys[key + (int)k]->genome, error);
    GenomeMix mix = {2, .shares = {1 - k, k}};
    // A Catmull-Rom spline.
    if (animation->keys[key]->entry->flame->is_smooth && key > 0 && key + 2 < animation->count) {
        mix = (GenomeMix){4, .shares = {k * (k * (2 - k) - 1) / 2, (k * k * (3 * k - 5) + 2) / 2,
                                        k * (k * (4 - 3 * k) + 1) / 2, k * k * (k - 1) / 2}};
        key--;
    }
    for (int i = 0; i < mix.count; i++)
        mix.genomes[i] = &animation->keys[key + i]->genome;
    return genome_blend(&mix, genome, error);
}

// flam3-animate holds colours to the palette, which flam3-render does not.
bool animation_evaluate(const Animation *animation, double time, Genome *genome, Error *error) {
    const bool ok = blend_keys(animation, time, genome, error);
    for (int i = 0; i < genome->flame.count + genome->flame.final_count; i++) {
        Xform *xform = &genome->flame.xforms[i];
        xform->color = fmin(fmax(xform->color, 0), 1);
        xform->color_speed = fmin(fmax(xform->color_speed, 0), 1);
    }
    return ok;
}

// What flam3 works out a frame's exposure from.
typedef struct {
    double brightness, scale, quality;
} Metering;

static Metering metering_at(const Animation *animation, double time) {
    const int key = key_before(animation, time);
    const double k =
        (time - time_of(animation, key)) / (time_of(animation, key + 1) - time_of(animation, key));
    Metering sum = {0};
    for (int i = 0; i < 2; i++) {
        const Genome *own = &animation->keys[key + i]->genome;
        const double share = i ? k : 1 - k;
        sum.brightness += share * own->tone.brightness;
        sum.scale += share * own->camera.scale;
        sum.quality += share * own->tone.samples / exp2(2 * own->camera.zoom);
    }
    return sum;
}

void animation_expose(const Animation *animation, double time, double frame_time, Tone *tone) {
    if (!temporal_filter_blurs(&tone->temporal))
        return;
    // At a flame's own time, flam3 has not yet left the one before.
    const int leader = key_before(animation, nextafter(time, -INFINITY));
    tone->temporal.shape = animation->keys[leader]->genome.tone.temporal.shape;
    const Metering middle = metering_at(animation, time);
    const Metering last = metering_at(animation, time + frame_time * tone->temporal.width / 2);
    tone->brightness = fmax(tone->brightness + last.brightness - middle.brightness, 0);
    if (fmin(middle.scale, last.scale) > 0 && fmin(middle.quality, last.quality) > 0)
        tone->reference *= pow(middle.scale / last.scale, 2) * last.quality / middle.quality;
}

static void fit_shutter(VideoSettings *video, const Collection *collection) {
    for (int i = 0; i < collection->count; i++) {
        const TemporalFilter *filter = &collection->entries[i].flame->genome.tone.temporal;
        if (temporal_filter_blurs(filter))
            video->shutter = fmax(video->shutter, 360 * fabs(filter->width));
    }
    video->has_temporal_filter = true;
    video->overhang = fmax(video->overhang, video->shutter / 720);
}

static bool can_play(const Collection *collection, Buffer *notes) {
    for (int i = 1; i < collection->count; i++) {
        if (collection->entries[i].error) {
            buffer_printf(notes, "%s, so the file is not played; this is its first flame\n",
                          collection->entries[i].error);
            return false;
        }
    }
    return true;
}

static void fit_length(VideoSettings *video, const Node *section, const Collection *collection,
                       Buffer *notes) {
    const FlameEntry *first = collection->entries[0].flame;
    const double span = collection->entries[collection->count - 1].flame->time - first->time;
    video->overhang = 0.5; // as in flam3
    if (!node_is_given(section, "frames") && !node_is_given(section, "seconds")) {
        video->frames = (int)fmin(fmax(floor(span), 1), SCENE_FRAMES_MAX);
        if (floor(span) > SCENE_FRAMES_MAX)
            buffer_printf(notes,
                          "%s: the length of %.10g frames is lowered to %d, so it plays faster\n",
                          collection->path, floor(span), SCENE_FRAMES_MAX);
    }
    if (!node_is_given(section, "shutter") && !is_pack(collection))
        fit_shutter(video, collection);
}

// A linear flame has the size that any other entry has.
bool animation_fit_film(VideoSettings *video, const Node *root, Imports *imports, Error *error) {
    const Node *section = node_get(root, "video"), *system = node_get(root, "system");
    const Node *file = node_get(system, "file"), *name = node_get(system, "entry");
    const Collection *collection = files_collection(imports->files, file, error);
    const Entry *entry = collection ? files_entry(imports->files, file, name, error) : NULL;
    if (!entry || entry->error || !entry->flame)
        return entry;
    const FlameEntry *flame = entry->flame;
    if (!node_is_given(section, "size") && entry->system.map_count == 0 && flame->width > 0) {
        const double shrink = fmin(SCENE_SIDE_MAX / fmax(flame->width, flame->height), 1);
        video->width = (int)ceil(flame->width * shrink - 1e-6);
        video->height = (int)ceil(flame->height * shrink - 1e-6);
        video->size_location = (Location){collection->path, entry->line, 1};
        if (shrink < 1)
            buffer_printf(imports->notes,
                          "%s:%d:1: the size %dx%d is lowered to %dx%d, as no side can be longer\n",
                          collection->path, entry->line, flame->width, flame->height, video->width,
                          video->height);
    }
    imports->plays_file = !name && has_times(collection) && can_play(collection, imports->notes);
    if (imports->plays_file)
        fit_length(video, section, collection, imports->notes);
    return true;
}
