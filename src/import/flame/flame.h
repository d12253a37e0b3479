// The reading of one <flame> element, or of the layers of a <jwf-flame>. flam3's y points down, so
// maps and cameras are turned over as they are read.
#ifndef IMPORT_FLAME_FLAME_H
#define IMPORT_FLAME_FLAME_H

#include "base/buffer.h"
#include "import/reader.h"

enum { FLAME_NAME_FILLER = '.' }; // stands for what XML does not allow in an attribute's name

// The program that wrote a flame, which decides what some of its attributes mean.
typedef enum {
    WRITER_FLAM3,
    WRITER_APOPHYSIS_2,
    WRITER_APOPHYSIS, // 7X
    WRITER_JWILDFIRE,
    WRITER_FRACTORIUM,
} FlameWriter;

typedef struct {
    Location location;
    bool targets_palette; // whether its tint is to have the colour at its place in the palette
    char unknown[48];     // the first of its variations that cannot be drawn; or empty
} XformSource;

typedef struct {
    Color colors[GENOME_COLORS]; // premultiplied, though a channel may be above its alpha
    bool is_given[GENOME_COLORS];
} FlamePalette;

typedef struct {
    Location location;
    FlameWriter writer;
    Flame layer;          // the one that is being read
    XformSource *sources; // of its xforms, in their order
    size_t source_capacity;
    int solo;      // the one xform that is drawn; or -1
    char *plugins; // names of the variations in use, where the file lists them; or NULL
    FlamePalette palette;
    bool gives_depth, reads_depth; // whether any variation does
    bool is_off_plane;             // whether the camera does
    unsigned depth_settings;       // a bit for each of its settings that depth would bring out
    char ignored[180];             // names of attributes
    Error notes;
} FlameReader;

// An element's start: names and values in turn, ending with NULL.
typedef struct {
    const char **attributes;
    Location location;
    bool as_flam3; // as in Collection
} XmlElement;

// The value of an attribute; or NULL.
const char *element_text(XmlElement element, const char *name);

// Whether an attribute has this value.
bool element_says(XmlElement element, const char *name, const char *value);

// Reads an attribute of just `count` numbers. If it is absent, `values` stay as they are.
bool element_numbers(XmlElement element, const char *name, double *values, int count, Error *error);

// The same, for what only colours the picture: a fault is noted, and `values` stay as they are.
void element_setting(XmlElement element, const char *name, double *values, int count, Error *notes);

// From the attributes of <flame>. It is flam3 unless something says otherwise.
FlameWriter flame_find_writer(XmlElement element);

// Reads the camera, tone and timing of <flame>.
void flame_read_settings(FlameReader *reader, XmlElement element, FlameEntry *entry);

// Reads what a <layer> adds to those.
void flame_read_layer_settings(FlameReader *reader, XmlElement element, FlameEntry *entry);

// Lists, in one note, the settings that would change the picture but are not drawn.
void flame_note_ignored(FlameReader *reader);

// Reads all that an xform says of colour. It is about to be added to the layer.
void flame_read_coloring(FlameReader *reader, XmlElement element, bool is_final, Xform *xform,
                         XformSource *source);

// Each adds to the layer: <xform> or <finalxform>, and <symmetry>.
bool flame_read_xform(FlameReader *reader, XmlElement element, bool is_final, Error *error);
bool flame_read_symmetry(FlameReader *reader, XmlElement element, Error *error);

// Each adds colours to the palette. A fault there is only noted. `layout` has a letter for each
// byte of a colour: R, G, B, A, or any other for one that is not used.
void flame_read_color(FlameReader *reader, XmlElement element);
void flame_read_hex_colors(FlameReader *reader, const char *hex, const char *layout,
                           Location location);

// Reads the numbers of flam3's own palettes, from <flame> and from <palette>.
void flame_read_palette_number(FlameReader *reader, XmlElement element, FlameEntry *entry);
void flame_read_palette_pair(FlameReader *reader, XmlElement element, FlameEntry *entry);

// Gives the entry the colours that were read, unless it has some.
bool flame_take_palette(FlameReader *reader, Entry *entry, Error *error);

// Adds the layer to the entry.
bool flame_take_layer(FlameReader *reader, Entry *entry, Error *error);

// Appends a flame's text with what JWildfire writes, but XML forbids, put right.
void flame_repair_xml(Scan text, Buffer *xml);

#endif
