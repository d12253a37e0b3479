// What is known of the names of variations and their parameters.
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

// An attribute's name without the number that JWildfire adds to a variation that is repeated.
void variation_plain_name(const char *attribute, char name[VARIATION_NAME_SIZE]);

// `plugins` names the variations in use, where the file lists them.
AttributeKind variation_judge(XmlElement xform, const char *attribute, const char *plugins);

#endif
