// The command line into Options. No name may be abbreviated, so a new option breaks no script.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text/digits.h"
#include "cli/table.h"
#include "scene/parse/scalar.h"

static void *member(const Option *option, Options *options) {
    return (char *)options + option->offset;
}

static bool refuse(const Option *option, const char *value, const char *wanted, Error *error) {
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%s '%.200s': expected %s", option->name, value,
              wanted);
    for (int i = 0; option->choice && option->choice(i); i++)
        error_append(error, "%s %s",
                     i == 0                  ? ""
                     : option->choice(i + 1) ? ","
                                             : " or",
                     option->choice(i));
    return false;
}

// The value's index among the option's choices, or -1.
static int choice_index(const Option *option, const char *value) {
    for (int i = 0; option->choice(i); i++)
        if (strcasecmp(value, option->choice(i)) == 0)
            return i;
    return -1;
}

static bool is_pair(const char *text, char separator, int *first, int *second) {
    return digits_read_pair(&text, separator, first, second) && *text == '\0';
}

bool read_flag(const Option *option, const char *value, Options *options, Error *error) {
    *(bool *)member(option, options) = true;
    return !value || error_input(error, "%s takes no value", option->name);
}

bool read_text(const Option *option, const char *value, Options *options, Error *error) {
    *(const char **)member(option, options) = value;
    return *value || error_input(error, "%s has an empty value", option->name);
}

static bool add_value(OptionValues *values, const Option *option, const char *value, Error *error) {
    if (values->count == OPTION_REPEATS_MAX)
        return error_input(error, "%s may be given at most %d times", option->name,
                           OPTION_REPEATS_MAX);
    values->items[values->count++] = value;
    return true;
}

bool read_setting(const Option *option, const char *value, Options *options, Error *error) {
    if (*value == '=' || !strchr(value, '='))
        return refuse(option, value, option->value, error);
    return add_value(member(option, options), option, value, error);
}

bool read_size(const Option *option, const char *value, Options *options, Error *error) {
    double width, height;
    if (!scalar_size(value, &width, &height) || fmax(width, height) > 999999999)
        return refuse(option, value, "a size such as 640x360,", error);
    snprintf(options->size, sizeof options->size, "video.size=%.0fx%.0f", width, height);
    return add_value(&options->overrides, option, options->size, error);
}

bool read_enum(const Option *option, const char *value, Options *options, Error *error) {
    const int index = *(int *)member(option, options) = choice_index(option, value);
    return index >= 0 || refuse(option, value, "one of", error);
}

bool read_method(const Option *option, const char *value, Options *options, Error *error) {
    const int index = choice_index(option, value);
    options->request.method =
        index >= 0 && strcasecmp(value, "auto") != 0 ? option->choice(index) : NULL;
    options->source.prefers_distance = index >= 0 && !options->request.method;
    return index >= 0 || refuse(option, value, "one of", error);
}

bool read_renderer(const Option *option, const char *value, Options *options, Error *error) {
    int *version = &options->request.renderer;
    char wanted[64];
    snprintf(wanted, sizeof wanted, "a version from 1 to %d, the newest in this release",
             OUTPUT_VERSION_NEWEST);
    return (digits_read_all(value, version) && *version >= 1 &&
            *version <= OUTPUT_VERSION_NEWEST) ||
           refuse(option, value, wanted, error);
}

static bool add_device(const Option *option, const char *word, WorkerRequest *workers) {
    const int index = choice_index(option, word);
    int number;
    if ((index < 0 ? !digits_read_all(word, &number) : strcmp(option->choice(index), "all") == 0) ||
        workers->device_count == GPU_DEVICES_MAX)
        return false;
    char *text = workers->devices[workers->device_count++].text;
    if (index < 0)
        snprintf(text, sizeof(DeviceChoice), "%d", number);
    else
        snprintf(text, sizeof(DeviceChoice), "%s", option->choice(index));
    return true;
}

bool read_device(const Option *option, const char *value, Options *options, Error *error) {
    WorkerRequest *workers = &options->workers;
    workers->device_count = 0;
    workers->all_devices = strcasecmp(value, "all") == 0;
    for (const char *rest = value; !workers->all_devices; rest++) {
        char word[32];
        const int length = (int)strcspn(rest, ",");
        snprintf(word, sizeof word, "%.*s", length, rest);
        if (!add_device(option, word, workers))
            return refuse(option, value, "a number from `escapement devices`, a list such as 0,1,",
                          error);
        rest += length;
        if (!*rest)
            break;
    }
    return true;
}

bool read_jobs(const Option *option, const char *value, Options *options, Error *error) {
    int *jobs = &options->workers.jobs;
    char wanted[64];
    snprintf(wanted, sizeof wanted, "a number of workers from 1 to %d, or", WORKERS_MAX);
    *jobs = 0;
    return choice_index(option, value) >= 0 ||
           (digits_read_all(value, jobs) && *jobs >= 1 && *jobs <= WORKERS_MAX) ||
           refuse(option, value, wanted, error);
}

bool read_cores(const Option *option, const char *value, Options *options, Error *error) {
    return (digits_read_all(value, &options->cores) && options->cores >= 1) ||
           refuse(option, value, "a number of cores, 1 or more", error);
}

bool read_frame(const Option *option, const char *value, Options *options, Error *error) {
    options->has_frame = true;
    return digits_read_all(value, &options->frame) ||
           refuse(option, value, "a frame's number, counted from 0", error);
}

