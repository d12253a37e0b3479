#include "density/request.h"

Affine density_to_pixels(const DensityRequest *request) {
    const Window pixels = window_scaled(request->window, request->supersample);
    return affine_compose(affine_invert(pixels.to_scene),
                          (Affine){1, 0, 0, -1, -pixels.anchor.x, -pixels.anchor.y});
}

bool density_palette_bytes(const DensityRequest *request, uint8_t colors[DENSITY_COLORS][4]) {
    bool has_alpha = false;
    for (int i = 0; i < DENSITY_COLORS; i++) {
        const Color color = request->palette[i];
        const float levels[] = {color.red, color.green, color.blue, color.alpha};
        for (int k = 0; k < 4; k++)
            colors[i][k] = (uint8_t)(255 * fminf(fmaxf(levels[k], 0), 1) + 0.5F);
        has_alpha |= colors[i][3] < 255;
    }
    return has_alpha;
}
