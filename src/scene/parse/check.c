#include "scene/parse/check.h"

#include <libavutil/avstring.h>
#include <string.h>

#include "scene/limits.h"
#include "scene/parse/comma.h"
#include "scene/parse/css_color.h"
#include "scene/parse/hint.h"
#include "scene/parse/scalar.h"

static bool check_node(Arena *arena, Node *node, const Rule *rule, Error *error);

static const char *form_of(const Rule *rule) {
    static const char *const scalars[] = {[SCALAR_EXPRESSION] = "a number or an expression",
                                          [SCALAR_NUMBER] = "a plain number",
                                          [SCALAR_FLAG] = "true or false",
                                          [SCALAR_TEXT] = "text",
                                          [SCALAR_COLOR] = NULL};
    if (rule->form)
        return rule->form;
    if (rule->keys || rule->values)
        return "a mapping of `key: value`";
    return rule->item ? "a list" : scalars[rule->scalar];
}

static bool takes_color(const Rule *rule) {
    return rule->scalar == SCALAR_COLOR || (rule->item && rule->item->scalar == SCALAR_COLOR);
}

static bool refuse_form(const Node *node, Error *error) {
    const Rule *rule = node->rule;
    const char *form = form_of(rule);
    error_set(error, STATUS_BAD_INPUT, node->location, "%s needs %s", node->key,
              form ? form : "one of");
    Hint hint = {.wrong = node->text};
    for (const char *const *word = rule->words; word && *word; word++) {
        error_append(error, "%s%s", form ? ", or " : word == rule->words ? " " : ", ", *word);
        hint_consider(&hint, *word);
    }
    for (int i = 0; rule->scalar == SCALAR_COLOR && css_color_name(i); i++)
        hint_consider(&hint, css_color_name(i));
    if (node->kind == NODE_LIST)
        error_append(error, ", not a list of %d", node->count);
    else if (node->kind == NODE_MAPPING)
        error_append(error, ", not a mapping");
    else if (*node->text)
        error_append(error, ", not '%.64s'", node->text);
    else
        error_append(error, ", but has no value");
    if (node->kind != NODE_MAPPING && !*node->text && !node->count && takes_color(rule))
        error_append(error, "; without quotes, # starts a comment");
    comma_explain(node, error);
    return hint_is_close(&hint) && hint_append(&hint, error);
}

// NAN if it is not written as one of its rule's kind.
static double number_of(const Node *node) {
    double first, second;
    bool flag;
    switch (node->rule->scalar) {
    case SCALAR_EXPRESSION:
    case SCALAR_NUMBER:
        return scalar_number(node->text, &first) ? first : NAN;
    case SCALAR_DURATION:
        return scalar_duration(node->text, &first) ? first : NAN;
    case SCALAR_DEGREES:
        return scalar_degrees(node->text, &first) ? first : NAN;
    case SCALAR_RATIO:
        return scalar_ratio(node->text, &first, &second) ? first / second : NAN;
    case SCALAR_FLAG:
        return scalar_flag(node->text, &flag) ? (double)flag : NAN;
    default:
        return NAN;
    }
}

static bool is_of_kind(const Node *node) {
    const ScalarKind kind = node->rule->scalar;
    return !isnan(node->number) || kind == SCALAR_EXPRESSION || kind == SCALAR_TEXT ||
           (kind == SCALAR_SIZE && scalar_size(node->text, &(double){0}, &(double){0})) ||
           (kind == SCALAR_COLOR && css_color_parse(node->text, &(Color){0}));
}

// A title or a name may well be in curly quotes.
static bool is_free_text(const Node *node) {
    return node->rule->scalar == SCALAR_TEXT &&
           !av_match_name(node->key, "palette,file,shader,data");
}

static bool check_scalar(Node *node, Error *error) {
    const Rule *rule = node->rule;
    if (node->plain && hint_has_curly_quote(node->text) && !is_free_text(node))
        return error_at(error, node->location, "%s is %.64s, but %s", node->key, node->text,
                        CURLY_QUOTE_ADVICE);
    for (int i = 0; rule->words && rule->words[i]; i++)
        if (strcmp(node->text, rule->words[i]) == 0)
            node->word = i;
    if (node->word >= 0)
        return true;
    node->number = number_of(node);
    const bool is_blank = !*node->text && (node->plain || rule->scalar != SCALAR_TEXT);
    if (is_blank || !is_of_kind(node))
        return refuse_form(node, error);
    return isnan(node->number) || scalar_check_number(node, node->number, error);
}

static bool check_count(const Node *node, Error *error) {
    return node->count <= node->rule->most ||
           error_at(error, node->location, "%s has %d items, and the limit is %d", node->key,
                    node->count, node->rule->most);
}

static bool check_list(Arena *arena, Node *node, Error *error) {
    const Rule *rule = node->rule;
    if (!rule->item || node->count < rule->least ||
        (rule->least == rule->most && node->count > rule->most))
        return refuse_form(node, error);
    if (!check_count(node, error))
        return false;
    for (Node *item = node->first; item; item = item->next) {
        item->key = node->key;
        if (!check_node(arena, item, rule->item, error))
            return false;
    }
    return true;
}

