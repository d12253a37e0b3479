#include "cli/table.h"

#include <string.h>

#include "base/memory.h"
#include "base/text/text.h"
#include "scene/parse/scalar.h"

const Command COMMANDS[] = {
    {"render", FOR_RENDER, command_render, "SCENE", "Render a film or a sequence of pictures",
     "The film is encoded in chunks, kept in the folder OUT.chunks until they are joined. If the "
     "job is stopped in any way, the same command resumes it.",
     "escapement render scenes/zigzag.yaml --size 1080p -o zigzag.mp4"},
    {"still", FOR_STILL, command_still, "SCENE", "Render one frame",
     "OUT is a picture, or a .npy file for the field itself. An existing file is replaced.",
     "escapement still scenes/zigzag.yaml --set D=1.5 -o zigzag.png"},
    {"preview", FOR_PREVIEW, command_preview, "SCENE", "Show the film in a browser, as you edit it",
     "It prints the address of a page on this machine, and serves that until it is stopped. Saving "
     "the scene updates the page. No file is changed.",
     "escapement preview scenes/zigzag.yaml --size 720p"},
    {"sweep", FOR_SWEEP, command_sweep, "SCENE", "Render every combination of some values",
     "All are checked before any is rendered. One that fails does not stop the rest, and the same "
     "command resumes the sweep.",
     "escapement sweep scenes/zigzag.yaml --vary D=1.1:1.7:4 -o 'z-{D}.png' --sheet sheet.png"},
    {"status", FOR_STATUS, command_status, "OUT", "Say which chunks of a job are done",
     "OUT is the output that `render` was given. Every chunk is checked against its checksum.",
     "escapement status zigzag.mp4 --json"},
    {"join", FOR_JOIN, command_join, "OUT", "Join a job's chunks into the finished file",
     "Nothing is encoded again, and neither the scene nor a GPU is needed. Any missing chunks are "
     "named.",
     "escapement join zigzag.mp4"},
    {"info", FOR_INFO, command_info, "SCENE", "Print a scene's parameters, maps and bounds",
     "Given a film or a picture, it prints the scene and the command that made it.",
     "escapement info scenes/zigzag.yaml --frame 100 --json"},
    {"new", FOR_NEW, command_new, "[FILE]", "Print a scene to start from",
     "Given an .ifs or .flame file, it prints one of its entries as a scene.",
     "escapement new > first.yaml"},
    {"schema", FOR_SCHEMA, command_schema, NULL, "Print the JSON Schema of scenes",
     "With it, an editor completes and checks the keys of a scene.",
     "escapement schema > scene.schema.json"},
    {"list", FOR_LIST, command_list, "FILE", "List the entries of an .ifs or .flame collection",
     "An entry that cannot be rendered is listed with the reason.", "escapement list fractint.ifs"},
    {"devices", FOR_DEVICES, command_devices, NULL, "List the devices that can render",
     "Their numbers are the ones that --device takes.", "escapement devices --json"},
    {"help", FOR_HELP, command_help, "[COMMAND]", "Explain a command",
     "With no command, it lists them all.", "escapement help render"},
    {0},
};

static const char *pick(const char *const *names, int count, int index) {
    return index < count ? names[index] : NULL;
}

static const char *device_name(int index) {
    static const char *const names[] = {"gpu", "software", "all"};
    return pick(names, COUNT_OF(names), index);
}

static const char *jobs_name(int index) {
    return index == 0 ? "auto" : NULL;
}

static const char *repeat_name(int index) {
    return index == 0 ? "audio" : NULL;
}

static const char *codec_name(int index) {
    static const char *const names[] = {"h264", "hevc", "av1", "vp9", "prores", "ffv1"};
    return pick(names, COUNT_OF(names), index);
}

static const char *bits_name(int index) {
    static const char *const names[] = {"8", "10", "16"};
    return pick(names, COUNT_OF(names), index);
}

static const char *progress_name(int index) {
    static const char *const names[] = {[PROGRESS_AUTO] = "auto",
                                        [PROGRESS_PLAIN] = "plain",
                                        [PROGRESS_JSON] = "json",
                                        [PROGRESS_NONE] = "none"};
    return pick(names, COUNT_OF(names), index);
}

enum {
    FOR_FILMS = FOR_RENDER | FOR_SWEEP,
    FOR_PICTURES = FOR_FILMS | FOR_STILL,
    FOR_DRAWING = FOR_PICTURES | FOR_PREVIEW,
    FOR_SCENES = FOR_DRAWING | FOR_INFO,
};

#define AT(member) offsetof(Options, member)

