// What the readers of <flame>'s own attributes share.
#ifndef IMPORT_FLAME_SETTINGS_H
#define IMPORT_FLAME_SETTINGS_H

#include "import/flame/flame.h"

// An attribute of one number. A fault is noted.
static inline double setting_number(FlameReader *reader, XmlElement element, const char *name,
                                    double fallback) {
    element_setting(element, name, &fallback, 1, &reader->notes);
    return fallback;
}

// Notes that an attribute is taken to be `limit`.
static inline void setting_note_limit(FlameReader *reader, XmlElement element, const char *name,
                                      double limit) {
    reader_note(&reader->notes, element.location, "%s=\"%.40s\" is out of range, so %.7g is used",
                name, element_text(element, name), limit);
}

// Needs the entry's camera and size.
void flame_read_tone(FlameReader *reader, XmlElement element, FlameEntry *entry);

void flame_read_curves(FlameReader *reader, XmlElement element, ColorCurves *curves);

// Gathers what flame_note_ignored() lists.
void flame_find_ignored(FlameReader *reader, XmlElement element);

#endif
