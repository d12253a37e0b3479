// Lays a layer over those below it. All is premultiplied linear light.
uniform sampler2D layer;
uniform vec2 layer_layout; // its downscale and margin
uniform float opacity;
uniform float backdrop_alpha; // of the black under the bottom layer

// An Accumulator holds the layers below. The share is 1 while there are none.
uniform sampler2D mean_so_far;
uniform float mean_share;

out vec4 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 above = opacity * texelFetch(layer, at / int(layer_layout.x) + int(layer_layout.y), 0);
    vec4 below = mean_share < 1.0 ? texelFetch(mean_so_far, at, 0) : vec4(0, 0, 0, backdrop_alpha);
    result = above + below * (1.0 - above.a);
#if defined(ADD)
    result.rgb = above.rgb + below.rgb;
#elif defined(SCREEN)
    result.rgb = above.rgb + below.rgb - above.rgb * below.rgb;
#elif defined(MULTIPLY)
    result.rgb = above.rgb * (below.rgb + 1.0 - below.a) + below.rgb * (1.0 - above.a);
#endif
}
