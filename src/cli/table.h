// Every command and option, described once: for parsing, help, the man page and completion.
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "cli/command.h"

// A set of commands is a sum of these.
enum {
    FOR_RENDER = 1 << 0,
    FOR_STILL = 1 << 1,
    FOR_SWEEP = 1 << 2,
    FOR_STATUS = 1 << 3,
    FOR_JOIN = 1 << 4,
    FOR_INFO = 1 << 5,
    FOR_LIST = 1 << 6,
    FOR_NEW = 1 << 7,
    FOR_SCHEMA = 1 << 8,
    FOR_DEVICES = 1 << 9,
    FOR_HELP = 1 << 10,
    FOR_PREVIEW = 1 << 11,
};

typedef struct {
    const char *name;
    int bit;
    bool (*run)(const Options *options, Error *error);
    const char *operand; // in brackets if it may be left out; NULL if there is none
    const char *summary, *details, *example;
} Command;

typedef struct Option Option;

// Checks a value and stores it. `value` is NULL for an option that takes none.
typedef bool OptionReader(const Option *option, const char *value, Options *options, Error *error);

struct Option {
    const char *name;  // with its dashes
    const char *value; // what to call its value; NULL if it takes none
    int commands;
    OptionReader *read;
    size_t offset; // into Options, for the readers that serve several options
    const char *help;
    const char *(*choice)(int index); // the values that it takes, or suggests; NULL past the last
    const char *letter;               // its short form; or NULL
};

// Each ends with an item whose name is NULL.
extern const Command COMMANDS[];
extern const Option OPTIONS[];

// Refuses an unknown name with the nearest one.
const Command *table_command(const char *name, Error *error);

// Refuses an unknown name, or one that the command does not take.
const Option *table_option(const Command *command, const char *name, Error *error);

// Fills `options`, which borrows from `arguments`: those after the command's name.
bool options_parse(const Command *command, char *const *arguments, Options *options, Error *error);

// In options.c. The first four store at the option's offset.
OptionReader read_flag, read_text, read_setting, read_enum;
OptionReader read_size, read_method, read_renderer, read_device, read_jobs, read_cores, read_frame,
    read_frames, read_chunk, read_shard, read_crf, read_bits, read_plays, read_repeat, read_port;

#endif
