// Measures how much a picture bends, by its second differences, in a square of `side` pixels.
uniform sampler2D picture;
uniform vec2 size;
uniform int side;

// Square roots stand in for the sRGB curve.
vec4 seen(int x, int y) {
    vec4 light = texelFetch(picture, clamp(ivec2(x, y), ivec2(0), ivec2(size) - 1), 0);
    return vec4(sqrt(max(light.rgb, 0.0) + 0.001), light.a);
}

// The greatest, and the sum of the squares, in the first `rows` rows of this fragment's square.
void bends(int rows, out vec4 most, out vec4 squares) {
    ivec2 corner = ivec2(gl_FragCoord.xy) * side;
    most = squares = vec4(0.0);
    for (int y = corner.y; y < corner.y + rows; y++) {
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
}