bool read_frames(const Option *option, const char *value, Options *options, Error *error) {
    int count;
    options->request.frames = value;
    // A number alone is as likely to mean how many.
    return (frame_set_is_valid(value) && !digits_read_all(value, &count)) ||
           refuse(option, value,
                  "a first and a last frame, such as 0-49, or 5- or 0-48:2 or 1,3,5 (for the "
                  "film's length, use --set video.frames=N)",
                  error);
}

static bool is_seconds(const char *text, double *seconds) {
    const char *unit = text + strspn(text, "0123456789.");
    char *end;
    *seconds = strtod(text, &end);
    return end == unit && strcmp(unit, "s") == 0 && *seconds > 0 && isfinite(*seconds);
}

bool read_chunk(const Option *option, const char *value, Options *options, Error *error) {
    RenderRequest *request = &options->request;
    request->chunk = 0;
    request->chunk_seconds = 0;
    return (digits_read_all(value, &request->chunk) && request->chunk > 0) ||
           is_seconds(value, &request->chunk_seconds) ||
           refuse(option, value,
                  "a whole number of frames from 1 to 999999999, or a time above 0 "
                  "such as 10s or 2.5s",
                  error);
}

bool read_shard(const Option *option, const char *value, Options *options, Error *error) {
    RenderRequest *request = &options->request;
    return (is_pair(value, '/', &request->shard, &request->shard_count) && request->shard >= 1 &&
            request->shard <= request->shard_count) ||
           refuse(option, value, "K/N with K from 1 to N, such as 2/8", error);
}

bool read_crf(const Option *option, const char *value, Options *options, Error *error) {
    char *end;
    const double crf = options->request.format.crf = strtod(value, &end);
    return (end != value && *end == '\0' && isfinite(crf) && crf >= 0) ||
           refuse(option, value, "a number, 0 or more", error);
}

bool read_plays(const Option *option, const char *value, Options *options, Error *error) {
    int *plays = &options->request.format.plays;
    return (digits_read_all(value, plays) && *plays <= UINT16_MAX) ||
           error_input(error, "%s takes a number from 1 to %d, or 0 for ever, not '%s'",
                       option->name, UINT16_MAX, value);
}

bool read_repeat(const Option *option, const char *value, Options *options, Error *error) {
    options->request.repeat = value;
    return film_plan_is_repeat(value) ||
           refuse(option, value, "a whole number of plays, a length such as 1h, 3:30 or 500f, or",
                  error);
}

bool read_port(const Option *option, const char *value, Options *options, Error *error) {
    return (digits_read_all(value, &options->port) && options->port <= UINT16_MAX) ||
           refuse(option, value, "a number from 1 to 65535, or 0 for any", error);
}

bool read_bits(const Option *option, const char *value, Options *options, Error *error) {
    return (choice_index(option, value) >= 0 &&
            digits_read_all(value, &options->request.format.bits)) ||
           refuse(option, value, "one of", error);
}

// Whether it is a letter with its value, as -j2 is; -jobs and -json are slips for long names.
static bool has_attached_value(const char *argument) {
    const size_t length = strcspn(argument, "=");
    bool found = false;
    for (const Option *option = OPTIONS; option->name; option++) {
        if (strlen(option->name + 1) == length && strncmp(option->name + 1, argument, length) == 0)
            return false;
        found |= option->letter && option->value && option->letter[1] == argument[1];
    }
    return found && length > 2;
}

// Reads --name, --name=value, --name value or -xvalue, and moves `*next` past it.
static bool read_option(const Command *command, char *const **next, Options *options,
                        Error *error) {
    const char *argument = *(*next)++, *value = NULL;
    const bool is_attached = has_attached_value(argument);
    const int length = is_attached ? 2 : (int)strcspn(argument, "=");
    char name[256];
    snprintf(name, sizeof name, "%.*s", length, argument);
    const Option *option = table_option(command, name, error);
    if (!option)
        return false;
    if (argument[length])
        value = argument + length + !is_attached;
    else if (option->value && **next && strncmp(**next, "--", 2) != 0)
        value = *(*next)++;
    else if (option->value)
        return error_input(error, "%s needs a value: %s %s", name, name, option->value);
    return option->read(option, value, options, error);
}

static bool read_operand(const Command *command, const char *argument, Options *options,
                         Error *error) {
    if (!command->operand || options->operand)
        return error_input(error, "unexpected argument '%.200s'; see `escapement %s --help`",
                           argument, command->name);
    options->operand = argument;
    return true;
}

// A shell leaves ~/ alone within quotes, which a sweep's template needs, and after an = sign.
static void expand_paths(Options *options) {
    const char **paths[] = {&options->operand, &options->output, &options->sheet, &options->index,
                            &options->table};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        if (*paths[i] && strncmp(*paths[i], "~/", 2) == 0 && !file_exists("~")) {
            options->expanded[i] = path_expand_home(*paths[i]);
            *paths[i] = options->expanded[i].text;
        }
    }
}

bool options_parse(const Command *command, char *const *arguments, Options *options, Error *error) {
    *options = (Options){.request = {.quality = QUALITY_NORMAL, .format.crf = -1}};
    bool ok = true, options_ended = false;
    while (ok && *arguments) {
        const char *argument = *arguments;
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            ok = read_operand(command, *arguments++, options, error);
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
            arguments++;
        } else {
            ok = read_option(command, &arguments, options, error);
        }
    }
    expand_paths(options);
    options->source.path = options->operand;
    options->source.overrides = options->overrides.items;
    options->source.override_count = options->overrides.count;
    options->request.format.options = options->encoder_options.items;
    options->request.format.option_count = options->encoder_options.count;
    if (ok && !options->help && !options->operand && command->operand && *command->operand != '[')
        return error_input(error, "%s needs %s, as in: %s", command->name, command->operand,
                           command->example);
    return ok;
}
