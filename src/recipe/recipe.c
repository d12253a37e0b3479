#include "recipe/recipe.h"

#include <libavutil/hash.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/digits.h"
#include "video/probe.h"

static const char MAGIC[] = "escapement-recipe ";
static const char HEADING[] = "escapement-recipe 1\n";

// A key with a `meaning` is part of the fingerprint. The codec's options count through
// RECIPE_FORMAT, so that spelling out a default changes nothing.
static const struct {
    const char *name, *meaning;
} KEYS[] = {
    [RECIPE_FINGERPRINT] = {"fingerprint", NULL},
    [RECIPE_RENDERER] = {"renderer", "the output version (--renderer)"},
    [RECIPE_NOTATION] = {"notation", "the reading of a < b < c"},
    [RECIPE_EXTENSION] = {"extension", NULL},
    [RECIPE_TITLE] = {"title", NULL},
    [RECIPE_ENTRY] = {"entry", "--entry"},
    [RECIPE_SET] = {"set", "an override (--set, --size)"},
    [RECIPE_QUALITY] = {"quality", "--quality"},
    [RECIPE_METHOD] = {"method", "--method"},
    [RECIPE_FRAME] = {"frame", "the frame"},
    [RECIPE_FRAMES] = {"frames", "the range of frames"},
    [RECIPE_CODEC] = {"codec", NULL},
    [RECIPE_PRESET] = {"preset", NULL},
    [RECIPE_CRF] = {"crf", NULL},
    [RECIPE_BITS] = {"bits", NULL},
    [RECIPE_PLAYS] = {"plays", NULL},
    [RECIPE_REPEAT] = {"repeat", "--repeat"},
    [RECIPE_ENCODER_OPTION] = {"encoder-option", NULL},
    [RECIPE_VIDEO] = {"video", NULL},
    [RECIPE_FORMAT] = {"format", "the encoding"},
    [RECIPE_FILE] = {"file", NULL},
    [RECIPE_TEXT] = {"text", "the scene"},
    [RECIPE_EXTERNAL] = {"external", NULL},
    [RECIPE_CHECKSUM] = {"checksum", "a sound or data file"},
    [RECIPE_SOUND] = {"sound", "the soundtrack"},
    [RECIPE_WITHHELD] = {"no-recipe", "--no-recipe"},
    [RECIPE_PARTIAL] = {"partial", NULL},
    [RECIPE_CHUNK] = {"chunk", NULL},
};

void recipe_release(Recipe *recipe) {
    for (size_t i = 0; i < recipe->count; i++)
        free(recipe->items[i].value);
    free(recipe->items);
    *recipe = (Recipe){0};
}

// Takes ownership of `value`, which is NULL if it could not be allocated.
static void adopt(Recipe *recipe, RecipeKey key, char *value) {
    Error ignored;
    if (value && memory_reserve(&recipe->items, &recipe->capacity, recipe->count + 1,
                                sizeof *recipe->items, &ignored)) {
        recipe->items[recipe->count++] = (RecipeItem){key, value};
        return;
    }
    free(value);
    recipe->failed = true;
}

void recipe_add(Recipe *recipe, RecipeKey key, const char *value) {
    if (value)
        adopt(recipe, key, strdup(value));
}

void recipe_printf(Recipe *recipe, RecipeKey key, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *value;
    const int length = vasprintf(&value, format, arguments);
    va_end(arguments);
    adopt(recipe, key, length < 0 ? NULL : value);
}

// The section of the scene that an override changes, as the length of its first part.
static size_t section_length(const char *override) {
    return strcspn(override, ".[=");
}

static bool is_section(const char *override, const char *name) {
    return section_length(override) == strlen(name) && !strncmp(override, name, strlen(name));
}

// Whether the two give the same scene in either order. Keys of one section may displace each
// other, but for the size; and a parameter may be named with or without `params`.
static bool commute(const char *a, const char *b) {
    static const char size[] = "video.size=";
    if (!strncmp(a, size, strlen(size)) && !strncmp(b, "video.", 6))
        return strncmp(b, size, strlen(size) - 1) != 0;
    if (!strncmp(b, size, strlen(size)) && !strncmp(a, "video.", 6))
        return commute(b, a);
    return !is_section(a, "params") && !is_section(b, "params") &&
           (section_length(a) != section_length(b) || strncmp(a, b, section_length(a)) != 0);
}

