vec4 shade(Pixel p) {
    return vec4(p.color.rgb * side, p.color.a);
}
