// Help, the man page and bash completion, all drawn from the table.
#include <string.h>

#include "cli/table.h"

enum { LINE_WIDTH = 79, HELP_COLUMN = 30 };

static const char TAGLINE[] = "render films of linear fractals";
static const char STATUSES[] = "0 done; 1 failed while working; 2 wrong call or bad input; 128 "
                               "plus the signal's number if stopped.";

// Appends `text` and a newline, from column `column`; later lines start at `indent`.
static void append_wrapped(Buffer *out, const char *text, int column, int indent) {
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " ");
        if (!first && column + 1 + length > LINE_WIDTH) {
            buffer_printf(out, "\n%*s", indent, "");
            column = indent;
        } else if (!first) {
            buffer_printf(out, " ");
            column++;
        }
        buffer_append(out, text, (size_t)length);
        column += length;
        text += length + (text[length] == ' ');
    }
    buffer_printf(out, "\n");
}

static void append_choices(Buffer *out, const Option *option, const char *separator) {
    for (int i = 0; option->choice(i); i++)
        buffer_printf(out, "%s%s", i ? separator : "", option->choice(i));
}

// Calls `append` with the heading and the text of each option that the command takes.
static void list_options(Buffer *out, const Command *command,
                         void (*append)(Buffer *, const char *, const char *)) {
    for (const Option *option = OPTIONS; option->name; option++) {
        if (!(option->commands & command->bit))
            continue;
        Buffer heading = {0}, text = {0};
        if (option->letter)
            buffer_printf(&heading, "%s, ", option->letter);
        buffer_printf(&heading, "%s", option->name);
        if (option->value)
            buffer_printf(&heading, " %s", option->value);
        buffer_printf(&text, "%s", option->help);
        if (option->choice) {
            buffer_printf(&text, ": ");
            append_choices(&text, option, ", ");
            buffer_printf(&text, ".");
        }
        append(out, buffer_text(&heading), buffer_text(&text));
        out->failed |= heading.failed || text.failed;
        buffer_release(&heading);
        buffer_release(&text);
    }
}

static void append_plain_option(Buffer *out, const char *heading, const char *text) {
    buffer_printf(out, "  %-*s", HELP_COLUMN - 2, heading);
    append_wrapped(out, text, HELP_COLUMN, HELP_COLUMN);
}

static void append_usage(Buffer *out, const Command *command) {
    buffer_printf(out, "escapement %s%s%s [OPTIONS]\n", command->name, command->operand ? " " : "",
                  command->operand ? command->operand : "");
}

static void explain_command(Buffer *out, const Command *command) {
    buffer_printf(out, "Usage: ");
    append_usage(out, command);
    buffer_printf(out, "\n%s.\n", command->summary);
    append_wrapped(out, command->details, 0, 0);
    buffer_printf(out, "\nOptions:\n");
    list_options(out, command, append_plain_option);
    buffer_printf(out, "\nExample:\n  %s\n", command->example);
}

static void explain_program(Buffer *out) {
    buffer_printf(out, "escapement: %s\n\nUsage: escapement COMMAND [OPTIONS]\n\nCommands:\n",
                  TAGLINE);
    for (const Command *command = COMMANDS; command->name; command++)
        buffer_printf(out, "  %-10s%s\n", command->name, command->summary);
    buffer_printf(out, "\n`escapement COMMAND --help` explains one; `escapement --version` gives "
                       "versions.\n");
    buffer_printf(out, "Exit status: ");
    append_wrapped(out, STATUSES, (int)strlen("Exit status: "), 0);
    buffer_printf(out, "\nExample:\n  %s\n", COMMANDS[0].example);
}

