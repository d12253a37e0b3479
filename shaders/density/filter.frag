// One axis of a spatial filter.
uniform sampler2D source;
uniform vec2 source_size, axis;
uniform int reach;
uniform float weights[FILTER_REACH_MAX + 1];

out vec4 texel;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy), last = ivec2(source_size) - 1;
    texel = weights[0] * texelFetch(source, at, 0);
    for (int i = 1; i <= reach; i++) {
        ivec2 away = i * ivec2(axis);
        texel += weights[i] * (texelFetch(source, max(at - away, 0), 0) +
                               texelFetch(source, min(at + away, last), 0));
    }
}