// Each moves back past all that it commutes with, and then on past those that sort before it. So
// commands that differ only in an order that does not matter are the same job.
void recipe_add_overrides(Recipe *recipe, const char *const *overrides, int count) {
    const size_t start = recipe->count;
    for (int i = 0; i < count; i++) {
        recipe_add(recipe, RECIPE_SET, overrides[i]);
        if (recipe->failed)
            return;
        RecipeItem *items = recipe->items;
        const size_t last = recipe->count - 1;
        const RecipeItem added = items[last];
        size_t position = last;
        while (position > start && commute(items[position - 1].value, added.value))
            position--;
        while (position < last && strcmp(items[position].value, added.value) < 0)
            position++;
        memmove(items + position + 1, items + position, (last - position) * sizeof *items);
        items[position] = added;
    }
}

void recipe_remove(Recipe *recipe, RecipeKey key) {
    size_t kept = 0;
    for (size_t i = 0; i < recipe->count; i++) {
        if (recipe->items[i].key == key)
            free(recipe->items[i].value);
        else
            recipe->items[kept++] = recipe->items[i];
    }
    recipe->count = kept;
}

const char *recipe_value(const Recipe *recipe, RecipeKey key, int index) {
    for (size_t i = 0; i < recipe->count; i++)
        if (recipe->items[i].key == key && index-- == 0)
            return recipe->items[i].value;
    return NULL;
}

const char *recipe_external_name(const Recipe *recipe, int index) {
    const char *name = recipe_value(recipe, RECIPE_EXTERNAL, index);
    return name ? name : "";
}

int recipe_renderer(const Recipe *recipe) {
    const char *text = recipe_value(recipe, RECIPE_RENDERER, 0);
    int version;
    return text && digits_read_all(text, &version) ? version : 0;
}

const char *recipe_key_name(RecipeKey key) {
    return KEYS[key].name;
}

static void hash_text(struct AVHashContext *sha, const char *text) {
    av_hash_update(sha, (const uint8_t *)text, strlen(text) + 1);
}

// Empty if memory ran out.
static Fingerprint hash_items(const Recipe *recipe, RecipeKey left_out) {
    Fingerprint hex = {0};
    struct AVHashContext *sha = NULL;
    if (av_hash_alloc(&sha, "SHA256") < 0)
        return hex;
    av_hash_init(sha);
    for (size_t i = 0; i < recipe->count; i++) {
        const RecipeItem *item = &recipe->items[i];
        if (KEYS[item->key].meaning && item->key != left_out) {
            hash_text(sha, KEYS[item->key].name);
            hash_text(sha, item->value);
        }
    }
    av_hash_final_hex(sha, (uint8_t *)hex.text, sizeof hex.text);
    av_hash_freep(&sha);
    return hex;
}

bool recipe_seal(Recipe *recipe, Error *error) {
    const Fingerprint fingerprint = hash_items(recipe, RECIPE_FINGERPRINT);
    recipe_add(recipe, RECIPE_FINGERPRINT, fingerprint.text);
    return (*fingerprint.text && !recipe->failed) || error_failed(error, "out of memory");
}

Fingerprint recipe_series(const Recipe *recipe) {
    return hash_items(recipe, RECIPE_FRAME);
}

bool recipe_same(const Recipe *a, const Recipe *b) {
    const char *first = recipe_value(a, RECIPE_FINGERPRINT, 0);
    const char *second = recipe_value(b, RECIPE_FINGERPRINT, 0);
    return first && second && strcmp(first, second) == 0;
}

static void explain_text(const char *name, int index, const char *was, const char *is,
                         Error *error) {
    int line = 1;
    for (; *was && *was == *is; was++, is++)
        line += *was == '\n';
    error_append(error, "\n  the %s %.100s differs at line %d", index == 0 ? "scene" : "file",
                 name ? name : "", line);
}

// Settings are long, so the words that both start and end with are left out.
static void explain_settings(const char *was, const char *is, Error *error) {
    size_t start = 0, was_end = strlen(was), is_end = strlen(is);
    for (size_t i = 0; was[i] && was[i] == is[i]; i++)
        start = was[i] == ' ' ? i + 1 : start;
    for (size_t a = was_end, b = is_end; a > start && b > start && was[--a] == is[--b];) {
        if (was[a] == ' ') {
            was_end = a;
            is_end = b;
        }
    }
    error_append(error, "\n  the encoding differs: it was %.*s, and is now %.*s",
                 (int)(was_end - start), was + start, (int)(is_end - start), is + start);
}

