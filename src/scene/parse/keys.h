// Every key of a scene, described once: for checking, defaults, overrides, hints and the schema.
// To add a key, give it a row in keys.c, and read it in the module that is named for its section.
#ifndef SCENE_PARSE_KEYS_H
#define SCENE_PARSE_KEYS_H

#include "scene/parse/node.h"

typedef enum {
    SCALAR_NONE,
    SCALAR_EXPRESSION,
    SCALAR_NUMBER, // written out in digits
    SCALAR_RATIO,  // the same, or two whole numbers with a slash
    SCALAR_DURATION,
    SCALAR_DEGREES, // written out, with or without the sign
    SCALAR_SIZE,
    SCALAR_FLAG,
    SCALAR_TEXT,
    SCALAR_COLOR,
} ScalarKind;

// The numbers that a key takes.
typedef struct {
    double low, high;
    bool open_low, open_high; // the end itself is left out
    bool whole;
} NumberRange;

// A value may take any of the forms, scalar, list or mapping, that its rule fills in.
struct Rule {
    const char *name, *help;
    const char *fallback; // the scalar that stands for a missing key; "" for a mapping's defaults
    const char *form;     // for messages: what it must be, where the fields below do not tell

    ScalarKind scalar;
    const char *const *words; // also allowed; ends with NULL
    const NumberRange *range;

    const Rule *item;
    int least, most;

    const Rule *keys;      // ends with a rule that has no name. With SCALAR_FLAG, `true` means {}
    const char *shorthand; // the key whose list or scalar may stand for the whole mapping
    const Rule *values;    // for a mapping from names that the user chooses

    bool required;        // where it has alternatives, one of them will do
    int exclusive_group;  // keys of one mapping that share this, if not 0, exclude one another
    const char *needs;    // a key that must be given with this one, or either of two: a,b
    const char *excludes; // a key that must not
};

// In the order of their words.
typedef enum { EASE_LINEAR, EASE_SINE, EASE_STEP, EASE_GEOMETRIC, EASE_SPLINE } Ease;
typedef enum { BLEND_PERCEPTUAL, BLEND_SRGB, BLEND_NONE } PaletteBlend;

extern const Rule SCENE_RULE;

// The one table that holds itself, through `morph` and `tour`.
extern const Rule SYSTEM_KEYS[];

// The rule for a key of a mapping that follows `rule`; or NULL.
const Rule *rule_find(const Rule *rule, const char *name);

// Whether two keys of one mapping stand for each other.
bool rule_is_alternative(const Rule *rule, const Rule *other);

// Turns what is shorthand for a mapping into that mapping, and likewise a map that is a row
// as .ifs files have them. It leaves any other node alone.
bool rule_expand_shorthand(const Rule *rule, Arena *arena, Node *node, Error *error);

// The key of `rule` that people mean by another word, such as `duration`; or NULL.
const char *rule_synonym(const Rule *rule, const char *name);

// Refuses a key that `rule` lacks, with the nearest that it has. `owner` names the mapping.
bool rule_refuse_key(const Rule *rule, const char *owner, const char *name, Location location,
                     Error *error);

#endif