const Option OPTIONS[] = {
    {"--output", "OUT", FOR_RENDER, read_text, AT(output), .letter = "-o",
     .help = "The file to write; its extension picks the format. %05d in it makes a sequence, and "
             "- is Y4M on standard output. Default: the scene's base name with .mp4."},
    {"--output", "OUT", FOR_STILL, read_text, AT(output), .letter = "-o",
     .help = "The file to write; its extension picks the format. Required."},
    {"--output", "TEMPLATE", FOR_SWEEP, read_text, AT(output), .letter = "-o",
     .help = "The files to write: films or stills, by extension. {NAME} stands for a varied value, "
             "{NAME:short} or {NAME:.2f} for it rounded, and {#} for the combination's number."},
    {"--vary", "NAME=VALUES", FOR_SWEEP, read_setting, AT(varied),
     .help = "Values for a parameter or dotted key: A,B,C or FROM:TO:COUNT. For a collection, "
             "entry=A,B or entry='*'. Repeatable."},
    {"--table", "CSV", FOR_SWEEP, read_text, AT(table),
     .help = "A combination for each row. A column sets the parameter or dotted key of its name, "
             "or is used in the template."},
    {"--sheet", "PNG", FOR_SWEEP, read_text, AT(sheet),
     .help = "Also draw a labelled contact sheet. With this, -o may be left out."},
    {"--index", "FILE", FOR_SWEEP, read_text, AT(index),
     .help = "Where to list the values and files: as JSON, or in a .csv file as a table. Default: "
             "the template up to its first brace, then index.json."},
    {"--partial", NULL, FOR_JOIN, read_flag, AT(partial),
     .help = "Write a playable film of the chunks done so far, and leave the job as it is."},
    {"--output", "FILE", FOR_JOIN, read_text, AT(output), .letter = "-o",
     .help = "Where --partial writes. Default: OUT with .partial before its extension."},
    {"--port", "N", FOR_PREVIEW, read_port,
     .help = "The port on 127.0.0.1 to listen on. Default: any that is free."},
    {"--no-open", NULL, FOR_PREVIEW, read_flag, AT(no_open), .help = "Do not open a browser."},
    {"--set", "NAME=VALUE", FOR_SCENES, read_setting, AT(overrides),
     .help = "Replace a parameter or, by dotted path, any key. VALUE is YAML. Repeatable."},
    {"--size", "WxH", FOR_SCENES, read_size, .choice = scalar_size_name,
     .help = "The picture's size in pixels, or a name"},
    {"--entry", "NAME", FOR_SCENES | FOR_NEW, read_text, AT(source.entry),
     .help = "Which entry of an .ifs or .flame file. Default: the first."},
    {"--quality", "NAME", FOR_SCENES, read_enum, AT(request.quality), .choice = task_quality_name,
     .help = "Accuracy and antialiasing together (by default, normal)"},
    {"--method", "NAME", FOR_SCENES, read_method, .choice = field_method_name,
     .help = "How the field is computed"},
    {"--renderer", "N", FOR_DRAWING, read_renderer,
     .help = "Draw with the look of this output version. Default: the version that began the "
             "job, or else the newest."},
    {"--device", "DEVICE", FOR_SCENES, read_device, .choice = device_name,
     .help = "By default the first GPU, else software. A number from `escapement devices`, a "
             "list such as 0,1 for the workers to share, or a kind"},
    {"--jobs", "N", FOR_FILMS, read_jobs, .choice = jobs_name, .letter = "-j",
     .help = "How many workers draw and encode at once. The result is the same for any number. "
             "The default goes by cores, memory and devices"},
    {"--cores", "N", FOR_DRAWING, read_cores,
     .help = "Keep all work, the driver's and the encoder's too, to this many cores."},
    {"--frame", "N", FOR_STILL | FOR_INFO, read_frame, .help = "Which frame, from 0. Default: 0."},
    {"--frame", "N", FOR_SWEEP, read_frame,
     .help = "Which frame the stills and the sheet show. Default: 0; on a sheet of films, the "
             "middle one."},
    {"--frames", "LIST", FOR_FILMS, read_frames,
     .help = "Only these frames, counted from 0: A-B with both ends included, A- to the end, "
             "A-B:STEP, or several with commas, as 1,3,10-19."},
    {"--shard", "K/N", FOR_RENDER, read_shard,
     .help = "Render only every Nth chunk, starting at the Kth, and leave joining to `join`."},
    {"--chunk", "LENGTH", FOR_FILMS, read_chunk,
     .help =
         "The length of a chunk, in frames or, as 2.5s, in seconds. Default: 10s for a cheap film, "
         "2s for a dear one, and one frame of a sequence."},
    {"--force", NULL, FOR_FILMS, read_flag, AT(request.force),
     .help = "Replace an existing output, and discard the chunks of a different job."},
    {"--force", NULL, FOR_JOIN, read_flag, AT(request.force),
     .help = "Replace an existing output."},
    {"--codec", "NAME", FOR_FILMS, read_text, AT(request.format.codec), .choice = codec_name,
     .help = "The name of any libavcodec encoder, or one of these"},
    {"--crf", "N", FOR_PICTURES, read_crf,
     .help = "Constant quality; lower is better and larger. Default: 18 for H.264."},
    {"--preset", "NAME", FOR_FILMS, read_text, AT(request.format.preset),
     .help = "The encoder's trade of speed for size. Default: medium for H.264."},
    {"--bits", "N", FOR_PICTURES, read_bits, .choice = bits_name, .help = "Bits for each channel"},
    {"--plays", "N", FOR_FILMS, read_plays,
     .help = "How many times a GIF or WebP plays. Default: 0, for ever."},
    {"--repeat", "LENGTH", FOR_FILMS, read_repeat, .choice = repeat_name,
     .help = "Write the film over and over, by copying it: so many times, or for a time such as "
             "1h, or for the length of its track"},
    {"--encoder-option", "KEY=VALUE", FOR_PICTURES, read_setting, AT(encoder_options),
     .help = "Pass an option to the encoder. Repeatable."},
    {"--no-recipe", NULL, FOR_PICTURES, read_flag, AT(request.withholds_recipe),
     .help = "Embed nothing in the output: no scene, files, options or title."},
    {"--progress", "STYLE", FOR_PICTURES, read_enum, AT(progress), .choice = progress_name,
     .help = "What standard error shows; by default a bar on a terminal and lines elsewhere"},
    {"--begin", NULL, FOR_RENDER, read_flag, AT(begin),
     .help = "Check the job and record it, with its scene and files as they are now, but render "
             "nothing."},
    {"--recorded", NULL, FOR_RENDER, read_flag, AT(recorded),
     .help = "Take the scene and its files from the job's record, whatever has since been edited."},
    {"--dry-run", NULL, FOR_RENDER, read_flag, AT(dry_run),
     .help = "Estimate time, memory and size from a few frames, and write nothing."},
    {"--dry-run", NULL, FOR_SWEEP, read_flag, AT(dry_run),
     .help = "Check and list the combinations, and write nothing."},
    {"--json", NULL, FOR_RENDER, read_flag, AT(json),
     .help = "Print the estimate of --dry-run as JSON."},
    {"--json", NULL, FOR_SWEEP, read_flag, AT(json), .help = "Print the index, too."},
    {"--json", NULL, FOR_INFO | FOR_LIST | FOR_STATUS | FOR_DEVICES, read_flag, AT(json),
     .help = "Print JSON."},
    {"--man", NULL, FOR_HELP, read_flag, AT(man), .help = "Print the man page."},
    {"--bash", NULL, FOR_HELP, read_flag, AT(bash),
     .help = "Print the completion script for bash."},
    {"--help", NULL, ~0, read_flag, AT(help), .letter = "-h", .help = "Explain this command."},
    {0},
};