// Whether the two differ in this key.
static bool explain_key(const Recipe *before, const Recipe *now, RecipeKey key, Error *error) {
    for (int index = 0;; index++) {
        const char *was = recipe_value(before, key, index), *is = recipe_value(now, key, index);
        if (!was && !is)
            return false;
        if (was && is && strcmp(was, is) == 0)
            continue;
        if (key == RECIPE_TEXT)
            explain_text(recipe_value(is ? now : before, RECIPE_FILE, index), index, was ? was : "",
                         is ? is : "", error);
        else if (key == RECIPE_CHECKSUM)
            error_append(error, "\n  the content of %.100s differs",
                         recipe_external_name(is ? now : before, index));
        else if (key == RECIPE_FORMAT && was && is)
            explain_settings(was, is, error);
        else
            error_append(error, "\n  %s differs: it was %.200s, and is now %.200s",
                         KEYS[key].meaning, was ? was : "not given", is ? is : "not given");
        return true;
    }
}

// A job takes up the version that began it once all else agrees, so that is named only by itself.
void recipe_explain(const Recipe *before, const Recipe *now, Error *error) {
    bool differs = false;
    for (int key = 0; key < COUNT_OF(KEYS); key++)
        if (KEYS[key].meaning && key != RECIPE_RENDERER && key != RECIPE_NOTATION &&
            (key != RECIPE_SOUND || !differs))
            differs |= explain_key(before, now, key, error);
    if (!differs && !explain_key(before, now, RECIPE_RENDERER, error))
        explain_key(before, now, RECIPE_NOTATION, error);
}

bool recipe_write(const Recipe *recipe, Buffer *text, Error *error) {
    buffer_printf(text, "%s", HEADING);
    for (size_t i = 0; i < recipe->count; i++) {
        const char *name = KEYS[recipe->items[i].key].name, *value = recipe->items[i].value;
        if (strchr(value, '\n'))
            buffer_printf(text, "%s<<%zu\n%s\n", name, strlen(value), value);
        else
            buffer_printf(text, "%s %s\n", name, value);
    }
    text->failed |= recipe->failed;
    return buffer_check(text, error);
}

// Returns where the next item starts, or NULL. A key from a later release is passed over.
static const char *parse_item(const char *item, const char *end, Recipe *recipe) {
    const size_t name_length = strcspn(item, " <\n");
    const char *value = item + name_length;
    size_t length = 0;
    if (*value == ' ') {
        length = strcspn(++value, "\n");
    } else if (strncmp(value, "<<", 2) == 0) {
        char *after;
        length = strtoul(value + 2, &after, 10);
        if (*after != '\n')
            return NULL;
        value = after + 1;
    } else {
        return NULL;
    }
    if (length >= (size_t)(end - value) || value[length] != '\n')
        return NULL;
    for (int key = 0; key < COUNT_OF(KEYS); key++)
        if (strlen(KEYS[key].name) == name_length && !strncmp(item, KEYS[key].name, name_length))
            adopt(recipe, key, strndup(value, length));
    return value + length + 1;
}

bool recipe_parse(const char *text, const char *name, Recipe *recipe, Error *error) {
    const Location location = {.file = name};
    if (strncmp(text, MAGIC, strlen(MAGIC)) != 0)
        return error_at(error, location, "it holds no record of a scene rendered by escapement");
    const long version = strtol(text + strlen(MAGIC), NULL, 10);
    if (version > 1)
        return error_at(error, location, "its record is of version %ld, and this release reads 1",
                        version);
    const char *end = text + strlen(text);
    const char *item = strncmp(text, HEADING, strlen(HEADING)) == 0 ? text + strlen(HEADING) : NULL;
    while (item && item < end && recipe->count < RECIPE_ITEMS_MAX)
        item = parse_item(item, end, recipe);
    if (recipe->failed)
        return error_failed(error, "out of memory");
    if (item != end || !recipe_value(recipe, RECIPE_FINGERPRINT, 0) ||
        !recipe_value(recipe, RECIPE_FILE, 0) || !recipe_value(recipe, RECIPE_TEXT, 0))
        return error_at(error, location, "its record is damaged");
    return true;
}

bool recipe_read(const char *path, Recipe *recipe, Error *error) {
    Buffer comment = {0};
    bool ok = probe_comment(path, &comment, error);
    if (!ok)
        error->status = STATUS_BAD_INPUT;
    ok = ok && recipe_parse(buffer_text(&comment), path, recipe, error);
    buffer_release(&comment);
    return ok;
}
