// Measures how much a picture bends, by its second differences, in a square of BENDS_SIDE pixels.
uniform sampler2D picture;
uniform vec2 size;

// Square roots stand in for the sRGB curve.
vec4 seen(vec2 place, vec2 last) {
    vec4 light = textureLod(picture, min(place, last), 0.0);
    return vec4(sqrt(max(light.rgb, 0.0) + 0.001), light.a);
}

// The greatest, and the sum of the squares, in the first `rows` rows of this fragment's square.
void bends(int rows, out vec4 most, out vec4 squares) {
    vec2 texel = 1.0 / vec2(textureSize(picture, 0)), last = (size - 0.5) * texel;
    vec2 corner = floor(gl_FragCoord.xy) * float(BENDS_SIDE) + 0.5;
    most = squares = vec4(0.0);
    for (int y = 0; y < rows; y++) {
        vec2 row = corner + vec2(0, y);
        vec4 left = seen((row - vec2(1, 0)) * texel, last), here = seen(row * texel, last);
        for (int x = 0; x < BENDS_SIDE; x++) {
            vec4 right = seen((row + vec2(x + 1, 0)) * texel, last);
            vec4 across = left + right - 2.0 * here;
            vec4 down = seen((row + vec2(x, -1)) * texel, last) +
                        seen((row + vec2(x, 1)) * texel, last) - 2.0 * here;
            most = max(most, max(abs(across), abs(down)));
            squares += across * across + down * down;
            left = here;
            here = right;
        }
    }
}
