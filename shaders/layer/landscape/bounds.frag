// What a ray needs of a cell, in four bytes that are rounded up: the greatest height and slope in
// it, and then within LAND_AROUND cells of it. A slope is stored as the root of its half.
uniform sampler2D source; // the cells
uniform float texel;

out vec4 bounds;

void main() {
    vec4 most = vec4(textureLod(source, gl_FragCoord.xy * texel, 0.0).rg, 0.0, 0.0);
    for (int y = -LAND_AROUND; y <= LAND_AROUND; y++) {
        for (int x = -LAND_AROUND; x <= LAND_AROUND; x++) {
            vec2 other = (gl_FragCoord.xy + vec2(x, y)) * texel;
            most.zw = max(most.zw, textureLod(source, other, 0.0).rg);
        }
    }
    most.yw = sqrt(0.5 * most.yw);
    bounds = ceil(most * 255.0) / 255.0;
}
