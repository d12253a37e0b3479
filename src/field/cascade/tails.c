#include "field/cascade/tails.h"

#include "field/cascade/plan/presets.h"

Taps tails_choose_taps(const Atlas *atlas, Affine m, int count) {
    const double major = affine_stretch(m), minor = fabs(affine_determinant(m)) / major;
    count += count > 1 && major > HAIRLINE_ASPECT * minor ? 2 : 0;
    const double first_texel = 2.0 / atlas->inner_side, side = sqrt(major * minor);
    const double wanted = lesser(side / sqrt(count), ANISOTROPY_MAX * minor);
    const int level = (int)lesser(greater(log2(wanted / first_texel), 0), MIPMAP_LEVELS - 1);
    // A texel blurs by itself, so the row is shorter than the footprint.
    const double blur = TEXELS_IN_FOOTPRINT * first_texel * power_of_two(level);
    const double length = sqrt(greater(major * major - blur * blur, 0));
    const double angle = affine_axes(m).last;
    return (Taps){level, length > 0 ? count : 1, (Point){length * cos(angle), length * sin(angle)},
                  lesser(side / first_texel, 1)};
}
