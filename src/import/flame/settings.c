// The attributes of <flame>: its camera, its tone, and its place in an animation.
#include "import/flame/settings.h"

#include <string.h>

#include "base/memory.h"

enum { SIDE_MAX = 1000000 };
#define ZOOM_MAX 100

static void read_size(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    double size[2] = {NAN, NAN};
    element_setting(element, "size", size, 2, &reader->notes);
    if (fmin(size[0], size[1]) >= 1 && fmax(size[0], size[1]) <= SIDE_MAX) {
        entry->width = (int)size[0];
        entry->height = (int)size[1];
    } else if (!isnan(size[0])) {
        reader_note(&reader->notes, element.location,
                    "size=\"%.40s\" is out of range, and is ignored",
                    element_text(element, "size"));
    }
}

static Point turned(Point point, double degrees) {
    const double along = cos(degrees * M_PI / 180), across = sin(degrees * M_PI / 180);
    return (Point){along * point.x - across * point.y, across * point.x + along * point.y};
}

// Whether JWildfire's 3D camera is in use, which turns about the origin and not about the centre.
static bool turns_about_origin(FlameReader *reader, XmlElement element) {
    static const char *const names[] = {"cam_pos_x", "cam_pos_y",  "cam_pos_z", "cam_pitch",
                                        "cam_yaw",   "cam_roll",   "cam_persp", "cam_perspective",
                                        "cam_dof",   "cam_zdimish"};
    if (reader->writer != WRITER_JWILDFIRE && !element_text(element, "cam_pos_x") &&
        !element_text(element, "cam_pos_y"))
        return false;
    for (int i = 0; i < COUNT_OF(names); i++)
        if (setting_number(reader, element, names[i], 0) != 0)
            return true;
    return false;
}

// A flame with no `scale` has no camera, and is framed as any system is. Of a 3D camera, what only
// turns, moves or scales the plane is drawn.
static void read_camera(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    double given[2] = {0, 0};
    element_setting(element, "center", given, 2, &reader->notes);
    const double angle = setting_number(reader, element, "angle", 0) * 180 / M_PI;
    const double yaw = setting_number(reader, element, "cam_yaw", 0) * 180 / M_PI;
    const double rotate = setting_number(reader, element, "rotate", 0 - angle) - yaw;
    const double distance = 1 + setting_number(reader, element, "cam_pos_z", 0);
    const Point shifted = {distance * given[0] - setting_number(reader, element, "cam_pos_x", 0),
                           distance * given[1] - setting_number(reader, element, "cam_pos_y", 0)};
    const Point center = turned(shifted, turns_about_origin(reader, element) ? -rotate : yaw);
    const double scale = setting_number(reader, element, "scale", 0) *
                         setting_number(reader, element, "cam_zoom", 1) / distance /
                         (entry->width ? entry->width : 100);
    const double zoom = setting_number(reader, element, "zoom", 0);
    const bool is_finite = isfinite(center.x + center.y + rotate);
    const bool is_usable = is_finite && scale > 1e-30 && scale < 1e30 && fabs(zoom) < ZOOM_MAX;
    if (is_finite)
        entry->genome.camera =
            (Camera){{center.x, 0 - center.y}, is_usable ? scale : 0, is_usable ? zoom : 0, rotate};
    if (!is_usable && element_text(element, "scale"))
        reader_note(&reader->notes, element.location,
                    "the camera's scale and zoom show nothing, and are ignored");
}

static TemporalFilter read_temporal_filter(FlameReader *reader, XmlElement element) {
    const char *type = element_text(element, "temporal_filter_type");
    const double steps = floor(setting_number(reader, element, "temporal_samples", 1000));
    TemporalFilter filter = {TEMPORAL_BOX,
                             setting_number(reader, element, "temporal_filter_width", 1),
                             setting_number(reader, element, "temporal_filter_exp", 0),
                             fmin(fmax(steps, 1), TEMPORAL_STEPS_MAX)};
    if (type && strcasecmp(type, "gaussian") == 0)
        filter.shape = TEMPORAL_GAUSSIAN;
    else if (type && strcasecmp(type, "exp") == 0)
        filter.shape = TEMPORAL_EXP;
    else if (type && strcasecmp(type, "box") != 0)
        reader_note(&reader->notes, element.location, "temporal_filter_type=\"%.40s\" is ignored",
                    type);
    if (fabs(filter.width) > TEMPORAL_WIDTH_MAX) {
        filter.width = copysign(TEMPORAL_WIDTH_MAX, filter.width);
        setting_note_limit(reader, element, "temporal_filter_width", filter.width);
    }
    return filter;
}

static void read_animation(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    entry->time = setting_number(reader, element, "time", NAN);
    entry->is_smooth = element_says(element, "interpolation", "smooth");
    const char *version = element_text(element, "version");
    entry->is_generated = version && strncmp(version, "FLAM3-", strlen("FLAM3-")) == 0;
    entry->genome.tone.temporal = read_temporal_filter(reader, element);
}

void flame_read_layer_settings(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    flame_find_ignored(reader, element);
    entry->genome.blends_palette |= element_says(element, "palette_mode", "linear") ||
                                    element_says(element, "smooth_gradient", "1");
}

// A flame of one layer has that layer's settings too.
void flame_read_settings(FlameReader *reader, XmlElement element, FlameEntry *entry) {
    flame_read_layer_settings(reader, element, entry);
    read_size(reader, element, entry);
    read_camera(reader, element, entry);
    flame_read_tone(reader, element, entry);
    read_animation(reader, element, entry);
}
