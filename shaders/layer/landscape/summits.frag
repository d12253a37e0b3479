// The greatest height within 1, 2, 4 and 8 cells of each cell, one axis at a time.
uniform sampler2D source;
uniform int count;    // of cells to a side
uniform bool is_down; // the second pass, which reads the first's result; the first reads the cells

out vec4 summits;

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy), axis = ivec2(!is_down, is_down);
    vec4 highest = vec4(0.0);
    for (int i = -8; i <= 8; i++) {
        vec4 there = texelFetch(source, clamp(cell + i * axis, 0, count - 1), 0);
        vec4 is_near = step(float(abs(i)), vec4(1, 2, 4, 8));
        highest = max(highest, is_near * (is_down ? there : there.rrrr));
    }
    summits = highest;
}
