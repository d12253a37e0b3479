#include "scene/parse/merge.h"

#include "scene/limits.h"

// The source is a copy already, so its values can be moved.
static bool merge_one(Node *mapping, Node *source, Location location, Error *error) {
    if (source->kind != NODE_MAPPING)
        return error_at(error, location, "<< needs a mapping, as in <<: *name, or a list of them");
    for (Node *child = source->first, *next; child; child = next) {
        next = child->next;
        if (mapping->count > SCENE_PARAMS_MAX)
            return error_at(error, location, "too many keys to merge: the limit is %d",
                            SCENE_PARAMS_MAX);
        child->next = NULL;
        if (!node_get(mapping, child->key))
            node_append(mapping, child);
    }
    return true;
}

bool merge_keys(Node *mapping, Error *error) {
    for (Node *merged; (merged = node_get(mapping, "<<"));) {
        node_replace(mapping, merged, NULL);
        if (merged->kind != NODE_LIST && !merge_one(mapping, merged, merged->key_location, error))
            return false;
        for (Node *item = merged->first; merged->kind == NODE_LIST && item; item = item->next)
            if (!merge_one(mapping, item, merged->key_location, error))
                return false;
    }
    return true;
}
