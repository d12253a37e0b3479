// Discrete escape time: the continuous one, rounded up.
uniform sampler2D escape;

out float level;

void main() {
    level = ceil(texelFetch(escape, ivec2(gl_FragCoord.xy), 0).r);
}
