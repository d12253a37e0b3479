// Finds the flames of a file, and reads their elements. Each gets an XML parser of its own: so a
// file needs no root element, a fault spoils one flame only, and no entity can be declared.
#include "import/flame/flame.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"

// Expat 2.9 deprecates these two in favour of wider ones.
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
#define XML_GetCurrentLineNumber XML_GetCurrentLineNumber64
#define XML_GetCurrentColumnNumber XML_GetCurrentColumnNumber64
#endif

enum { DEPTH_LIMIT = 2000, ATTRIBUTE_LIMIT = 2000, PLUGINS_LIMIT = 2000 };

typedef struct {
    XML_Parser xml;
    FlameReader reader;
    Entry drawn; // its settings, and the layers that have ended
    Location start;
    char *name;
    int depth;
    int skipped_depth; // of the element whose contents do not count; or 0
    int layer_count;
    bool has_layers;        // it is a <jwf-flame>, all of whose layers are drawn
    Buffer hex;             // the text of the open <palette>
    const char *hex_layout; // of that; or NULL
    bool as_flam3, is_complete;
    Error error; // has a status once the flame has failed
} FlameParser;

static Location current_location(const FlameParser *parser) {
    const Location start = parser->start;
    const int line = (int)XML_GetCurrentLineNumber(parser->xml) - 1;
    const int column = (int)XML_GetCurrentColumnNumber(parser->xml);
    return (Location){start.file, start.line + line, column + (line ? 1 : start.column)};
}

static Transition read_transition(FlameReader *reader, XmlElement element) {
    const char *key =
        element_text(element, "interpolation_type") ? "interpolation_type" : "interpolation_space";
    Transition way = {.rgb_share = element_says(element, "palette_interpolation", "rgb")};
    way.maps = element_says(element, key, "linear") ? MAP_MIX_LINEAR
               : element_says(element, key, "old") || element_says(element, key, "older")
                   ? MAP_MIX_OLD
                   : MAP_MIX_LOG;
    way.palette = element_says(element, "palette_interpolation", "sweep") ? MIX_SWEEP
                  : element_says(element, "palette_interpolation", "hsv") ? MIX_HUE_STRAIGHT
                                                                          : MIX_HUE_NEAREST;
    if (way.palette == MIX_HUE_NEAREST && way.rgb_share == 0)
        element_setting(element, "hsv_rgb_palette_blend", &way.rgb_share, 1, &reader->notes);
    way.rgb_share = color_level(way.rgb_share);
    return way;
}

static bool read_flame(FlameParser *parser, XmlElement element, Error *error) {
    FlameReader *reader = &parser->reader;
    const char *name = element_text(element, "name"), *plugins = element_text(element, "plugins");
    parser->name = memory_copy_text(name ? name : "", error);
    reader->plugins =
        memory_copy_text(plugins && strlen(plugins) < PLUGINS_LIMIT ? plugins : "", error);
    double solo = -1;
    if (!parser->name || !reader->plugins ||
        !element_numbers(element, "soloxform", &solo, 1, error))
        return false;
    reader->solo = solo >= 0 && solo < ENTRY_MAP_LIMIT ? (int)solo : -1;
    reader->writer = parser->as_flam3     ? WRITER_FLAM3
                     : parser->has_layers ? WRITER_JWILDFIRE
                                          : flame_find_writer(element);
    parser->drawn.flame->genome = genome_blank();
    flame_read_settings(reader, element, parser->drawn.flame);
    flame_read_palette_number(reader, element, parser->drawn.flame);
    parser->drawn.flame->genome.transition = read_transition(reader, element);
    return true;
}

// The first fault is kept, and the rest is still read, to count its xforms.
static void end_layer(FlameParser *parser) {
    FlameReader *reader = &parser->reader;
    Entry *drawn = &parser->drawn;
    drawn->map_count += reader->layer.count;
    if (!parser->error.status && flame_take_palette(reader, drawn, &parser->error))
        flame_take_layer(reader, drawn, &parser->error);
    flame_release(&reader->layer);
}

