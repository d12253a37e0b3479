#include "field/cascade/plan/siblings.h"

// A squared distance from the origin over a parallelogram, as a polynomial in u and v. Those run
// from -1 to 1 along its sides.
typedef struct {
    double one, u, v, uv, uu, vv;
} Quadratic;

// Over an area's image under a word.
static inline Quadratic quadratic_of(const Word *word, Box area) {
    const Affine m = word->back;
    const Point half = {(area.xmax - area.xmin) / 2, (area.ymax - area.ymin) / 2};
    const Point center = affine_apply(m, (Point){area.xmin + half.x, area.ymin + half.y});
    const Point across = {m.a * half.x, m.c * half.x}, down = {m.b * half.y, m.d * half.y};
    return (Quadratic){point_square(center),        2 * point_dot(center, across),
                       2 * point_dot(center, down), 2 * point_dot(across, down),
                       point_square(across),        point_square(down)};
}

static inline bool exceeds(Quadratic a, Quadratic b) {
    return a.one - b.one + lesser(a.uu - b.uu, 0) + lesser(a.vv - b.vv, 0) >
           fabs(a.u - b.u) + fabs(a.v - b.v) + fabs(a.uv - b.uv);
}

// Copies to `kept` those of one family that its member nearest the centre does not beat.
static int cull_family(const Candidate *family, int count, const Words *words, Box area,
                       Candidate *kept) {
    const Point middle = box_center(area);
    const Word *nearest = &words->items[family->word];
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        const Word *word = &words->items[family[i].word];
        const double square = point_square(affine_apply(word->back, middle));
        nearest = square < least ? word : nearest;
        least = lesser(least, square);
    }
    const Quadratic best = quadratic_of(nearest, area);
    int left = 0;
    for (int i = 0; i < count; i++) {
        const Word *word = &words->items[family[i].word];
        const Quadratic own = quadratic_of(word, area);
        if (word->steps > nearest->steps || !exceeds(own, best) ||
            !(family[i].exit_only || exceeds(own, (Quadratic){.one = 1})))
            kept[left++] = family[i];
    }
    return left;
}

int siblings_cull(const Candidate *candidates, int count, const Words *words, Box area,
                  Candidate *kept) {
    int left = 0;
    for (int first = 0, end; first < count; first = end) {
        const int parent = words->items[candidates[first].word].parent;
        for (end = first + 1; end < count && words->items[candidates[end].word].parent == parent;)
            end++;
        if (end - first >= SIBLINGS_MIN)
            left += cull_family(candidates + first, end - first, words, area, kept + left);
        else
            while (first < end)
                kept[left++] = candidates[first++];
    }
    return left;
}
