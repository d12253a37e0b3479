#include "scene/parse/document.h"

#include <search.h>
#include <string.h>
#include <yaml.h>

#include "scene/limits.h"
#include "scene/parse/hint.h"
#include "scene/parse/merge.h"

typedef struct {
    const char *name;
    const Node *node;
    int size;
} Anchor;

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event; // the latest
    const char *text;
    Location origin;
    Arena *arena;
    void *anchors; // a tree of tsearch()
    int anchor_count, node_count;
    Error *error;
} YamlReader;

static Location location_of(const YamlReader *reader, yaml_mark_t mark) {
    if (reader->origin.line == 0)
        return reader->origin;
    return (Location){reader->origin.file, (int)mark.line + 1, (int)mark.column + 1};
}

static void advance_mark(yaml_mark_t *mark, char byte) {
    mark->line += byte == '\n';
    mark->column = byte == '\n' ? 0 : mark->column + ((byte & 0xC0) != 0x80);
}

// A colour without quotes is a comment, which swallows the bracket that closes its list.
static bool find_bare_color(const YamlReader *reader, yaml_mark_t *mark) {
    const yaml_parser_t *parser = &reader->parser;
    for (const char *at = reader->text; *at && mark->line <= parser->problem_mark.line; at++) {
        if (*at == '#' && at > reader->text && strchr(" ,[", at[-1])) {
            const size_t digits = strspn(at + 1, "0123456789abcdefABCDEF");
            const char after = at[1 + digits + strspn(at + 1 + digits, " ")];
            if (digits >= 3 && after && strchr(",]}", after))
                return true;
        }
        advance_mark(mark, *at);
    }
    return false;
}

static const char *line_start(const char *text, size_t line) {
    for (; *text && line > 0; text++)
        line -= *text == '\n';
    return text;
}

static bool line_has_curly_quote(const char *line) {
    for (; *line && *line != '\n'; line++)
        if (hint_has_curly_quote(line))
            return true;
    return false;
}

static void explain(const YamlReader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    Error *error = reader->error;
    yaml_mark_t mark = {0};
    if (parser->error == YAML_MEMORY_ERROR) {
        error_set(error, STATUS_FAILED, NO_LOCATION, "out of memory");
        return;
    }
    if (parser->error == YAML_READER_ERROR) {
        for (size_t i = 0; i < parser->problem_offset && reader->text[i]; i++)
            advance_mark(&mark, reader->text[i]);
    } else if (parser->error == YAML_PARSER_ERROR && find_bare_color(reader, &mark)) {
        error_set(error, STATUS_BAD_INPUT, location_of(reader, mark),
                  "# starts a comment: put a colour in quotes, as in '#ff8800'");
        return;
    } else if (strstr(parser->problem, "escape") || strstr(parser->problem, "decimal number")) {
        error_set(error, STATUS_BAD_INPUT, location_of(reader, parser->problem_mark),
                  "within double quotes a backslash starts an escape: put a Windows path in single "
                  "quotes, or write it with /");
        return;
    } else {
        mark = parser->problem_mark;
    }
    error_set(error, STATUS_BAD_INPUT, location_of(reader, mark), "this is not YAML: %s",
              parser->problem);
    if (parser->context && parser->context_mark.line != mark.line && reader->origin.line)
        error_append(error, " (%s from line %zu)", parser->context, parser->context_mark.line + 1);
    const char *line = line_start(reader->text, mark.line);
    if (line[strspn(line, " ")] == '\t')
        error_append(error, "; indent with spaces, not tabs");
    else if (strncmp(line, "```", 3) == 0)
        error_append(error, "; remove the ``` lines around the scene");
    else if (line_has_curly_quote(line))
        error_append(error, "; %s", CURLY_QUOTE_ADVICE);
    else if (strstr(parser->problem, "cannot start any token") && mark.column < strcspn(line, "\n"))
        error_append(error, "; a value that starts with %% or @ or ` needs quotes");
    else if (strstr(parser->problem, "mapping values"))
        error_append(error, "; check the indentation, and put quotes around a value with a colon");
}

static bool advance(YamlReader *reader) {
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    explain(reader);
    return false;
}

static bool check_size(const YamlReader *reader, int added, int depth, Location location) {
    if (depth > SCENE_NESTING_MAX)
        return error_at(reader->error, location, "the scene is nested too deeply: the limit is %d",
                        SCENE_NESTING_MAX);
    if (reader->node_count + added > SCENE_NODES_MAX)
        return error_at(reader->error, location,
                        "the scene has too many values: the limit, with aliases written out, is %d",
                        SCENE_NODES_MAX);
    return true;
}

static Node *copy_tree(YamlReader *reader, const Node *original, int depth, Location location) {
    Node *copy = check_size(reader, 1, depth, location)
                     ? arena_alloc(reader->arena, 1, sizeof *copy, reader->error)
                     : NULL;
    if (!copy)
        return NULL;
    reader->node_count++;
    *copy = *original;
    copy->first = copy->last = NULL;
    copy->count = 0;
    for (const Node *child = original->first; child; child = child->next) {
        Node *twin = copy_tree(reader, child, depth + 1, location);
        if (!twin)
            return NULL;
        node_append(copy, twin);
    }
    return copy;
}

static int compare_anchors(const void *left, const void *right) {
    return strcmp(((const Anchor *)left)->name, ((const Anchor *)right)->name);
}

static void leave_to_arena(void *anchor) {
    (void)anchor;
}

