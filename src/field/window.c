#include "field/method.h"

Window window_of_view(View view, int width, int height) {
    const double pixel = view.width / width, angle = view.rotate * M_PI / 180;
    const double along = pixel * cos(angle), across = pixel * sin(angle);
    // Rows run down the picture, and the scene's y runs up it.
    Window window = {view.center, {along, across, across, -along, 0, 0}, width, height};
    const Point corner = affine_apply(window.to_scene, (Point){-width / 2.0, -height / 2.0});
    window.to_scene.e = corner.x;
    window.to_scene.f = corner.y;
    return window;
}

Window window_part(Window window, int column, int row, int width, int height) {
    window.to_scene = affine_compose(window.to_scene, (Affine){1, 0, 0, 1, column, row});
    window.width = width;
    window.height = height;
    return window;
}

Window window_scaled(Window window, double scale) {
    window.to_scene = affine_compose(window.to_scene, (Affine){scale, 0, 0, scale, 0, 0});
    return window;
}

Window window_moved(Window window, Point shift) {
    window.to_scene = affine_compose(window.to_scene, (Affine){1, 0, 0, 1, shift.x, shift.y});
    return window;
}
