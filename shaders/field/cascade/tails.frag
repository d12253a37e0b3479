// As prefilter.frag, for words that are needles and cross within a pixel. The atlas holds the
// weight's mean and mean square, and keeps the least: see src/field/cascade/tails.h.
//   MIPMAPS  with CLIPMAP: the word is among fine detail, and is read by taps along the footprint
//   FETCH    with MIPMAPS: unite it with what the target holds, in place of blending
//   FINISH   with FETCH alone: draw no word, but give united pixels the form of spread.h
//   PAGE     the target is the atlas
#include "field/cascade/word.glsl"
#include "field/spread.glsl"

uniform vec4 decay; // halvings of the weight in a step, and the inverse; Atlas.decay; spread units
uniform float outermost; // how far the last page reaches

// Four distributions of the weight. A width is 0 for a single time, and nears 1 as the tail grows.
struct Tails {
    vec4 means, widths;
};

// `ratios` are the squared means over the mean squares.
vec4 widths_of(vec4 ratios, float noise) {
    return sqrt(clamp(1.0 - noise * noise - ratios, 1e-12, 0.99));
}

// Within a hundredth, for bases up to 1, and a third of the work of pow().
vec4 rough_power(vec4 bases, vec4 exponents) {
    vec4 logs = vec4(floatBitsToInt(bases) - (127 << 23)) / float(1 << 23), part = fract(logs);
    logs = max((logs + part * (1.0 - part) * (0.42 - 0.16 * part)) * exponents, -30.0);
    part = fract(logs);
    return intBitsToFloat(ivec4((logs + 127.0 - 0.34 * part * (1.0 - part)) * float(1 << 23)));
}

// The lesser of two independent weights. Each is below x with the chance
// (x / top)^(1 / width - 1), and the one with the lower top leads.
Tails unite(Tails a, Tails b) {
    vec4 a_tops = a.means / (1.0 - a.widths), b_tops = b.means / (1.0 - b.widths);
    bvec4 leads = lessThan(a_tops, b_tops);
    vec4 tops = min(a_tops, b_tops);
    vec4 first = mix(b.widths, a.widths, leads), second = mix(a.widths, b.widths, leads);
    vec4 reach = second * second * rough_power(tops / max(a_tops, b_tops), 1.0 / second - 1.0);
    // What is left of the leader's mean and mean square.
    vec4 sum = first + second, of_mean = 1.0 - reach / (sum - first * second);
    vec4 of_square = 1.0 - 2.0 * reach * (1.0 + first) / ((1.0 + second) * sum);
    vec4 ratios = (1.0 - first * first) * of_mean * of_mean / of_square;
    return Tails(mix(b.means, a.means, leads) * of_mean, widths_of(ratios, 0.0));
}

vec4 finish(Tails tails) {
    vec4 scales = decay.z * tails.widths / (1.0 - tails.widths) + 1e-6;
    vec4 floors = min(decay.y * log2((1.0 - tails.widths) / tails.means), ceiling);
    vec4 means = floors + scales * (1.0 - exp((floors - ceiling) / scales));
    return spread_pack(max(means, 0.0), scales * decay.w);
}

// Until it is finished, a pixel holds a mean with a width in its lowest bits, or 0 for no word.
const int WIDTH_STEPS = 512;

Tails unpack_tails(vec4 held) {
    ivec4 bits = floatBitsToInt(held), codes = bits & WIDTH_STEPS - 1;
    return Tails(mix(intBitsToFloat(bits - codes), vec4(1.0), equal(held, vec4(0.0))),
                 vec4(codes) / float(WIDTH_STEPS) + 1e-6);
}

vec4 pack_tails(Tails tails) {
    return intBitsToFloat(floatBitsToInt(tails.means) + WIDTH_STEPS / 2 & -WIDTH_STEPS |
                          ivec4(tails.widths * float(WIDTH_STEPS) + 0.5));
}

// The word's time at `by` fragments from this one's centre, less what it looks up.
float own_time(vec2 by) {
#ifdef RIM
    vec2 squares = rim_squares(by);
    return squares.x < 1.0 ? lookup.z + exit_time(squares.x, squares.y) : -ceiling;
#else
    return lookup.z;
#endif
}

