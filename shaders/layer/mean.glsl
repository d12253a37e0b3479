// Keeps the running mean of a pixel's samples. With MEAN_FIRST, there are none yet.
uniform sampler2D mean_so_far;
uniform float mean_share; // of the new sample: 1 for the first

out vec4 mean_result;

void mean_add(vec4 light) {
    mean_result = light;
#ifndef MEAN_FIRST
    if (mean_share < 1.0)
        mean_result = mix(texelFetch(mean_so_far, ivec2(gl_FragCoord.xy), 0), light, mean_share);
#endif
}
