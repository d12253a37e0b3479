#include "scene/parse/keys.h"

#include <libavutil/avstring.h>
#include <string.h>

#include "base/memory.h"
#include "flame/flame.h"
#include "flame/tone.h"
#include "scene/limits.h"
#include "scene/parse/hint.h"

enum { ROW_LENGTH = 6 }; // of a map, before its weight

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define RANGE(...) (&(const NumberRange){__VA_ARGS__})
#define LIST(rule, from, to) .item = &(rule), .least = (from), .most = (to)

#define NUMBER .scalar = SCALAR_EXPRESSION
#define POSITIVE NUMBER, .range = RANGE(0, INFINITY, .open_low = true)
#define NOT_NEGATIVE NUMBER, .range = RANGE(.low = 0, .high = INFINITY)
#define SHARE NUMBER, .range = RANGE(.low = 0, .high = 1)
#define POINT LIST(number, 2, 2), .form = "a point [x, y]"
#define COLOR                                                                                      \
    .scalar = SCALAR_COLOR, LIST(share, 3, 3),                                                     \
    .form = "a colour: a CSS name, '#rrggbb' in quotes, rgb(255, 128, 0) or [1, 0.5, 0]"
#define NAMES(from)                                                                                \
    .scalar = SCALAR_TEXT, LIST(text, from, SCENE_MAPS_MAX), .form = "a name, or a list of names"
#define STOP .keys = SYSTEM_KEYS, .scalar = SCALAR_TEXT, .form = "a system, or the name of an entry"
#define AUTO .words = WORDS("auto"), .fallback = "auto"

// clang-format off
static const Rule number = {NUMBER}, share = {SHARE}, point = {POINT}, color = {COLOR};
static const Rule text = {.scalar = SCALAR_TEXT}, stop = {STOP};
static const Rule side = {.scalar = SCALAR_NUMBER, .range = RANGE(1, SCENE_SIDE_MAX, .whole = true)};
static const Rule key = {LIST(number, 2, 2), .form = "a pair [t, value]"};

static const Rule video_keys[] = {
    {"size", "The picture in pixels: WIDTHxHEIGHT, or a name such as 1080p or 4k",
     "1280x720", .scalar = SCALAR_SIZE, LIST(side, 2, 2),
     .form = "WIDTHxHEIGHT, such as 1280x720, or a name such as 720p, 1080p, 1440p or 4k"},
    {"fps", "Frames a second: a number, or a ratio such as 30000/1001",
     "25", .scalar = SCALAR_RATIO, .range = RANGE(.low = 0.001, .high = SCENE_FPS_MAX),
     .form = "a number, or a ratio such as 30000/1001"},
    {"frames", "The film's length in frames",
     "250", .scalar = SCALAR_NUMBER, .range = RANGE(1, SCENE_FRAMES_MAX, .whole = true), .exclusive_group = 1},
    {"seconds", "The film's length in seconds, in place of frames; or that of its track",
     .words = WORDS("audio"), .scalar = SCALAR_DURATION, .range = RANGE(0, INFINITY, .open_low = true), .exclusive_group = 1,
     .form = "a time, such as 10, 10s, 2min or 1:30"},
    {"loop", "Whether the last frame leads back to the first",
     "false", .scalar = SCALAR_FLAG},
    {"shutter", "Motion blur, as a shutter angle in degrees",
     "0", .scalar = SCALAR_DEGREES, .range = RANGE(.low = 0, .high = 360), .form = "a plain number"},
    {"bpm", "Beats a minute, for the variable `beat`",
     .scalar = SCALAR_NUMBER, .range = RANGE(0, 1e6, .open_low = true)},
    {0},
};

#define SECONDS .scalar = SCALAR_DURATION, .range = RANGE(.low = 0, .high = 1e6)

static const Rule seconds = {SECONDS, .form = "a time, such as 2 or 500ms"};
static const Rule hertz = {.scalar = SCALAR_NUMBER, .range = RANGE(.low = 0, .high = 1e6)};

static const Rule audio_keys[] = {
    {"file", "A sound file, relative to the scene", .scalar = SCALAR_TEXT, .required = true},
    {"start", "How far into the track the film starts", "0", SECONDS, .form = "a time, such as 10, 10s or 1:30"},
    {"fade", "Seconds in which it fades in and out, or one time for each",
     "0", SECONDS, LIST(seconds, 2, 2), .form = "a time, or a pair [in, out]"},
    {0},
};

