#include "recipe/print.h"

#include <string.h>

#include "base/memory.h"
#include "base/text/quote.h"
#include "base/text/text.h"
#include "recipe/output_version.h"

static void append_command(const Recipe *recipe, Buffer *command) {
    const char *scene = recipe_value(recipe, RECIPE_FILE, 0);
    const char *extension = recipe_value(recipe, RECIPE_EXTENSION, 0);
    buffer_printf(command, "escapement %s",
                  recipe_value(recipe, RECIPE_FRAME, 0) ? "still" : "render");
    shell_append_word(command, *scene == '-' ? "./" : "", scene);
    for (size_t i = 0; i < recipe->count; i++) {
        const RecipeItem *item = &recipe->items[i];
        // Spelt out, the default method would turn a collection's density into a distance field.
        const bool is_unsaid = item->key == RECIPE_METHOD && strcmp(item->value, "auto") == 0;
        if (item->key >= RECIPE_ENTRY && item->key <= RECIPE_ENCODER_OPTION && !is_unsaid) {
            buffer_printf(command, " --%s", recipe_key_name(item->key));
            shell_append_word(command, "", item->value);
        }
    }
    const int renderer = recipe_renderer(recipe);
    if (renderer > 0 && renderer != OUTPUT_VERSION_NEWEST)
        buffer_printf(command, " --renderer %d", renderer);
    buffer_printf(command, " -o");
    shell_append_word(command, "again", extension ? extension : "");
}

static void print_line(Buffer *result, const char *label, const char *value) {
    if (!value)
        return;
    buffer_printf(result, "%-13s", label);
    text_append_printable(result, value);
    buffer_printf(result, "\n");
}

static void print_plainly(const Recipe *recipe, const char *command, Buffer *result) {
    print_line(result, "command", command);
    for (size_t i = 0; i < recipe->count; i++)
        if (recipe->items[i].key == RECIPE_SET)
            print_line(result, "override", recipe->items[i].value);
    print_line(result, "encoding", recipe_value(recipe, RECIPE_FORMAT, 0));
    print_line(result, "only frames", recipe_value(recipe, RECIPE_PARTIAL, 0));
    print_line(result, "fingerprint", recipe_value(recipe, RECIPE_FINGERPRINT, 0));
    for (int i = 0; recipe_value(recipe, RECIPE_CHECKSUM, i); i++) {
        print_line(result, "also needs", recipe_external_name(recipe, i));
        print_line(result, "  of SHA-256", recipe_value(recipe, RECIPE_CHECKSUM, i));
    }
    for (size_t i = 0; i < recipe->count; i++) {
        const RecipeItem *item = &recipe->items[i];
        if (item->key == RECIPE_FILE) {
            buffer_printf(result, "\n==> ");
            text_append_printable(result, item->value);
            buffer_printf(result, " <==\n");
        } else if (item->key == RECIPE_TEXT) {
            text_append_lines(result, "", item->value);
        }
    }
}

static void print_list(Buffer *result, const char *name, const Recipe *recipe, RecipeKey key) {
    buffer_printf(result, ", \"%s\": [", name);
    for (int i = 0; recipe_value(recipe, key, i); i++) {
        buffer_printf(result, "%s", i ? ", " : "");
        json_string(result, recipe_value(recipe, key, i));
    }
    buffer_printf(result, "]");
}

static void print_json(const Recipe *recipe, const char *command, Buffer *result) {
    static const RecipeKey singles[] = {
        RECIPE_ENTRY,    RECIPE_QUALITY, RECIPE_METHOD, RECIPE_FRAME, RECIPE_FRAMES,
        RECIPE_CODEC,    RECIPE_PRESET,  RECIPE_CRF,    RECIPE_BITS,  RECIPE_FORMAT,
        RECIPE_RENDERER, RECIPE_PARTIAL, RECIPE_PLAYS,  RECIPE_REPEAT};
    buffer_printf(result, "{\"version\": 1");
    json_member(result, "command", command);
    json_member(result, "fingerprint", recipe_value(recipe, RECIPE_FINGERPRINT, 0));
    json_member(result, "scene", recipe_value(recipe, RECIPE_TEXT, 0));
    print_list(result, "overrides", recipe, RECIPE_SET);
    for (int i = 0; i < COUNT_OF(singles); i++)
        json_member(result, recipe_key_name(singles[i]), recipe_value(recipe, singles[i], 0));
    print_list(result, "encoder_options", recipe, RECIPE_ENCODER_OPTION);
    buffer_printf(result, ", \"files\": [");
    for (int i = 0; recipe_value(recipe, RECIPE_FILE, i); i++) {
        buffer_printf(result, "%s{\"name\": ", i ? ", " : "");
        json_string(result, recipe_value(recipe, RECIPE_FILE, i));
        json_member(result, "text", recipe_value(recipe, RECIPE_TEXT, i));
        buffer_printf(result, "}");
    }
    buffer_printf(result, "], \"external\": [");
    for (int i = 0; recipe_value(recipe, RECIPE_CHECKSUM, i); i++) {
        buffer_printf(result, "%s{\"name\": ", i ? ", " : "");
        json_string(result, recipe_external_name(recipe, i));
        json_member(result, "sha256", recipe_value(recipe, RECIPE_CHECKSUM, i));
        buffer_printf(result, "}");
    }
    buffer_printf(result, "]}\n");
}

void recipe_print(const Recipe *recipe, bool json, Buffer *result) {
    Buffer command = {0};
    append_command(recipe, &command);
    (json ? print_json : print_plainly)(recipe, buffer_text(&command), result);
    result->failed |= command.failed;
    buffer_release(&command);
}

bool recipe_print_file(const char *path, bool json, Buffer *result, Error *error) {
    Recipe recipe = {0};
    const bool ok = recipe_read(path, &recipe, error);
    if (ok)
        recipe_print(&recipe, json, result);
    recipe_release(&recipe);
    return ok && buffer_check(result, error);
}