// An anchor is known only once its value is complete, so that no value can hold itself.
static Node *expand_alias(YamlReader *reader, int depth, Location location) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    Anchor *const *found = tfind(&(Anchor){.name = name}, &reader->anchors, compare_anchors);
    if (found)
        return check_size(reader, (*found)->size, depth, location)
                   ? copy_tree(reader, (*found)->node, depth, location)
                   : NULL;
    error_set(reader->error, STATUS_BAD_INPUT, location, "no anchor &%.64s ends before this alias",
              name);
    return NULL;
}

static bool remember(YamlReader *reader, Anchor anchor) {
    if (reader->anchor_count++ == SCENE_ANCHORS_MAX)
        return error_at(reader->error, anchor.node->location, "too many anchors: the limit is %d",
                        SCENE_ANCHORS_MAX);
    Anchor *kept = arena_alloc(reader->arena, 1, sizeof *kept, reader->error);
    if (!kept)
        return false;
    *kept = anchor;
    Anchor **slot = tsearch(kept, &reader->anchors, compare_anchors);
    if (!slot)
        return error_failed(reader->error, "out of memory");
    **slot = anchor; // a name may be used again
    return true;
}

static const char *keep_text(YamlReader *reader, const yaml_char_t *bytes, size_t length,
                             Location location) {
    if (length > SCENE_TEXT_MAX)
        error_set(reader->error, STATUS_BAD_INPUT, location,
                  "this is too long: the limit for an expression or other value is %d characters",
                  SCENE_TEXT_MAX);
    else if (memchr(bytes, 0, length))
        error_set(reader->error, STATUS_BAD_INPUT, location, "a value cannot hold a zero byte");
    else
        return arena_text(reader->arena, (const char *)bytes, length, reader->error);
    return NULL;
}

static const char *scalar_text(YamlReader *reader, Location location) {
    return keep_text(reader, reader->event.data.scalar.value, reader->event.data.scalar.length,
                     location);
}

static Node *read_node(YamlReader *reader, int depth);

static bool read_children(YamlReader *reader, Node *parent, int depth) {
    while (advance(reader)) {
        const yaml_event_type_t type = reader->event.type;
        if (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT)
            return parent->kind == NODE_LIST || merge_keys(parent, reader->error);
        const Location key_location = location_of(reader, reader->event.start_mark);
        const char *key = "";
        if (parent->kind == NODE_MAPPING) {
            if (type != YAML_SCALAR_EVENT)
                return error_at(reader->error, key_location, "a key must be a plain word");
            key = scalar_text(reader, key_location);
            if (!key || !advance(reader))
                return false;
        }
        Node *child = read_node(reader, depth + 1);
        if (!child)
            return false;
        child->key = key;
        child->key_location = key_location;
        node_append(parent, child);
    }
    return false;
}

static Node *read_node(YamlReader *reader, int depth) {
    const yaml_event_t *event = &reader->event;
    const Location location = location_of(reader, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT)
        return expand_alias(reader, depth, location);
    const NodeKind kind = event->type == YAML_SCALAR_EVENT           ? NODE_SCALAR
                          : event->type == YAML_SEQUENCE_START_EVENT ? NODE_LIST
                                                                     : NODE_MAPPING;
    const yaml_char_t *label = kind == NODE_SCALAR ? event->data.scalar.anchor
                               : kind == NODE_LIST ? event->data.sequence_start.anchor
                                                   : event->data.mapping_start.anchor;
    const char *name = label ? keep_text(reader, label, strlen((const char *)label), location) : "";
    Node *node = name && check_size(reader, 1, depth, location)
                     ? node_create(reader->arena, kind, location, reader->error)
                     : NULL;
    if (!node)
        return NULL;
    const int before = reader->node_count++;
    if (kind == NODE_SCALAR) {
        node->plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
        node->text = scalar_text(reader, location);
    }
    const bool ok =
        (kind == NODE_SCALAR ? node->text != NULL : read_children(reader, node, depth)) &&
        (!*name || remember(reader, (Anchor){name, node, reader->node_count - before}));
    return ok ? node : NULL;
}

static bool advance_twice(YamlReader *reader) {
    const bool ok = advance(reader);
    return ok && advance(reader);
}

static Node *read_stream(YamlReader *reader) {
    if (!advance_twice(reader))
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT) {
        Node *nothing = node_create(reader->arena, NODE_SCALAR, reader->origin, reader->error);
        if (nothing)
            nothing->plain = true;
        return nothing;
    }
    Node *root = advance(reader) ? read_node(reader, 0) : NULL;
    if (!root || !advance_twice(reader))
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT)
        return root;
    error_set(reader->error, STATUS_BAD_INPUT, location_of(reader, reader->event.start_mark),
              "a second document starts here, and a scene is just one");
    return NULL;
}

Node *document_parse(Arena *arena, const char *text, Location origin, Error *error) {
    YamlReader reader = {.text = text, .origin = origin, .arena = arena, .error = error};
    const size_t length = strlen(text);
    if (length > SCENE_BYTES_MAX) {
        error_set(error, STATUS_BAD_INPUT, origin, "the scene is too large: the limit is %d MiB",
                  SCENE_BYTES_MAX >> 20);
        return NULL;
    }
    if (!yaml_parser_initialize(&reader.parser)) {
        error_set(error, STATUS_FAILED, NO_LOCATION, "out of memory");
        return NULL;
    }
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text, length);
    Node *root = read_stream(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    tdestroy(reader.anchors, leave_to_arena);
    return root;
}