vec4 own_times() {
#if defined(BLOCKS) && defined(RIM)
    return vec4(own_time(vec2(-0.25, -0.25)), own_time(vec2(0.25, -0.25)),
                own_time(vec2(-0.25, 0.25)), own_time(vec2(0.25, 0.25)));
#else
    return vec4(own_time(vec2(0.0)));
#endif
}

vec2 moments_at(vec2 place) {
#ifdef RIM
    place = clamp(place, -0.999 * outermost, 0.999 * outermost);
#endif
#if defined(EXIT)
    return vec2(1.0);
#elif defined(MIPMAPS)
    return read_atlas(on_mipmap(finer, place, on_pages(place, strip.xy)));
#elif defined(NEAREST)
    vec2 texel = on_pages(place, strip.xy);
    return read_atlas(max(abs(place.x), abs(place.y)) < 1.0 ? floor(texel) + 0.5 : texel);
#elif defined(CLIPMAP)
    return read_atlas(on_pages(place, strip.xy));
#else
    return bilinear(atlas, place);
#endif
}

#ifdef MIPMAPS
// `filtering` holds the row, count and spread of a Taps. The first tap is on the centre, and is the
// last too where the field turns out to be smooth.
Tails read_taps() {
    vec4 means = vec4(0.0), squares = vec4(0.0);
#ifdef BLOCKS
    vec4 xs = by_slope(lookup.x), ys = by_slope(lookup.y);
#endif
    float taken = 0.0;
    bool is_rough;
    do {
        vec2 at = (fract(taken / filtering.z + 0.5) - 0.5) * filtering.xy;
#ifdef BLOCKS
        vec4 x = xs + at.x, y = ys + at.y;
        vec4 upper = vec4(moments_at(vec2(x.x, y.x)), moments_at(vec2(x.y, y.y)));
        vec4 lower = vec4(moments_at(vec2(x.z, y.z)), moments_at(vec2(x.w, y.w)));
        means += vec4(upper.xz, lower.xz), squares += vec4(upper.yw, lower.yw);
#else
        vec2 moments = moments_at(lookup.xy + at);
        means += moments.x, squares += moments.y;
#endif
        float mean = dot(means, vec4(0.25)), square = dot(squares, vec4(0.25));
        is_rough = ++taken > 1.0 || mean * mean < square * (1.0 - WIDTH_ROUGH * WIDTH_ROUGH);
    } while (is_rough && taken < filtering.z);
    vec4 widths = widths_of(means * means / (squares * taken), WIDTH_NOISE) * filtering.w;
    return Tails(max(exp2(-decay.x * own_times()) * means / taken, 1e-32), widths);
}
#endif

#if defined(FINISH)
void main() {
    result = finish(unpack_tails(result));
}
#elif defined(PAGE)
void main() {
#ifdef MIPMAPS
    Tails tails = read_taps();
#ifdef FETCH
    tails = unite(tails, Tails(result.xxxx, widths_of(result.xxxx * result.x / result.y, 0.0)));
#else
    tails.means *= 1.0 - WIDTH_LIFT * tails.widths;
#endif
    float mean = tails.means.x, width = tails.widths.x;
#else
    float mean = exp2(-decay.x * own_time(vec2(0.0))) * moments_at(lookup.xy).x, width = 0.0;
#endif
    // The square must not round to 0.
    mean = max(mean, 1e-16);
    result = vec4(mean, mean * mean / (1.0 - width * width), 0.0, 0.0);
    set_depth(max(-decay.y * log2(mean), 0.0));
}
#elif defined(FETCH)
void main() {
    result = pack_tails(unite(read_taps(), unpack_tails(result)));
}
#else
void main() {
#ifdef MIPMAPS
    result = finish(read_taps());
#else
    float rest = -decay.y * log2(moments_at(lookup.xy).x);
#ifdef BLOCKS
    // The field is smooth here, so one sample and its slope give all four.
    vec4 times = own_times() + by_slope(rest);
#else
    vec4 times = own_times() + rest;
#endif
    result = spread_pack(clamp(times, 0.0, ceiling), vec4(0.0));
#endif
    set_depth(result.x);
}
#endif