static bool read_layer(FlameParser *parser, XmlElement element, Error *error) {
    double visible = 1, weight = 1, density = 1;
    if (!element_numbers(element, "visible", &visible, 1, error) ||
        !element_numbers(element, "weight", &weight, 1, error) ||
        !element_numbers(element, "density", &density, 1, error))
        return false;
    if (visible == 0 || weight <= 0 || density <= 0)
        parser->skipped_depth = parser->depth;
    else
        flame_read_layer_settings(&parser->reader, element, parser->drawn.flame);
    return true;
}

static bool read_element(FlameParser *parser, const char *name, XmlElement element, Error *error) {
    FlameReader *reader = &parser->reader;
    if (parser->depth > DEPTH_LIMIT ||
        XML_GetSpecifiedAttributeCount(parser->xml) > 2 * ATTRIBUTE_LIMIT)
        return error_at(error, element.location,
                        "<%.40s> is past the limit of %d levels of nesting or %d attributes", name,
                        DEPTH_LIMIT, ATTRIBUTE_LIMIT);
    if (parser->skipped_depth)
        return true;
    if (parser->depth == 1) {
        parser->has_layers = strcmp(name, "jwf-flame") == 0;
        return read_flame(parser, element, error);
    }
    if (parser->has_layers && strcmp(name, "layer") == 0)
        return read_layer(parser, element, error);
    if (strcmp(name, "xform") == 0 || strcmp(name, "finalxform") == 0)
        return flame_read_xform(reader, element, *name == 'f', error);
    if (strcmp(name, "symmetry") == 0)
        return flame_read_symmetry(reader, element, error);
    if (strcmp(name, "color") == 0) {
        flame_read_color(reader, element);
    } else if (strcmp(name, "colors") == 0 && element_text(element, "data")) {
        flame_read_hex_colors(reader, element_text(element, "data"), "-RGB", element.location);
    } else if (strcmp(name, "palette") == 0) {
        flame_read_palette_pair(reader, element, parser->drawn.flame);
        parser->hex_layout = element_says(element, "format", "RGBA") ? "RGBA" : "RGB";
    } else if (strcmp(name, "layer") != 0 || parser->layer_count++ > 0) {
        parser->skipped_depth = parser->depth;
        if (strcmp(name, "edit") != 0)
            reader_note(&reader->notes, element.location, "%s<%.40s> is ignored",
                        strcmp(name, "layer") == 0 ? "each further " : "", name);
    }
    return true;
}

static void on_start(void *data, const char *name, const char **attributes) {
    FlameParser *parser = data;
    parser->depth++;
    if (!read_element(parser, name,
                      (XmlElement){attributes, current_location(parser), parser->as_flam3},
                      &parser->error))
        XML_StopParser(parser->xml, XML_FALSE);
}

static void on_text(void *data, const char *text, int length) {
    FlameParser *parser = data;
    if (parser->hex_layout)
        buffer_append(&parser->hex, text, (size_t)length);
}

static void on_end(void *data, const char *name) {
    FlameParser *parser = data;
    if (parser->hex_layout && strcmp(name, "palette") == 0) {
        flame_read_hex_colors(&parser->reader, buffer_text(&parser->hex), parser->hex_layout,
                              current_location(parser));
        buffer_check(&parser->hex, &parser->error);
        buffer_release(&parser->hex);
        parser->hex_layout = NULL;
    }
    if (parser->has_layers && strcmp(name, "layer") == 0 && !parser->skipped_depth) {
        if (parser->reader.layer.count > 0)
            end_layer(parser);
        flame_release(&parser->reader.layer);
    }
    if (parser->skipped_depth == parser->depth)
        parser->skipped_depth = 0;
    if (--parser->depth == 0) {
        parser->is_complete = true;
        XML_StopParser(parser->xml, XML_FALSE);
    }
}