static const Rule param_keys[] = {
    {"keys", "Pairs [time, value], rising in time: t from 0 to 1, or as 2.5s or 120f",
     LIST(key, 1, SCENE_KEYS_MAX), .required = true, .exclusive_group = 1,
     .form = "a list of pairs, such as [[0, 1], [1, 2]]"},
    {"ease", "How the value goes from key to key",
     "linear", .words = WORDS("linear", "sine", "step", "geometric", "spline"), .needs = "keys,data"},
    {"solve", "An equation for this parameter, or an expression that it must make 0",
     NUMBER, .required = true, .exclusive_group = 1, .needs = "between"},
    {"between", "Where to look for the root",
     LIST(number, 2, 2), .form = "a pair [low, high]", .needs = "solve"},
    {"data", "A CSV file, relative to the scene, from which the value is read",
     .scalar = SCALAR_TEXT, .required = true, .exclusive_group = 1, .needs = "column"},
    {"column", "The name of the column of values", .scalar = SCALAR_TEXT, .needs = "data"},
    {"time", "The name of a column of seconds; without it, the rows are spread over the film",
     .scalar = SCALAR_TEXT, .needs = "data"},
    {"audio", "What it follows of the sound, from 0 to 1",
     .words = WORDS("level", "onset"), LIST(hertz, 2, 2), .required = true, .exclusive_group = 1,
     .form = "a band [low, high] in Hz"},
    {"attack", "Seconds in which it rises: by default 0.01, or for onset 0",
     SECONDS, .form = "a time, such as 0.01 or 10ms", .needs = "audio"},
    {"release", "Seconds in which it falls",
     "0.2", SECONDS, .form = "a time, such as 0.2 or 200ms", .needs = "audio"},
    {"sum", "Whether it adds up over the seconds", "false", .scalar = SCALAR_FLAG, .needs = "audio"},
    {0},
};

static const Rule param = {NUMBER, .keys = param_keys,
                           .form = "a number, an expression, {keys: ...}, {solve: ...}, {data: ...} or {audio: ...}"};

#define AFFINE_KEYS \
    {"matrix", "[a, b, c, d, e, f], for x' = ax + by + e and y' = cx + dy + f", \
     LIST(number, 6, 6), .form = "six numbers [a, b, c, d, e, f]"}, \
    {"scale", "A factor, or one for x and one for y", \
     "1", NUMBER, LIST(number, 2, 2), .form = "a number or a pair [sx, sy]", .excludes = "matrix"}, \
    {"rotate", "Degrees anticlockwise, after scaling", \
     "0", NUMBER, .excludes = "matrix"}, \
    {"translate", "A shift, after scaling and rotating", \
     POINT, .exclusive_group = 1, .excludes = "matrix"}, \
    {"fixed", "The point that stays where it is, in place of translate", \
     POINT, .exclusive_group = 1, .excludes = "matrix"}

static const Rule post_keys[] = {AFFINE_KEYS, {0}};

#define XFORM_KEYS(speed, tint_speed, opacity_help) AFFINE_KEYS, \
    {"variations", "Weights of variations, and their parameters, by flam3's names", \
     .values = &number, .most = XFORM_VARIATIONS_MAX, .form = "a mapping, such as {julian: 1, julian_power: 3}"}, \
    {"post", "An affine map that follows the variations", \
     .keys = post_keys, .shorthand = "matrix", .form = "a map, such as {scale: 0.5}, or a row of six numbers"}, \
    {"color", "For a density: its place in the palette, from 0 to 1", \
     NUMBER, .form = "a place in the palette, from 0 to 1"}, \
    {"color_speed", "How far a point's colour moves towards that", speed, NUMBER}, \
    {"tint", "For a density: a colour that it lays over the one from the palette; none by default", COLOR}, \
    {"tint_speed", "How far a point's tint moves towards that", tint_speed, SHARE}, \
    {"opacity", opacity_help, "1", NOT_NEGATIVE}

static const Rule final_keys[] = {XFORM_KEYS("0", "0", "The chance that it is applied"), {0}};
static const Rule final = {.keys = final_keys}, factor = {NOT_NEGATIVE};