// One line of roff, with the characters escaped that it would otherwise prettify or obey.
static void append_roff(Buffer *out, const char *text) {
    buffer_printf(out, "\\&");
    for (; *text; text++) {
        const char *escape = *text == '-'    ? "\\-"
                             : *text == '\'' ? "\\(aq"
                             : *text == '`'  ? "\\(ga"
                                             : NULL;
        buffer_append(out, escape ? escape : text, escape ? strlen(escape) : 1);
    }
    buffer_printf(out, "\n");
}

static void append_man_option(Buffer *out, const char *heading, const char *text) {
    buffer_printf(out, ".TP\n.B ");
    append_roff(out, heading);
    append_roff(out, text);
}

static void write_man_page(Buffer *out) {
    buffer_printf(out,
                  ".TH ESCAPEMENT 1 \"\" \"escapement %s\" \"User Commands\"\n"
                  ".SH NAME\nescapement \\- %s\n"
                  ".SH SYNOPSIS\n.B escapement\n.I COMMAND\n.RI [ OPTIONS ]\n.br\n"
                  ".B escapement \\-\\-version\n"
                  ".SH DESCRIPTION\nEscapement turns a scene into a film or a picture, on a GPU or "
                  "in software.\nA SCENE is a YAML file, or an .ifs or .flame collection.\n"
                  "Results go to standard output; messages and progress to standard error.\n"
                  ".SH COMMANDS\n",
                  ESCAPEMENT_VERSION, TAGLINE);
    for (const Command *command = COMMANDS; command->name; command++) {
        buffer_printf(out, ".SS ");
        append_usage(out, command);
        buffer_printf(out, "%s.\n", command->summary);
        append_roff(out, command->details);
        list_options(out, command, append_man_option);
        buffer_printf(out, ".PP\nExample:\n.IP\n");
        append_roff(out, command->example);
    }
    buffer_printf(out, ".SH EXIT STATUS\n%s\n.SH SEE ALSO\n.BR ffprobe (1)\n", STATUSES);
}

static void complete_command(Buffer *out, const Command *command) {
    buffer_printf(out, "    %s)\n        options='", command->name);
    for (const Option *option = OPTIONS; option->name; option++)
        if (option->commands & command->bit)
            buffer_printf(out, " %s", option->name);
    buffer_printf(out, "'\n        ;;\n");
}

static void write_completion(Buffer *out) {
    buffer_printf(out, "# shellcheck shell=bash\n_escapement() {\n"
                       "    local word=${COMP_WORDS[COMP_CWORD]} options='' words=''\n"
                       "    case ${COMP_WORDS[1]} in\n");
    for (const Command *command = COMMANDS; command->name; command++)
        complete_command(out, command);
    buffer_printf(out, "    esac\n    [[ $word != -* ]] || words=${options:---help --version}\n"
                       "    case ${COMP_WORDS[COMP_CWORD - 1]} in\n");
    for (const Option *option = OPTIONS; option->name; option++) {
        if (!option->choice)
            continue;
        buffer_printf(out, "    %s) words='", option->name);
        append_choices(out, option, " ");
        buffer_printf(out, "' ;;\n");
    }
    buffer_printf(out, "    esac\n    if [[ -z $words && ($COMP_CWORD == 1 || ${COMP_WORDS[1]} == "
                       "help) ]]; then\n        words='");
    for (const Command *command = COMMANDS; command->name; command++)
        buffer_printf(out, " %s", command->name);
    buffer_printf(out,
                  "'\n    fi\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
                  "}\ncomplete -o default -F _escapement escapement\n");
}

bool command_help(const Options *options, Error *error) {
    if (options->man + options->bash + (options->operand != NULL) > 1)
        return error_input(error, "help takes just one of a command, --man and --bash");
    const Command *command = options->operand ? table_command(options->operand, error) : NULL;
    if (options->operand && !command)
        return false;
    Buffer out = {0};
    if (options->man)
        write_man_page(&out);
    else if (options->bash)
        write_completion(&out);
    else if (command)
        explain_command(&out, command);
    else
        explain_program(&out);
    return command_print(&out, error);
}
