// YAML text to a tree of nodes, with aliases written out.
#ifndef SCENE_PARSE_DOCUMENT_H
#define SCENE_PARSE_DOCUMENT_H

#include "scene/parse/node.h"

// `origin.file` names the text and must outlive the nodes. Where `origin.line` is 0, as for a value
// on the command line, locations have no line or column. Empty text gives a null scalar.
Node *document_parse(Arena *arena, const char *text, Location origin, Error *error);

#endif
