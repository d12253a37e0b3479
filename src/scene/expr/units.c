#include "scene/expr/units.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "scene/limits.h"
#include "scene/parse/scalar.h"

// A loop's spline may have keys up to a loop past its end. One later than this is no share of it.
#define LATE_KEY 2

static void resolve_keys(const Node *param, const VideoSettings *video, Buffer *notes) {
    const Node *keys = node_get(param, "keys"), *late = NULL;
    const double span = fmax(video->loop ? video->frames : video->frames - 1, 1);
    for (const Node *key = keys ? keys->first : NULL; key; key = key->next) {
        Node *time = key->first;
        double amount;
        if (!isnan(time->number))
            late = time->number >= LATE_KEY ? time : late;
        else if (scalar_frames(time->text, &amount))
            time->number = amount / span;
        else if (scalar_duration(time->text, &amount))
            time->number = amount * video->fps_numerator / video->fps_denominator / span;
    }
    if (late)
        buffer_note(notes, late->location,
                    "%s has a key at t = %g, but the film runs from t = 0 to 1; for a frame write "
                    "%gf, and for seconds %gs",
                    param->key, late->number, late->number, late->number);
}

static bool has_degrees(const Node *node) {
    bool found = strstr(node->text, "\u00B0") && !strchr(node->text, '(');
    for (const Node *child = node->first; child && !found; child = child->next)
        found = has_degrees(child);
    return found;
}

static void note_sines_of(const char *name, const Node *node, Buffer *notes) {
    static const char *const functions[] = {"sin", "cos", "tan"};
    for (int i = 0; *node->text && i < COUNT_OF(functions); i++) {
        char call[SCENE_NAME_MAX + 8];
        snprintf(call, sizeof call, "%s(%s", functions[i], name);
        const char *found = strstr(node->text, call);
        if (found && found[strlen(call)] && strchr(")*/+- ", found[strlen(call)]))
            buffer_note(notes, node->location,
                        "%s is in degrees, but %s takes radians; write radians(%s)", name,
                        functions[i], name);
    }
    for (const Node *child = node->first; child; child = child->next)
        note_sines_of(name, child, notes);
}

// Broadcast rates are a thousandth short of a whole number, which their decimals only come near.
static void note_rate(const Node *fps, Buffer *notes) {
    const double whole = ceil(fps->number);
    if (!strchr(fps->text, '/') && whole >= 12 && fabs(fps->number - whole / 1.001) <= 0.005)
        buffer_note(notes, fps->location,
                    "fps is taken to be exactly %.3f; the broadcast rate is %.0f/1001", fps->number,
                    1000 * whole);
}

void units_resolve(Node *root, const VideoSettings *video, Buffer *notes) {
    note_rate(node_get(node_get(root, "video"), "fps"), notes);
    for (const Node *param = node_get(root, "params")->first; param; param = param->next) {
        resolve_keys(param, video, notes);
        if (has_degrees(param))
            note_sines_of(param->key, root, notes);
    }
}
