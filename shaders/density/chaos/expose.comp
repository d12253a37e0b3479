// Turns the histogram's cells into pixels, as src/density/exposure.h describes.
#include "density/chaos/cells.glsl"

layout(local_size_x = 64) in;
layout(rgba32f, binding = 0) writeonly uniform highp image2D pixels;

uniform int is_linear;
uniform vec4 part; // left, top, width and height, in pixels
uniform float gain;
uniform vec4 blur; // as in BlurLaw

float blur_of(float count) {
    float variance = max(blur.x * pow(max(count, 1.0), -blur.y), blur.z) + blur.w;
    return min(floor(sqrt(max(variance, 0.0)) * float(BLUR_STEPS) + 0.5), float(BLUR_MASK));
}

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy), pixel = at + ivec2(part.xy);
    if (at.x >= int(part.z) || !is_in_band(pixel.y * pixels_across + pixel.x))
        return;
    int first = first_word(pixel.y * pixels_across + pixel.x);
    float total = 0.0, level = 0.0;
    for (int i = 0; i < cells_in_pixel; i++) {
        float count = float(words[first + COUNTS + i]), density = gain * count;
        level += density < 0.01 ? density * (1.0 - 0.5 * density) : log(1.0 + density);
        total += count;
    }
    uvec3 carries = uvec3(words[first + CARRIES]) >> uvec3(0, 10, 20) & 1023u;
    vec3 color = vec3(words[first], words[first + 1], words[first + 2]) + exp2(32.0) * vec3(carries);
    vec4 sum = level / float(cells_in_pixel) * vec4(color / (255.0 * max(total, 1.0)), 1.0);
    sum.a = uintBitsToFloat(floatBitsToUint(sum.a) & ~uint(BLUR_MASK) |
                            (total > 0.0 ? uint(blur_of(total)) : 0u));
    imageStore(pixels, at, is_linear != 0 ? vec4(gain * total) : sum);
}