static bool check_key(const Node *mapping, const Node *child, Error *error) {
    const Rule *rule = mapping->rule;
    const Location location = child->key_location;
    const size_t length = scalar_name_length(child->key);
    if (rule->values && (length == 0 || length > SCENE_NAME_MAX || child->key[length]))
        return error_at(error, location,
                        "'%.64s' cannot name a parameter: use up to %d of A-Z, a-z, _ and, after "
                        "the first, digits%s",
                        child->key, SCENE_NAME_MAX, comma_key_advice(child));
    if (!rule_find(rule, child->key) && *comma_key_advice(child))
        return error_at(error, location, "unknown key '%.64s'%s", child->key,
                        comma_key_advice(child));
    if (!rule_find(rule, child->key))
        return rule_refuse_key(rule, mapping->key, child->key, location, error);
    const Node *first = node_get(mapping, child->key);
    if (first != child)
        return error_at(error, location, "the key '%s' is repeated: it is also at line %d",
                        child->key, first->key_location.line);
    return true;
}

// The key of `mapping` that is given and rules out `rule`; or NULL.
static const Node *find_conflict(const Node *mapping, const Rule *rule) {
    for (const Node *child = mapping->first; child; child = child->next)
        if (rule_is_alternative(rule, rule_find(mapping->rule, child->key)))
            return child;
    return rule->excludes ? node_get(mapping, rule->excludes) : NULL;
}

static bool refuse_missing(const Node *mapping, const Rule *rule, Error *error) {
    error_set(error, STATUS_BAD_INPUT, mapping->location, "%s needs %s'%s'", mapping->key,
              rule->exclusive_group ? "one of " : "", rule->name);
    for (const Rule *other = mapping->rule->keys; other->name; other++)
        if (rule_is_alternative(rule, other))
            error_append(error, ", '%s'", other->name);
    return false;
}

// Checks that a key goes with its neighbours, or gives it its default.
static bool complete_key(Arena *arena, Node *mapping, const Rule *rule, Error *error) {
    const Node *given = node_get(mapping, rule->name), *conflict = find_conflict(mapping, rule);
    bool lacks = rule->needs;
    for (const Node *child = mapping->first; lacks && child; child = child->next)
        lacks = !av_match_name(child->key, rule->needs);
    if (given && conflict)
        return error_at(error, conflict->key_location, "give either '%s' or '%s', not both",
                        rule->name, conflict->key);
    const char *other = lacks ? strchr(rule->needs, ',') : NULL;
    if (given && lacks)
        return error_at(error, given->key_location, "'%s' needs '%.*s%s%s' beside it", rule->name,
                        (int)strcspn(rule->needs, ","), rule->needs, other ? "' or '" : "",
                        other ? other + 1 : "");
    if (given || conflict)
        return true;
    if (rule->required)
        return refuse_missing(mapping, rule, error);
    if (!rule->fallback || lacks)
        return true;
    Node *added = node_add(arena, mapping, rule->name, rule->fallback, mapping->location, error);
    if (added)
        added->is_default = true;
    return added;
}

static bool check_mapping(Arena *arena, Node *node, Error *error) {
    const Rule *rule = node->rule;
    if (!rule->keys && !rule->values)
        return refuse_form(node, error);
    if (rule->values && !check_count(node, error))
        return false;
    for (const Node *child = node->first; child; child = child->next)
        if (!check_key(node, child, error))
            return false;
    for (const Rule *key = rule->keys; key && key->name; key++)
        if (!complete_key(arena, node, key, error))
            return false;
    for (Node *child = node->first; child; child = child->next)
        if (!check_node(arena, child, rule_find(rule, child->key), error))
            return false;
    return true;
}

// A section may be left empty, and one that is optional may be `true`.
static bool means_defaults(const Node *node, const Rule *rule) {
    bool flag = false;
    if (node->kind != NODE_SCALAR || (!rule->keys && !rule->values))
        return false;
    if (rule->scalar == SCALAR_FLAG && scalar_flag(node->text, &flag))
        return flag;
    return node_is_null(node) && rule->name && rule->scalar != SCALAR_TEXT;
}

static bool check_node(Arena *arena, Node *node, const Rule *rule, Error *error) {
    node->rule = rule;
    if (means_defaults(node, rule))
        node->kind = NODE_MAPPING;
    if (!rule_expand_shorthand(rule, arena, node, error) ||
        !comma_rejoin_colors(arena, node, error) || !comma_check(node, error))
        return false;
    if (node->kind == NODE_SCALAR)
        return check_scalar(node, error);
    return node->kind == NODE_LIST ? check_list(arena, node, error)
                                   : check_mapping(arena, node, error);
}

bool check_scene(Arena *arena, Node *root, Error *error) {
    // First of all, since a newer scene is bound to have keys that are unknown here.
    const Node *version = node_get(root, "version");
    double number;
    if (version && scalar_number(version->text, &number) && number > SCENE_VERSION)
        return error_at(
            error, version->location,
            "the scene is of version %.64s, and this release reads version %d: it needs "
            "a newer escapement",
            version->text, SCENE_VERSION);
    if (node_is_null(root))
        return error_at(error, root->location,
                        "the scene is empty; `escapement new` prints one to start from");
    root->key = "the scene";
    return check_node(arena, root, &SCENE_RULE, error);
}