typedef struct {
    const char *name;
    int distance;
} NearestName;

static void consider(NearestName *nearest, const char *typed, const char *known) {
    const bool shortened = strlen(typed) > 3 && strncmp(typed, known, strlen(typed)) == 0;
    const int distance = shortened ? 1 : text_distance(typed, known);
    if (distance <= 2 && (!nearest->name || distance < nearest->distance))
        *nearest = (NearestName){known, distance};
}

const Command *table_command(const char *name, Error *error) {
    NearestName nearest = {0};
    for (const Command *command = COMMANDS; command->name; command++) {
        if (strcmp(name, command->name) == 0)
            return command;
        consider(&nearest, name, command->name);
    }
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "unknown command '%.200s'", name);
    if (nearest.name)
        error_append(error, "; did you mean '%s'?", nearest.name);
    else
        error_append(error, "; `escapement help` lists the commands");
    return NULL;
}

// What other renderers take as options, a scene holds as keys.
static const char *key_for_option(const char *name) {
    static const char *const keys[][2] = {{"--fps", "video.fps"},
                                          {"--seconds", "video.seconds"},
                                          {"--duration", "video.seconds"},
                                          {"--loop", "video.loop"},
                                          {"--shutter", "video.shutter"},
                                          {"--palette", "color.palette"},
                                          {"--background", "color.background"}};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (strcmp(name, keys[i][0]) == 0)
            return keys[i][1];
    return NULL;
}

const Option *table_option(const Command *command, const char *name, Error *error) {
    NearestName nearest = {0};
    bool known = false;
    for (const Option *option = OPTIONS; option->name; option++) {
        const bool named =
            strcmp(name, option->name) == 0 || (option->letter && !strcmp(name, option->letter));
        if (named && (option->commands & command->bit))
            return option;
        known |= named;
        if (option->commands & command->bit)
            consider(&nearest, name, option->name);
    }
    if (known)
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s does not take %s", command->name, name);
    else
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "unknown option '%.200s'", name);
    if (key_for_option(name))
        error_append(error, "; for a scene, use --set %s=VALUE", key_for_option(name));
    else if (nearest.name)
        error_append(error, "; did you mean %s?", nearest.name);
    else
        error_append(error, "; see `escapement %s --help`", command->name);
    return NULL;
}
