#include "scene/parse/comma.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "scene/parse/css_color.h"

static const char DECIMAL_ADVICE[] = "; if that is a decimal comma, write a point, as in 0.5";

static int open_brackets(const char *text) {
    int open = 0;
    for (; *text; text++)
        open += (*text == '(') - (*text == ')');
    return open;
}

// In a mapping, the later parts have become keys with no value.
bool comma_rejoin_colors(Arena *arena, Node *node, Error *error) {
    enum { PARTS_MAX = 4 };
    for (Node *child = node->first; child; child = child->next) {
        if (!child->plain || !css_color_is_function(child->text))
            continue;
        for (int parts = 1; parts < PARTS_MAX && child->next && open_brackets(child->text) > 0;
             parts++) {
            const Node *part = child->next;
            char text[128];
            snprintf(text, sizeof text, "%s, %s", child->text,
                     node->kind == NODE_MAPPING ? part->key : part->text);
            child->text = arena_text(arena, text, strlen(text), error);
            if (!child->text)
                return false;
            node_replace(node, part, NULL);
        }
    }
    return true;
}

bool comma_check(const Node *node, Error *error) {
    const Node *start = NULL;
    for (const Node *child = node->first; child; child = child->next) {
        const char *head = node->kind == NODE_MAPPING ? child->key : child->text;
        if (start && child->plain && open_brackets(head) < 0)
            return error_at(error, start->location,
                            "a comma splits the expression that starts '%.64s': inside %s, put "
                            "quotes around it, as in \"min(a, b)\"",
                            start->text, node->kind == NODE_LIST ? "[ ]" : "{ }");
        if (!start && child->plain && open_brackets(child->text) > 0)
            start = child;
    }
    return true;
}

bool comma_is_decimal(const char *text, const char *at) {
    return at > text && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
}

// Locations on the command line have no column, so there any two numbers may have touched.
static bool may_be_one_number(const Node *left, const Node *right) {
    const int length = (int)strlen(left->text);
    return length > 0 && isdigit((unsigned char)left->text[length - 1]) &&
           isdigit((unsigned char)*right->text) && !strchr(right->text, '.') &&
           left->location.line == right->location.line &&
           (left->location.line == 0 ||
            right->location.column == left->location.column + length + 1);
}

void comma_explain(const Node *node, Error *error) {
    const char *comma = strchr(node->text, ',');
    bool suspect = comma && comma_is_decimal(node->text, comma);
    for (const Node *item = node->first; node->kind == NODE_LIST && item && item->next;
         item = item->next)
        suspect = suspect || may_be_one_number(item, item->next);
    if (suspect)
        error_append(error, "%s", DECIMAL_ADVICE);
}

const char *comma_key_advice(const Node *child) {
    if (!node_is_null(child))
        return "";
    if (isdigit((unsigned char)*child->key))
        return DECIMAL_ADVICE;
    return strchr(child->key, ':') ? "; put a space after the colon" : "";
}
