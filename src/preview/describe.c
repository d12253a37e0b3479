#include "preview/describe.h"

#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "base/text/quote.h"
#include "base/text/text.h"
#include "color/palette.h"

// A curve has up to so many points, and all of them together the second.
enum { CURVE_POINTS_MAX = 1000, CURVES_POINTS_MAX = 50000 };

// Takes the text over.
static void put_buffer(Buffer *json, const char *key, Buffer *text) {
    json_member(json, key, buffer_text(text));
    json->failed |= text->failed;
    buffer_release(text);
}

static void put_number(Buffer *json, const char *key, double number) {
    buffer_printf(json, ", \"%s\": ", key);
    json_number(json, number);
}

static void put_choices(Buffer *json, const Scene *scene) {
    buffer_printf(json, ", \"fields\": [");
    for (int i = 0, count = 0; changes_field_name(i); i++)
        if (scene_has_field(scene, (FieldKind)i))
            buffer_printf(json, "%s\"%s\"", count++ ? ", " : "", changes_field_name(i));
    buffer_printf(json, "], \"palettes\": [");
    for (int i = 0; palette_stock_name(i); i++)
        buffer_printf(json, "%s\"%s\"", i ? ", " : "", palette_stock_name(i));
    buffer_printf(json, "]");
}

// An MP4 holds neither alpha nor a side that is odd.
static Buffer command_of(const Task *task, const char *options, const char *stem) {
    const SceneSource *source = &task->request.source;
    const VideoSettings *video = scene_video(task->scene);
    const bool suits_mp4 = !video->transparent && video->width % 2 == 0 && video->height % 2 == 0;
    Buffer command = {0};
    buffer_printf(&command, "escapement render");
    shell_append_word(&command, *source->path == '-' ? "./" : "", source->path);
    if (source->entry)
        shell_append_word(&command, "--entry=", source->entry);
    for (int i = 0; i < source->override_count; i++) {
        buffer_printf(&command, " --set");
        shell_append_word(&command, "", source->overrides[i]);
    }
    buffer_printf(&command, "%s -o", options);
    const Path output = path_format(suits_mp4 ? "%s.mp4" : "%s-%%05d.png", stem);
    shell_append_word(&command, *stem == '-' ? "./" : "", output.text);
    return command;
}

static void put_curve(Buffer *json, const double *values, int stride, int points) {
    bool varies = false;
    for (int i = 1; i < points; i++)
        varies |= values[(ptrdiff_t)i * stride] != *values;
    for (int i = 0; i < (varies ? points : 1); i++) {
        const double value = values[(ptrdiff_t)i * stride];
        buffer_printf(json, "%s", i ? ", " : "[");
        buffer_printf(json, isfinite(value) ? "%.7g" : "null", value);
    }
    buffer_printf(json, "]");
}

static bool put_params(Buffer *json, const Scene *scene, Error *error) {
    const char *const *names;
    const int count = scene_params(scene, &names), frames = scene_video(scene)->frames;
    const int points = (int)fmin(fmin(frames, CURVE_POINTS_MAX), CURVES_POINTS_MAX / (count + 1.0));
    double *values = memory_alloc((size_t)points * (size_t)count + 1, sizeof *values, error);
    for (int i = 0; values && i < points; i++)
        scene_evaluate_params(scene, round(i * (frames - 1.0) / fmax(points - 1, 1)),
                              values + (ptrdiff_t)i * count);
    buffer_printf(json, ", \"params\": [");
    for (int i = 0; values && i < count; i++) {
        buffer_printf(json, "%s{\"name\": \"%s\", \"curve\": ", i ? ", " : "", names[i]);
        put_curve(json, values + i, count, points);
        buffer_printf(json, "}");
    }
    buffer_printf(json, "]");
    const bool ok = values;
    free(values);
    return ok;
}

// Any text that changes whenever the film's sound does.
static void put_sound(Buffer *json, const VideoSettings *video) {
    const AudioSettings *audio = &video->audio;
    const Path name = audio->file
                          ? path_format("%.16s-%g-%g-%g-%d-%d/%d", audio->file->checksum.text,
                                        audio->start, audio->fade_in, audio->fade_out,
                                        video->frames, video->fps_numerator, video->fps_denominator)
                          : (Path){0};
    json_member(json, "sound", name.text);
}

