// Marks the squares in which one sample a pixel is not enough: those where the picture bends.
uniform sampler2D picture;
uniform vec2 size;
uniform int side;
uniform bool wants_noise; // mark only those in which sixteen are not enough either

out vec4 rough;

// Square roots stand in for the sRGB curve.
vec4 seen(int x, int y) {
    vec4 light = texelFetch(picture, clamp(ivec2(x, y), ivec2(0), ivec2(size) - 1), 0);
    return vec4(sqrt(max(light.rgb, 0.0) + 0.001), light.a);
}

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * side;
    vec4 most = vec4(0.0), squares = vec4(0.0);
    for (int y = corner.y; y < corner.y + side; y++) {
        vec4 left = seen(corner.x - 1, y), here = seen(corner.x, y);
        for (int x = corner.x; x < corner.x + side; x++) {
            vec4 right = seen(x + 1, y);
            vec4 across = left + right - 2.0 * here;
            vec4 down = seen(x, y - 1) + seen(x, y + 1) - 2.0 * here;
            most = max(most, max(abs(across), abs(down)));
            squares += across * across + down * down;
            left = here;
            here = right;
        }
    }
    vec4 noise = sqrt(squares / float(2 * side * side));
    vec4 excess = wants_noise ? noise / (NOISE_MAX / 255.0) : most / (BEND_MAX / 255.0);
    rough = vec4(any(greaterThan(excess, vec4(1.0))));
}
