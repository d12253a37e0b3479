// Follows all the rays of a square of pixels at once, to find where none can meet the ground:
// before x, between y and z, and after w. A negative x, read without its sign, means that they pass
// close to the top of steep ground, which may have parts too thin for the probes to see.
// It heeds the map only within two radii of the land's disc and heights, since no more is drawn.
#include "layer/landscape/land.glsl"

uniform sampler2D land_summits;
uniform float land_spread; // the beam's radius at unit distance

out vec4 land_beam;

const float LAND_NEVER = 1e30;

void main() {
    vec3 ray = land_sight(gl_FragCoord.xy);
    float spread = land_spread, cell = float(LAND_CELL) / land_side;
    vec4 reaches = float(LAND_SUMMIT_CELLS) / vec4(8, 4, 2, 1) * cell; // of the summits
    float across = length(ray.xy) + spread, descent = max(spread - ray.z, 1e-9);
    vec2 paces = 1.0 / (abs(ray.xy) + spread);
    float to_center = length(land_eye.xy - 0.5);
    float gone = max(max((to_center - 0.5) / across, (land_eye.z - land_top) / descent), 0.0);
    float end = to_center + 0.5 + land_eye.z + land_top;
    // It may pass under the plain, or over the summits.
    end = min(end, land_eye.z / max(-ray.z - 2.0 * spread, 1e-9));
    end = ray.z > spread ? min(end, (land_top - land_eye.z) / (ray.z - spread)) : end;
    float first = LAND_NEVER, last = 0.0; // where it may touch the ground
    vec2 gap = vec2(0.0);
    bool is_steep = false, is_buried = false;
    for (int i = 0; i < LAND_STEPS_MAX && gone < end && !is_buried; i++) {
        vec3 at = land_eye.xyz + gone * ray;
        float radius = gone * spread;
        vec4 summits = land_top * textureLod(land_summits, at.xy, 0.0);
        // Each summit stands for a square, which reaches so far beyond the walls of this cell.
        vec2 to_wall = abs(step(0.0, ray.xy) - fract(at.xy / cell)) * cell;
        vec4 room = reaches - radius;
        vec4 clear = min(min((room + to_wall.x) * paces.x, (room + to_wall.y) * paces.y),
                         min(room / spread, (at.z - radius - summits) / descent));
        // Beside the land's disc, there is nothing to meet.
        float beside = length(at.xy - 0.5) - 0.5 - radius;
        float stride = beside > 0.25 * cell ? max(beside / across, 0.25 * cell)
                                            : max(max(clear.x, clear.y), max(clear.z, clear.w));
        if (stride < 0.25 * cell) {
            stride = max(cell, radius);
            if (first < gone && gone - last > gap.y - gap.x)
                gap = vec2(last, gone);
            first = min(first, gone);
            last = gone + stride;
            float ground = land_height(at.xy);
            vec4 slopes = step(radius, 2.0 * reaches) * (summits - ground) / reaches;
            bool is_rising = max(slopes.x, max(slopes.y, slopes.z)) > LAND_STEEP;
            float lowest_thin = max(summits.z - LAND_THIN * land_top, ground);
            is_steep = is_steep || (is_rising && at.z + radius > lowest_thin);
            is_buried = !is_rising && at.z + 2.0 * radius < ground;
        }
        gone += stride;
    }
    // A beam that stopped early knows nothing of the rest of its way.
    if (gone < end) {
        first = min(first, gone);
        last = LAND_NEVER;
    }
    land_beam = vec4(is_steep ? -first - 1e-9 : first, gap, last);
}