static const Rule map_keys[] = {
    XFORM_KEYS("0.5", "1", "How densely its points are drawn; 0 hides them"),
    {"xaos", "Factors on the weights of the maps that may follow it, in their order",
     LIST(factor, 0, SCENE_MAPS_MAX), .form = "a list of numbers"},
    {"animate", "Whether the system's spin turns it", "true", .scalar = SCALAR_FLAG},
    {"name", "What `after` and `show` call this map",
     .scalar = SCALAR_TEXT},
    {"after", "The maps that may come just before this one; all by default",
     NAMES(0)},
    {"weight", "Its relative chance in a chaos game, which limits a map that does not contract",
     "1", NOT_NEGATIVE},
    {0},
};

static const Rule map = {.keys = map_keys, .shorthand = "matrix",
                         .form = "a map, such as {scale: 0.5, fixed: [0, 1]}, or a row of six numbers"};

static const Rule morph_keys[] = {
    {"from", "The system at amount 0", STOP, .required = true},
    {"to", "The system at amount 1", STOP, .required = true},
    {"amount", "How far the morph has gone", "t", NUMBER},
    {"file", "The collection whose entries `from` and `to` may name", .scalar = SCALAR_TEXT},
    {0},
};

static const Rule tour_keys[] = {
    {"systems", "The systems to visit, in order",
     LIST(stop, 2, SCENE_STOPS_MAX), .required = true},
    {"hold", "The share of each system's time for which it stands still",
     "0.25", NUMBER, .range = RANGE(0, 1, .open_high = true)},
    {"ease", "How a morph starts and ends",
     "sine", .words = WORDS("linear", "sine", "step")},
    {"align", "Move and scale imported entries, and if given here any other affine systems, into one view",
     "true", .scalar = SCALAR_FLAG},
    {"file", "The collection whose entries `systems` may name",
     .scalar = SCALAR_TEXT},
    {0},
};

#define KIND .required = true, .exclusive_group = 1

const Rule SYSTEM_KEYS[] = {
    {"maps", "The maps",
     KIND, LIST(map, 1, SCENE_MAPS_MAX), .form = "a list of maps"},
    {"generator", "A polyline, each segment of which is an image of the line between its ends",
     KIND, LIST(point, 3, SCENE_MAPS_MAX + 1), .form = "a list of three or more points"},
    {"file", "An .ifs or .flame file, relative to the scene",
     KIND, .scalar = SCALAR_TEXT},
    {"entry", "Which entry of the file; the first by default",
     .scalar = SCALAR_TEXT, .needs = "file"},
    {"time", "Which moment of a file of flames with times",
     NUMBER, .needs = "file", .excludes = "entry"},
    {"final", "A map, or several, for the points that are drawn alone",
     .keys = final_keys, LIST(final, 1, FLAME_FINALS_MAX), .needs = "maps", .form = "a map, or a list of maps"},
    {"symmetry", "Adds rotations of this order about the origin, and a mirror if it is negative",
     .scalar = SCALAR_NUMBER, .range = RANGE(-FLAME_SYMMETRY_MAX, FLAME_SYMMETRY_MAX, .whole = true), .needs = "maps"},
    {"spin", "Degrees clockwise by which each animated map is turned", NUMBER},
    {"morph", "A system between two others",
     KIND, .keys = morph_keys},
    {"tour", "Several systems, visited in turn by morphing",
     KIND, .keys = tour_keys, .shorthand = "systems"},
    {"julia", "c, for the quadratic map z^2 + c",
     KIND, LIST(number, 2, 2), .form = "a pair [re, im]"},
    {"show", "Draw only what these maps make: by name, or by number from 1",
     NAMES(1)},
    {0},
};

static const Rule escape_keys[] = {
    {"radius", "The radius of a disc that every map sends into itself", AUTO, POSITIVE},
    {"center", "The disc's centre", AUTO, POINT},
    {"precision", "The finest detail, as a share of the radius: it sets the depth",
     AUTO, NUMBER, .range = RANGE(0, 1, .open_low = true, .open_high = true)},
    {"thickness", "The least singular value that a map is given",
     "0.005", NUMBER, .range = RANGE(0, 1, .open_high = true)},
    {"steps", "What a map adds to the escape time: 1, or as much as it contracts",
     .words = WORDS("count", "scale")},
    {"passes", "Stop after this many steps, to show the buffer converging", NOT_NEGATIVE},
    {0},
};