static void put_film(Buffer *json, const LoadedScene *loaded, const char *options) {
    const Task *task = &loaded->task;
    const VideoSettings *video = scene_video(task->scene);
    const char *file = path_base(task->request.source.path);
    const Path stem = path_format("%.*s", (int)(path_extension(file) - file), file);
    json_member(json, "file", file);
    json_member(json, "title", video->title ? video->title : stem.text);
    put_number(json, "width", video->width);
    put_number(json, "height", video->height);
    put_number(json, "fps", (double)video->fps_numerator / video->fps_denominator);
    json_member(json, "quality", task_quality_name((int)task->request.quality));
    json_member(json, "notes", buffer_text(&task->notes));
    put_sound(json, video);
    Buffer command = command_of(task, options, stem.text), yaml = {0};
    changes_write_yaml(&loaded->changes, &yaml);
    put_buffer(json, "command", &command);
    put_buffer(json, "yaml", &yaml);
}

bool describe_scene(const LoadedScene *loaded, const char *options, Watch *watch, Buffer *json,
                    Error *error) {
    const Scene *scene = loaded->task.scene;
    Error fault;
    const bool is_sound = scene_check_frames(scene, &fault);
    LayerState first = {0};
    const Entry *entry;
    const bool ok = cancel_check(error) && scene_evaluate(scene, 0, &first, error);
    if (ok) {
        buffer_printf(json, "{\"frames\": %d", scene_video(scene)->frames);
        put_film(json, loaded, options);
        buffer_printf(json, ", \"moves\": %s",
                      scene_is_animated(scene) || first.look.shader_text ? "true" : "false");
        json_member(json, "field", changes_field_name((int)first.fractal.field));
        json_member(json, "palette", first.look.palette.stock);
        json_member(json, "entry", scene_collection(scene, &entry) ? entry->key : NULL);
        put_choices(json, scene);
        buffer_printf(json, ", \"fault\": %s", is_sound ? "null" : "");
        if (!is_sound)
            describe_fault(&fault, watch, json);
    }
    layer_state_release(&first);
    if (!ok || !put_params(json, scene, error))
        return false;
    buffer_printf(json, "}");
    return true;
}

bool describe_frame(const Scene *scene, int frame, Buffer *json, Error *error) {
    LayerState state = {0};
    const bool ok = scene_evaluate(scene, frame, &state, error);
    if (ok) {
        buffer_printf(json, "{\"frame\": %d", frame);
        put_number(json, "x", state.view.center.x);
        put_number(json, "y", state.view.center.y);
        put_number(json, "width", state.view.width);
        put_number(json, "rotate", state.view.rotate);
        buffer_printf(json, ", \"params\": [");
        for (int i = 0; i < state.param_count; i++)
            buffer_printf(json, "%s%.9g", i ? "," : "", state.param_values[i]);
        buffer_printf(json, "]}");
    }
    layer_state_release(&state);
    return ok && buffer_check(json, error);
}

void describe_entries(const Scene *scene, Buffer *json) {
    const Entry *chosen;
    const Collection *collection = scene_collection(scene, &chosen);
    buffer_printf(json, "[");
    for (int i = 0; collection && i < collection->count; i++) {
        buffer_printf(json, "%s{\"key\": ", i ? ", " : "");
        json_string(json, collection->entries[i].key);
        json_member(json, "error", collection->entries[i].error);
        buffer_printf(json, "}");
    }
    buffer_printf(json, "]");
}

static Buffer line_at(Location location) {
    enum { LENGTH_MAX = 1000 };
    Buffer text = {0}, line = {0};
    Error ignored;
    // A pipe has been read already, and would never answer.
    const char *at = location.file && file_stamp(location.file).size > 0 &&
                             text_read(location.file, &text, &ignored)
                         ? buffer_text(&text)
                         : "";
    for (int number = 1; *at && number < location.line; at++)
        number += *at == '\n';
    buffer_append(&line, at, (size_t)fmin((double)strcspn(at, "\n"), LENGTH_MAX));
    buffer_release(&text);
    return line;
}

void describe_fault(const Error *fault, Watch *watch, Buffer *json) {
    Path path;
    const Location location = watch_locate(watch, fault->message, &path);
    Buffer line = line_at(location);
    buffer_printf(json, "{\"line\": %d, \"column\": %d", location.line, location.column);
    json_member(json, "message", fault->message);
    put_buffer(json, "text", &line);
    buffer_printf(json, "}");
}
