#include "recipe/overrides.h"

#include <string.h>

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
void overrides_add(Recipe *recipe, const char *const *overrides, int count) {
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