static const Rule view_keys[] = {
    {"center", "The point at the middle of the picture", AUTO, POINT},
    {"width", "Scene units across the picture", AUTO, POSITIVE},
    {"rotate", "Degrees anticlockwise by which the view is turned", "0", NUMBER},
    {"fit", "Whether one automatic framing serves the film, or it follows each frame",
     "film", .words = WORDS("film", "frame")},
    {0},
};

static const Rule color_keys[] = {
    {"field", "What is coloured",
     .words = WORDS("escape", "levels", "index", "distance", "density", "auto")}, // in the order of FieldKind
    {"palette", "A stock palette's name, a list of colours, or a .map or .ggr file",
     .scalar = SCALAR_TEXT, LIST(color, 1, SCENE_COLORS_MAX),
     .form = "a stock name, a .map or .ggr file, or a list of colours in quotes"},
    {"blend", "How the colours of a list run into each other",
     "perceptual", .words = WORDS("perceptual", "srgb", "none")},
    {"halo", "For the distance field: fade the palette into black, as is the default for a file's",
     .scalar = SCALAR_FLAG},
    {"offset", "Where in the palette the field starts", "0", NUMBER},
    {"cycles", "How many times the field runs through the palette", "1", NUMBER},
    {"antialias", "Whether a pixel is the mean over its area, or a sample at its centre", "true",
     .scalar = SCALAR_FLAG},
    {"attractor", "The colour of the attractor itself", COLOR},
    {"background", "The colour far from the attractor, or transparent",
     COLOR, .words = WORDS("transparent")},
    {"address", "For the index field: how many maps make an address",
     AUTO, NUMBER, .range = RANGE(.low = 1, .high = 24)},
    {"shader", "A GLSL file that gives each pixel its colour", .scalar = SCALAR_TEXT},
    {0},
};

static const Rule levels = {LIST(share, 2, 2), .form = "a pair [from, to]"};

#define CURVE LIST(levels, 2, COLOR_CURVE_POINTS_MAX), .form = "a list of pairs, such as [[0, 0], [0.5, 0.6], [1, 1]]"

static const Rule curve_keys[] = {
    {"overall", "Points of a spline that remaps the levels of every channel", CURVE},
    {"red", "One that then remaps red", CURVE},
    {"green", "One that then remaps green", CURVE},
    {"blue", "One that then remaps blue", CURVE},
    {"background", "Whether they remap the background too", .scalar = SCALAR_FLAG},
    {0},
};

// Those that are left out are the flame's own, or else as in flame/tone.c.
static const Rule density_keys[] = {
    {"samples", "Points of a chaos game, for each pixel",
     NUMBER, .range = RANGE(0, TONE_SAMPLES_MAX, .open_low = true)},
    {"brightness", "Multiplies the logarithm of the density", NOT_NEGATIVE},
    {"gamma", "Lifts the faint parts, the more the greater it is", POSITIVE},
    {"gamma_threshold", "The level below which they are lifted less", NOT_NEGATIVE},
    {"vibrancy", "1 keeps colours as strong as the palette's; 0 applies gamma to each channel", NOT_NEGATIVE},
    {"highlight_power", "How a colour that is too bright pales; -1 clips it", NUMBER},
    {"reference", "The density, as a share of the measure to a unit of area, that counts as 1",
     .words = WORDS("auto"), POSITIVE},
    {"supersample", "Cells of the histogram to the side of a pixel",
     NUMBER, .range = RANGE(.low = 1, .high = TONE_SUPERSAMPLE_MAX)},
    {"filter", "The radius of a blur of the whole picture, in pixels", NOT_NEGATIVE},
    {"filter_shape", "The shape of that blur; some sharpen", .words = FILTER_SHAPE_NAMES},
    {"estimator_radius", "The radius, in pixels, by which a lone sample is blurred", NOT_NEGATIVE},
    {"estimator_minimum", "The least radius, where samples are dense", NOT_NEGATIVE},
    {"estimator_curve", "The power of the count of samples by which that radius falls", NOT_NEGATIVE},
    {"contrast", "Multiplies both the brightness and the reference", POSITIVE},
    {"saturation", "What it has above 1 is added to each pixel's saturation", NOT_NEGATIVE},
    {"white_level", "Colours are multiplied by 200 over this", POSITIVE},
    {"balancing_red", "Multiplies the red of every colour", NOT_NEGATIVE},
    {"balancing_green", "Multiplies their green", NOT_NEGATIVE},
    {"balancing_blue", "Multiplies their blue", NOT_NEGATIVE},
    {"curves", "Curves that remap the finished levels; false for none",
     .keys = curve_keys, .scalar = SCALAR_FLAG},
    {"background_gradient", "Colours of the upper left, upper right, lower left, lower right and perhaps the middle",
     LIST(color, BACKDROP_MIDDLE, BACKDROP_COLORS), .form = "a list of four or five colours in quotes"},
    {0},
};

