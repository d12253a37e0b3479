// What is known of the names of variations and their parameters, and what each program means by
// them.
#ifndef IMPORT_FLAME_VARIATIONS_H
#define IMPORT_FLAME_VARIATIONS_H

#include "import/flame/flame.h"

typedef enum {
    ATTRIBUTE_INERT,     // a parameter, or what changes only colour or animation
    ATTRIBUTE_DEPTH,     // a weight of a variation that changes z alone
    ATTRIBUTE_LINEAR,    // a weight of the linear variation
    ATTRIBUTE_VARIATION, // a weight of any other
    ATTRIBUTE_UNKNOWN,   // either a variation or a parameter
} AttributeKind;

bool variation_is_known(const char *name);

// As variation_find(), with the formula and the defaults that `writer` has for that name.
bool variation_find_as(FlameWriter writer, const char *name, Variation *variation);

// Warns of a parameter that is not drawn as the writer draws it.
void variation_note_inexact(FlameReader *reader, const Variation *variation, Location location);

// Whether an xform that has been read lacks a linear term that its writer supplies. Where there are
// pre variations and no terms, Fractorium passes the point on.
bool variation_sum_is_implied(const FlameReader *reader, XmlElement element, const Xform *xform);

// An attribute's name without the number that JWildfire adds to a variation that is repeated.
void variation_plain_name(const char *attribute, char name[VARIATION_NAME_SIZE]);

AttributeKind variation_judge(const FlameReader *reader, XmlElement xform, const char *attribute);

#endif
