// Follows all the rays of a square of pixels at once, to find where none can meet the ground:
// before x, between y and z, and after w. A negative x, read without its sign, means that they pass
// close to the top of steep ground, which may have parts too thin for the probes to see.
#include "layer/landscape/land.glsl"
#include "layer/landscape/height.glsl"

uniform sampler2D land_summits;
uniform vec2 land_summits_scale;

out vec4 land_beam;

const vec4 LAND_REACHES = vec4(1, 2, 4, 8) * float(LAND_CELL); // of the summits
const float LAND_NEVER = 1e30;

void main() {
    vec3 ray = normalize(land_sight(gl_FragCoord.xy * float(LAND_BEAM)));
    // The beam's radius at unit distance: a little over half the square's diagonal.
    float spread = 0.72 * float(LAND_BEAM) * length(look_to_view.xy) * length(land_right.xyz);
    float across = length(ray.xy) + spread, descent = max(spread - ray.z, 1e-9);
    float to_center = length(land_eye.xy - 0.5 * land_side);
    float gone = max((to_center - 0.5 * land_side) / across, (land_eye.z - land_top) / descent);
    gone = max(gone, 0.0);
    float end = to_center + 0.5 * land_side + land_eye.z + land_top;
    float first = LAND_NEVER, last = 0.0; // where it may touch the ground
    vec2 gap = vec2(0.0);
    bool is_steep = false, is_buried = false;
    for (int i = 0; i < LAND_STEPS_MAX && gone < end && !is_buried; i++) {
        vec3 at = land_eye.xyz + gone * ray;
        float radius = gone * spread;
        vec2 cell = clamp(at.xy, 0.5, land_side - 0.5) * land_summits_scale;
        vec4 summits = land_top * textureLod(land_summits, cell, 0.0);
        vec4 clear = min((LAND_REACHES - radius) / across, (at.z - radius - summits) / descent);
        float stride = max(max(clear.x, clear.y), max(clear.z, clear.w));
        // Beside the land's disc, there is nothing to meet.
        stride = max(stride, (length(at.xy - 0.5 * land_side) - 0.5 * land_side - radius) / across);
        if (stride < 0.25 * float(LAND_CELL)) {
            stride = max(float(LAND_CELL), radius);
            if (first < gone && gone - last > gap.y - gap.x)
                gap = vec2(last, gone);
            first = min(first, gone);
            last = gone + stride;
            float ground = land_height(at.xy);
            vec4 slopes = step(radius, 2.0 * LAND_REACHES) * (summits - ground) / LAND_REACHES;
            bool is_rising = max(slopes.x, max(slopes.y, slopes.z)) > LAND_STEEP;
            float lowest_thin = max(summits.z - LAND_THIN * land_top, ground);
            is_steep = is_steep || (is_rising && at.z + radius > lowest_thin);
            is_buried = at.z + 2.0 * radius < (is_rising ? 0.0 : ground);
        }
        gone += stride;
        if (at.z - radius > land_top && ray.z > spread)
            end = 0.0;
    }
    // A beam that stopped early knows nothing of the rest of its way.
    if (gone < end) {
        first = min(first, gone);
        last = LAND_NEVER;
    }
    land_beam = vec4(is_steep ? -first - 1e-6 : first, gap, last);
}
