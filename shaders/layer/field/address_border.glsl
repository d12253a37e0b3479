// The colour of a pixel whose four samples of an index field are one block. Part of look.glsl.
#include "field/address.glsl"

uniform float look_ceiling;

// In steps. Over so few, a colour changes evenly.
const float LOOK_ALIKE = 0.2;

// Samples of one address and nearly one time are coloured together. In most pixels all four are.
vec4 look_pixel(ivec2 pixel) {
    vec4 addresses, times, color, sum = vec4(0.0);
    vec3 squares = vec3(0.0);
    address_unpack(look_texel(pixel), addresses, times);
    times *= look_ceiling;
    vec2 next = vec2(addresses.x, times.x);
    do {
        vec4 alike = step(abs(addresses - next.x) + abs(times - next.y), vec4(LOOK_ALIKE));
        float count = dot(alike, vec4(1.0));
        color = look_color(vec2(next.x, dot(alike, times) / count));
#ifdef LOOK_PACKED
        sum += count * color;
        squares += count * color.rgb * color.rgb;
#else
        sum += count * srgb_to_light(color);
#endif
        addresses = mix(addresses, vec4(-1.0), greaterThan(alike, vec4(0.0)));
        next = addresses.y >= 0.0   ? vec2(addresses.y, times.y)
               : addresses.z >= 0.0 ? vec2(addresses.z, times.z)
                                    : vec2(addresses.w, times.w);
    } while (next.x >= 0.0);
#ifdef LOOK_PACKED
    return look_mean(0.25 * sum.rgb, 0.25 * squares);
#else
    return sum.a > 0.0 ? srgb_from_light(0.25 * sum) : color;
#endif
}
