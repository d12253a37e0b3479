// Turns the histogram's cells into pixels, as src/field/density/exposure.h describes.
#include "field/density/cells.glsl"

layout(local_size_x = 64) in;
layout(rgba32f, binding = 0) writeonly uniform highp image2D pixels;

uniform int cells_across, fineness, is_linear;
uniform vec4 part; // left, top, width and height, in pixels
uniform float gain;
uniform vec4 blur; // as in BlurLaw

float blur_of(float count) {
    float variance = max(blur.x * pow(max(count, 1.0), -blur.y), blur.z) + blur.w;
    return min(floor(sqrt(max(variance, 0.0)) * float(BLUR_STEPS) + 0.5), float(BLUR_MASK));
}

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy), corner = (at + ivec2(part.xy)) * fineness;
    if (at.x >= int(part.z))
        return;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int i = 0; i < fineness * fineness; i++) {
        int cell = ((corner.y + i / fineness) * cells_across + corner.x + i % fineness) * CELL_WORDS;
        uvec3 carries = uvec3(words[cell + CARRIES]) >> uvec3(0, 10, 20) & 1023u;
        vec3 color = vec3(words[cell], words[cell + 1], words[cell + 2]) + 4294967296.0 * vec3(carries);
        float count = float(words[cell + COUNT]), density = gain * count;
        float level = density < 0.01 ? density * (1.0 - 0.5 * density) : log(1.0 + density);
        sum += level * vec4(color / (255.0 * max(count, 1.0)), 1.0);
        total += count;
    }
    sum /= float(fineness * fineness);
    sum.a = uintBitsToFloat(floatBitsToUint(sum.a) & ~uint(BLUR_MASK) |
                            (total > 0.0 ? uint(blur_of(total)) : 0u));
    imageStore(pixels, at, is_linear != 0 ? vec4(gain * total) : sum);
}