static const Rule light_keys[] = {
    {"azimuth", "Degrees anticlockwise from the picture's right", "135", NUMBER},
    {"elevation", "Degrees above the ground", "40", NUMBER, .range = RANGE(.low = -90, .high = 90)},
    {0},
};

static const Rule camera_keys[] = {
    {"azimuth", "Where it stands, in degrees anticlockwise from the view's right", "-90", NUMBER},
    {"elevation", "Degrees above the ground", "40", NUMBER, .range = RANGE(0, 90, .open_low = true)},
    {"distance", "From the view's centre, in view widths", "1.4", POSITIVE},
    {"fov", "Its angle of view, in degrees", "40", NUMBER, .range = RANGE(0, 150, .open_low = true)},
    {0},
};

static const Rule relief_keys[] = {
    {"height", "Of the highest ground, as a share of the view's width", "0.08", NUMBER},
    {"light", "Where the light comes from", "", .keys = light_keys},
    {"ambient", "The share of the light that comes from all sides", "0.35", SHARE},
    {"shine", "The strength of highlights", "0.25", SHARE},
    {"camera", "See a landscape in perspective, not flat on",
     .keys = camera_keys, .scalar = SCALAR_FLAG},
    {0},
};

static const Rule scene_keys[] = {
    {"version", "The version of the scene format",
     .scalar = SCALAR_NUMBER, .range = RANGE(1, SCENE_VERSION, .whole = true)},
    {"title", "Stored in the film's metadata", .scalar = SCALAR_TEXT},
    {"video", "What holds for the whole film", "", .keys = video_keys},
    {"audio", "The film's sound", .keys = audio_keys, .scalar = SCALAR_TEXT, .shorthand = "file",
     .form = "a sound file, or {file: ..., start: ..., fade: ...}"},
    {"params", "Named numbers, for use in expressions and with --set",
     "", .values = &param, .most = SCENE_PARAMS_MAX},
    {"system", "The fractal", .keys = SYSTEM_KEYS, .required = true},
    {"escape", "How escape time is measured", "", .keys = escape_keys},
    {"view", "The part of the plane that is shown", "", .keys = view_keys},
    {"color", "How the field is coloured", "", .keys = color_keys},
    {"density", "How a density is sampled and made a picture", .keys = density_keys},
    {"relief", "Light the field as a height field", .keys = relief_keys, .scalar = SCALAR_FLAG},
    {0},
};

const Rule SCENE_RULE = {.help = "A scene for escapement", .keys = scene_keys};
// clang-format on

const Rule *rule_find(const Rule *rule, const char *name) {
    for (const Rule *known = rule->keys; known && known->name; known++)
        if (strcmp(known->name, name) == 0)
            return known;
    return rule->values;
}

bool rule_is_alternative(const Rule *rule, const Rule *other) {
    return rule != other && rule->exclusive_group &&
           rule->exclusive_group == other->exclusive_group;
}

// Makes a list of a row whose numbers are set apart by spaces or commas, with or without brackets.
static bool split_row(Arena *arena, Node *node, Error *error) {
    static const char gaps[] = " ,\t";
    const char *row = node->kind == NODE_LIST && node->count == 1 ? node->first->text : node->text;
    Node list = node_blank(NODE_LIST, node->location);
    while (*(row += strspn(row, gaps))) {
        const char *word = arena_text(arena, row, strcspn(row, gaps), error);
        if (!word || !node_add(arena, &list, "", word, node->location, error))
            return false;
        row += strlen(word);
    }
    if (list.count == ROW_LENGTH || list.count == ROW_LENGTH + 1) {
        list.next = node->next;
        list.key = node->key;
        list.rule = node->rule;
        *node = list;
    }
    return true;
}

