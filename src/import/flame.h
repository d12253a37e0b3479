// One <flame> element, or one layer of a <jwf-flame>, as written, in flam3's frame, where y points
// down.
#ifndef IMPORT_FLAME_H
#define IMPORT_FLAME_H

#include "base/buffer.h"
#include "import/reader.h"

enum { FLAME_COLORS = 256 };
enum { FLAME_NAME_FILLER = '.' }; // stands for what XML does not allow in an attribute's name

typedef struct {
    Affine affine; // coefs, then the linear variation's weight, then post
    double weight, opacity;
    double *chaos; // scales the weight of each xform that may follow; 1 past `chaos_count`
    int chaos_count;
    char variation[48]; // the first that is not linear; or empty
    bool is_blank;      // it has no variation at all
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

// Adds to the entry's system what flam3's chaos game draws.
bool flame_add_system(Flame *flame, Entry *entry, Error *error);

// Appends a flame's text with what JWildfire writes, but XML forbids, put right.
void flame_repair_xml(Scan text, Buffer *xml);

#endif