// `text` starts with the flame, and may run on past its end. Faults go to the parser's error.
static bool parse(FlameParser *parser, Scan text) {
    parser->xml = XML_ParserCreate("UTF-8");
    if (!parser->xml)
        return error_failed(&parser->error, "out of memory");
    XML_SetUserData(parser->xml, parser);
    XML_SetElementHandler(parser->xml, on_start, on_end);
    XML_SetCharacterDataHandler(parser->xml, on_text);
    Buffer xml = {0};
    flame_repair_xml(text, &xml);
    if (buffer_check(&xml, &parser->error))
        XML_Parse(parser->xml, buffer_text(&xml), (int)xml.length, XML_TRUE);
    buffer_release(&xml);
    if (parser->error.status || parser->is_complete)
        return !parser->error.status;
    const enum XML_Error code = XML_GetErrorCode(parser->xml);
    if (code == XML_ERROR_NO_MEMORY)
        return error_failed(&parser->error, "out of memory");
    if (code == XML_ERROR_NO_ELEMENTS)
        return error_at(&parser->error, text.location, "the flame has no </%sflame>",
                        parser->has_layers ? "jwf-" : "");
    return error_at(&parser->error, current_location(parser), "bad XML: %s", XML_ErrorString(code));
}

static void parser_release(FlameParser *parser) {
    XML_ParserFree(parser->xml);
    flame_release(&parser->reader.layer);
    free(parser->reader.sources);
    reader_release_entry(&parser->drawn);
    free(parser->reader.plugins);
    free(parser->name);
    buffer_release(&parser->hex);
}

// The name in a start tag that the XML parser refused.
static Scan salvage_name(Scan text) {
    Scan tag = scan_until(&text, ">");
    for (; !scan_done(&tag); scan_until(&tag, SCAN_SPACE)) {
        scan_skip(&tag, SCAN_SPACE);
        if (scan_accept(&tag, "name=\""))
            break;
    }
    return scan_until(&tag, "\"");
}

static bool add_flame(Scan text, Collection *collection, Error *error) {
    FlameParser parser = {
        .reader.location = text.location, .start = text.location, .as_flam3 = collection->as_flam3};
    parser.drawn.flame = memory_alloc(1, sizeof(FlameEntry), error);
    if (!parser.drawn.flame)
        return false;
    parser.drawn.flame->location = (Location){text.location.file, text.location.line, 1};
    parse(&parser, text);
    const bool is_empty = parser.reader.layer.count == 0;
    if (is_empty && parser.has_layers && parser.drawn.map_count == 0 && !parser.error.status)
        error_set(&parser.error, STATUS_BAD_INPUT, text.location, "no visible layer has xforms");
    if (!is_empty || parser.drawn.map_count == 0)
        end_layer(&parser);
    flame_note_ignored(&parser.reader);
    const Scan name = parser.name ? scan_start(parser.name, NULL) : salvage_name(text);
    Entry *entry = reader_add_entry(collection, scan_trimmed(name), text.location.line, error);
    if (entry) {
        parser.drawn.name = entry->name;
        parser.drawn.line = entry->line;
        parser.drawn.source = text;
        *entry = parser.drawn;
        parser.drawn = (Entry){0};
    }
    const bool ok =
        entry && reader_end_entry(collection, entry, parser.error.status ? &parser.error : NULL,
                                  &parser.reader.notes, error);
    parser_release(&parser);
    return ok;
}

static bool starts_tag(const char *at, const char *opening) {
    const size_t length = strlen(opening);
    return strncmp(at, opening, length) == 0 && strchr(SCAN_SPACE "/>", at[length]);
}

// The next start tag of a flame outside comments and CDATA; or the end of the text.
static const char *find_flame(const char *at, const char *end) {
    while ((at = memchr(at, '<', (size_t)(end - at)))) {
        const char *closer = strncmp(at, "<!--", 4) == 0        ? "-->"
                             : strncmp(at, "<![CDATA[", 9) == 0 ? "]]>"
                                                                : NULL;
        if (starts_tag(at, "<flame") || starts_tag(at, "<jwf-flame"))
            return at;
        at = closer ? memmem(at, (size_t)(end - at), closer, 3) : at + 1;
        if (!at)
            break;
    }
    return end;
}

bool flame_read(Scan text, Collection *collection, Error *error) {
    const Location start = text.location;
    scan_take(&text, find_flame(text.at, text.end));
    if (scan_done(&text))
        return error_at(error, start, "this is not a flame file: it has no <flame> element");
    while (!scan_done(&text))
        if (!add_flame(scan_take(&text, find_flame(text.at + 1, text.end)), collection, error))
            return false;
    return true;
}