bool rule_expand_shorthand(const Rule *rule, Arena *arena, Node *node, Error *error) {
    if (rule == &map && !split_row(arena, node, error))
        return false;
    if (!rule->shorthand || node_is_null(node) ||
        node->kind != (rule_find(rule, rule->shorthand)->item ? NODE_LIST : NODE_SCALAR))
        return true;
    Node *list = arena_alloc(arena, 1, sizeof *list, error);
    if (!list)
        return false;
    *list = *node;
    list->key = rule->shorthand;
    node->kind = NODE_MAPPING;
    node->text = "";
    node->first = node->last = NULL;
    node->count = 0;
    list->next = NULL;
    node_append(node, list);
    if (rule == &map && list->count == ROW_LENGTH + 1) {
        Node *weight = list->last;
        node_replace(list, weight, NULL);
        weight->key = "weight";
        node_append(node, weight);
    }
    return true;
}

const char *rule_synonym(const Rule *rule, const char *name) {
    // clang-format off
    static const char *const synonyms[][2] = {
        {"seconds", "duration,length,time,secs"}, {"size", "resolution,dimensions,res,width,height"},
        {"fps", "framerate,frame_rate,rate"}, {"frames", "frame_count,nframes,num_frames"},
        {"loop", "repeat,cyclic"}, {"shutter", "blur,motion_blur"},
        {"weight", "probability,prob,p,chance"}, {"rotate", "angle,rotation,turn"},
        {"translate", "translation,offset,shift,move,position"}, {"scale", "ratio,factor,size"},
        {"matrix", "coefs,coefficients,affine,transform"}, {"fixed", "pivot,origin,center"},
        {"maps", "transforms,xforms,functions,ifs"}, {"file", "path,source"},
        {"width", "zoom,scale,size"}, {"center", "centre,position,origin,offset"},
        {"palette", "colors,colours,gradient,colormap,cmap"}, {"background", "bg"},
        {"antialias", "aa,antialiasing"}, {"ease", "easing,interpolation"}, {"keys", "keyframes"},
        {"between", "range,interval"}, {"params", "parameters,variables,vars"}, {"title", "name"},
        {"view", "camera"}, {"system", "fractal,ifs"}, {"video", "output,film,movie"},
        {"passes", "iterations,depth"}, {"samples", "quality,spp"}, {"supersample", "oversample"},
        {"audio", "sound,music,track,soundtrack"}, {"bpm", "tempo"}, {"xaos", "chaos"}, {"final", "finalxform"}, {"variations", "variation"}};
    // clang-format on
    for (int i = 0; rule->keys && i < COUNT_OF(synonyms); i++)
        if (av_match_name(name, synonyms[i][1]) && rule_find(rule, synonyms[i][0]))
            return synonyms[i][0];
    return NULL;
}

bool rule_refuse_key(const Rule *rule, const char *owner, const char *name, Location location,
                     Error *error) {
    error_set(error, STATUS_BAD_INPUT, location, "unknown key '%.64s' in %.64s", name, owner);
    if (hint_has_curly_quote(name)) {
        error_append(error, "; %s", CURLY_QUOTE_ADVICE);
        return false;
    }
    if (rule_synonym(rule, name)) {
        error_append(error, "; did you mean '%s'?", rule_synonym(rule, name));
        return false;
    }
    for (const Rule *section = scene_keys; rule == &SCENE_RULE && section->name; section++) {
        if (rule_synonym(section, name)) {
            error_append(error, "; did you mean '%s', in %s?", rule_synonym(section, name),
                         section->name);
            return false;
        }
    }
    Hint hint = {.wrong = name};
    for (const Rule *known = rule->keys; known && known->name; known++)
        hint_consider(&hint, known->name);
    hint_append(&hint, error);
    if (hint_is_close(&hint))
        return false;
    // A right key in the wrong place is most often a slip of indentation.
    if (rule_find(&SCENE_RULE, name))
        error_append(error, "; '%s' belongs at the top level", name);
    for (const Rule *section = scene_keys; section->name; section++)
        if (section->keys && rule_find(section, name))
            error_append(error, "; '%s' belongs in %s", name, section->name);
    return false;
}
