// One <flame> element as written, in flam3's frame, where y points down.
#ifndef IMPORT_FLAME_H
#define IMPORT_FLAME_H

#include "import/reader.h"

enum { FLAME_COLORS = 256 };

typedef struct {
    Affine affine; // coefs, then the linear variation's weight, then post
    double weight, opacity;
    double *chaos; // scales the weight of each xform that may follow; 1 past `chaos_count`
    int chaos_count;
    char variation[48]; // the first that is not linear; or empty
    Location location;
} Xform;

typedef struct {
    Color colors[FLAME_COLORS];
    bool is_given[FLAME_COLORS];
} FlamePalette;

typedef struct {
    Location location;
    Xform *xforms;
    size_t capacity;
    int count;
    Xform final;
    bool has_final;
    int solo;      // the one xform that is drawn; or -1
    char *plugins; // names of the variations in use, where the file lists them; or NULL
    FlamePalette palette;
    Error notes;
} Flame;

// An element's start: names and values in turn, ending with NULL.
typedef struct {
    const char **attributes;
    Location location;
} XmlElement;

// The value of an attribute; or NULL.
const char *element_text(XmlElement element, const char *name);

// Reads an attribute of just `count` numbers. If it is absent, `values` stay as they are.
bool element_numbers(XmlElement element, const char *name, double *values, int count, Error *error);

// Reads <xform> or <finalxform>. The caller frees `chaos`, after a failure too.
bool flame_read_xform(Flame *flame, XmlElement element, Xform *xform, Error *error);

// Each adds colours to the palette. A fault there is only noted.
void flame_read_color(Flame *flame, XmlElement element);
void flame_read_hex_colors(Flame *flame, const char *hex, int bytes_per_color, Location location);

// The colours that were given, in order.
bool flame_make_gradient(const Flame *flame, Gradient *gradient, Error *error);

// Fills the entry's system with what flam3's chaos game draws.
bool flame_make_system(const Flame *flame, Entry *entry, Error *error);

#endif
