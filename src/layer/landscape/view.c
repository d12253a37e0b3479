#include "layer/landscape/view.h"

#include "layer/landscape/tuning.h"

// In texels: the greatest side of the map, and what its side is a multiple of.
enum { MAP_SIDE_MAX = 4096, MAP_SIDE_UNIT = 2 * LAND_CELL };

static int map_side(const VideoSettings *video, Quality quality, int texture_size) {
    static const double supersample[] = {
        [QUALITY_DRAFT] = 0.7, [QUALITY_NORMAL] = 1.39, [QUALITY_BEST] = 2.78};
    const double wanted = supersample[quality] * hypot(video->width, video->height);
    return (int)fmin(fmax(wanted, 256), fmin(MAP_SIDE_MAX, texture_size)) / MAP_SIDE_UNIT *
           MAP_SIDE_UNIT;
}

static Point toward(double azimuth) {
    return (Point){cos(azimuth * DEGREE), -sin(azimuth * DEGREE)};
}

// The camera looks at the view's centre, a third of the way up the highest ground.
LandView land_view_of(const Gpu *gpu, const LayerParams *params, const Relief *relief) {
    const VideoSettings *video = params->layer->video;
    const double aspect = (double)video->height / video->width;
    const double span = LAND_OVERHANG * hypot(1, aspect), top = fabs(relief->height) / span;
    const Point back = toward(relief->camera_azimuth);
    const double across = cos(relief->camera_elevation * DEGREE);
    const double z = sin(relief->camera_elevation * DEGREE);
    const double distance = relief->camera_distance / span;
    const double lens = 2 * tan(relief->camera_fov * DEGREE / 2);
    const double pixel = (double)layer_downscale(&params->settings) / video->width;
    // A tile has a beam's margin, is rounded up to whole beams, and may be shifted within a pixel.
    const double margin = (2 * LAND_BEAM + 1) * pixel;
    return (LandView){
        .side = map_side(video, params->settings.quality, gpu_device(gpu)->texture_size),
        .span = span,
        .top = top,
        .eye = {distance * across * back.x, distance * across * back.y, top / 3 + distance * z},
        .distance = distance,
        .forward = {-across * back.x, -across * back.y, -z},
        .right = {back.y, -back.x, 0},
        .up = {-z * back.x, -z * back.y, across},
        .lens = lens,
        .pixel = lens * pixel,
        .spread = LAND_BEAM_RADIUS * LAND_BEAM * lens * pixel,
        .half = {0.5 + margin, aspect / 2 + margin},
        .to_light = toward(relief->light_azimuth),
        .rise = sin(relief->light_elevation * DEGREE),
        .run = fmax(cos(relief->light_elevation * DEGREE), LAND_SLANT_MIN)};
}

// Each face of the camera's pyramid cuts the map along a line, at the height that cuts off least.
Wedge land_view_wedge(const LandView *view, double slack) {
    Wedge wedge = {.radius = 0.5 + slack};
    for (int face = 0; face < WEDGE_SIDES; face++) {
        const double *axis = face < 2 ? view->right : view->up;
        const double slope = view->lens * (face < 2 ? view->half.x : view->half.y);
        double inwards[3], least = 0;
        for (int i = 0; i < 3; i++) {
            inwards[i] = slope * view->forward[i] + (face % 2 ? axis[i] : -axis[i]);
            least += inwards[i] * view->eye[i];
        }
        least -= inwards[2] * (inwards[2] > 0 ? view->top + slack : -slack);
        wedge.sides[face] = (HalfPlane){{inwards[0], inwards[1]}, least};
    }
    return wedge;
}

static void set_sight(const LandView *view, GLuint program, const char *name, double x, double y,
                      double ahead) {
    double way[3];
    for (int i = 0; i < 3; i++)
        way[i] = view->lens * (x * view->right[i] + y * view->up[i]) + ahead * view->forward[i];
    program_set_vec4(program, name, way[0], way[1], way[2], 0);
}

void land_view_set(const LandView *view, GLuint program, Affine to_view) {
    set_sight(view, program, "land_across", to_view.a, 0, 0);
    set_sight(view, program, "land_down", 0, to_view.d, 0);
    set_sight(view, program, "land_corner", to_view.e, to_view.f, 1);
    program_set_vec4(program, "land_eye", 0.5 + view->eye[0], 0.5 + view->eye[1], view->eye[2],
                     view->distance);
    program_set_float(program, "land_side", view->side);
    program_set_float(program, "land_top", view->top);
    const double pixels_in_texel = 1 / (view->pixel * view->distance * view->side);
    program_set_float(program, "land_lines",
                      fmin(fmax(floor(pixels_in_texel + 0.25), 1), LAND_LINES_MAX));
    program_set_vec4(program, "land_light", view->to_light.x, view->to_light.y,
                     view->run / (2 * LAND_PENUMBRA), 0);
}
