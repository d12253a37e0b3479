// What a ray needs of a cell, in four bytes that are rounded up: the greatest height and slope in
// it, and then within LAND_AROUND cells of it. A slope is stored as the root of its half.
uniform sampler2D source; // the cells
uniform int count;

out vec4 bounds;

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec4 most = vec4(texelFetch(source, cell, 0).rg, 0.0, 0.0);
    for (int y = -LAND_AROUND; y <= LAND_AROUND; y++) {
        for (int x = -LAND_AROUND; x <= LAND_AROUND; x++) {
            ivec2 other = clamp(cell + ivec2(x, y), 0, count - 1);
            most.zw = max(most.zw, texelFetch(source, other, 0).rg);
        }
    }
    most.yw = sqrt(0.5 * most.yw);
    bounds = ceil(most * 255.0) / 255.0;
}
