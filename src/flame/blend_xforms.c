// The xforms of a blend.
#include "flame/blend.h"
#include "flame/padding.h"

// A column shorter than this blends evenly, since its logarithm would hold it near 0.
#define LENGTH_LEAST 4.54e-5

// The xforms that blend into one.
typedef struct {
    const GenomeMix *mix;
    const Xform *xforms[BLEND_FLAMES_MAX];
    const Variation *variations[BLEND_FLAMES_MAX];
    Padding paddings[BLEND_FLAMES_MAX];
} Partners;

// By the word of the genome that the blend is leaving.
static bool is_old(const GenomeMix *mix) {
    return mix->genomes[(mix->count - 1) / 2]->transition.maps == MAP_MIX_OLD;
}

static const Xform *xform_at(const Flame *flame, int index, bool is_final) {
    if (index >= (is_final ? flame->final_count : flame->count))
        return NULL;
    return &flame->xforms[is_final ? flame->count + index : index];
}

// flam3 chooses a stand-in to suit a neighbour in time, and none that is further off.
static void pad(Partners *partners, int slot, int index, bool is_final, int count) {
    const GenomeMix *mix = partners->mix;
    Padding *padding = &partners->paddings[slot];
    const Flame *owner = NULL;
    for (int i = slot - 1; i <= slot + 1 && !owner; i += 2)
        if (i >= 0 && i < mix->count && xform_at(&mix->genomes[i]->flame, index, is_final))
            owner = &mix->genomes[i]->flame;
    const Xform *partner = owner ? xform_at(owner, index, is_final) : NULL;
    padding_make(padding, owner, is_old(mix) ? NULL : partner,
                 mix->genomes[slot ? slot - 1 : 0]->transition.maps != MAP_MIX_LOG);
    padding->xform.color = count % 2;
    padding->xform.color_speed = is_final ? 0 : padding->xform.color_speed;
    padding->xform.tint_kept = is_final;
    padding->xform.spin = partner ? partner->spin : 1;
    partners->xforms[slot] = &padding->xform;
    partners->variations[slot] = padding->variations;
}

// False if no flame has the xform, which comes after `count` others of the blend.
static bool find_partners(Partners *partners, int index, bool is_final, int count) {
    bool is_found = false;
    for (int i = 0; i < partners->mix->count; i++) {
        const Flame *flame = &partners->mix->genomes[i]->flame;
        const Xform *own = partners->xforms[i] = xform_at(flame, index, is_final);
        if (own)
            partners->variations[i] = flame_variations(flame, own);
        else
            pad(partners, i, index, is_final, count);
        is_found |= own != NULL;
    }
    return is_found;
}

static Point column_of(Affine m, int column) {
    return column == 0 ? (Point){m.a, m.c} : column == 1 ? (Point){m.b, m.d} : (Point){m.e, m.f};
}

static Point blend_evenly(const GenomeMix *mix, const Affine *maps, int column) {
    Point sum = {0, 0};
    for (int i = 0; i < mix->count; i++) {
        sum.x += mix->shares[i] * column_of(maps[i], column).x;
        sum.y += mix->shares[i] * column_of(maps[i], column).y;
    }
    return sum;
}

// In flam3's plane, it turns the short way, or by a positive half turn. A column of no length
// points where the other does.
static Point blend_polar(const GenomeMix *mix, const Affine *maps, int column) {
    double turn = 0, angle = 0, length = 0, log_length = 0, least = INFINITY;
    for (int i = 0; i < mix->count; i++) {
        const Point own = column_of(maps[i], column);
        const double size = hypot(own.x, own.y);
        const Point way = size > 0 ? own : column_of(maps[i], 1 - column);
        turn += remainder(atan2(way.y + 0.0, way.x + 0.0) - turn - 1e-9, 2 * M_PI) + 1e-9;
        angle += mix->shares[i] * turn;
        length += mix->shares[i] * size;
        log_length += mix->shares[i] * log(fmax(size, LENGTH_LEAST));
        least = fmin(least, size);
    }
    if (least >= LENGTH_LEAST)
        length = exp(log_length);
    return (Point){length * cos(angle), length * sin(angle)};
}

// From flam3's plane to ours.
static Affine blend_affines(const GenomeMix *mix, const Affine *maps) {
    const bool is_linear = mix->genomes[0]->transition.maps != MAP_MIX_LOG;
    const Point x = (is_linear ? blend_evenly : blend_polar)(mix, maps, 0);
    const Point y = (is_linear ? blend_evenly : blend_polar)(mix, maps, 1);
    const Point shift = blend_evenly(mix, maps, 2);
    return affine_flip((Affine){x.x, y.x, x.y, y.y, shift.x, shift.y});
}

static Xform blend_numbers(const Partners *partners) {
    const GenomeMix *mix = partners->mix;
    Affine maps[BLEND_FLAMES_MAX], posts[BLEND_FLAMES_MAX];
    Xform sum = {0};
    for (int i = 0; i < mix->count; i++) {
        const Xform *own = partners->xforms[i];
        const double share = mix->shares[i];
        maps[i] = affine_flip(own->affine);
        posts[i] = affine_flip(own->post);
        sum.weight += share * own->weight;
        sum.color += share * own->color;
        sum.color_speed += share * own->color_speed;
        sum.opacity += share * own->opacity;
        sum.spin += share * own->spin;
        sum.tint_kept += share * own->tint_kept;
        sum.tint = (Color){sum.tint.red + (float)share * own->tint.red,
                           sum.tint.green + (float)share * own->tint.green,
                           sum.tint.blue + (float)share * own->tint.blue,
                           sum.tint.alpha + (float)share * own->tint.alpha};
    }
    sum.affine = blend_affines(mix, maps);
    sum.post = blend_affines(mix, posts);
    sum.weight = fmax(sum.weight, 0);
    sum.tint_kept = fmin(fmax(sum.tint_kept, 0), 1);
    return sum;
}

// The one of a partner's that has this kind, after `repeat` others that have; or NULL.
static const Variation *find_like(const Partners *partners, int partner, const Variation *like,
                                  int repeat) {
    for (int i = 0; i < partners->xforms[partner]->variations.count; i++)
        if (variation_same_kind(&partners->variations[partner][i], like) && repeat-- == 0)
            return &partners->variations[partner][i];
    return NULL;
}

// A partner that lacks a variation has it unseen. Its parameters are those of the partner before
// it, or for the first of the next; or else the defaults.
static Variation unseen_variation(const Partners *partners, int partner, const Variation *like,
                                  int repeat) {
    const Variation *model = find_like(partners, partner ? partner - 1 : 1, like, repeat);
    Variation unseen = *like;
    for (int k = 0; k < VARIATION_PARAMS_MAX; k++)
        unseen.params[k] = model && !is_old(partners->mix)
                               ? model->params[k]
                               : variation_kind(like->kind)->params[k].fallback;
    *(variation_replaces(like) ? &unseen.presence : &unseen.weight) = 0;
    return unseen;
}

static Variation blend_variation(const Partners *partners, const Variation *first, int repeat) {
    Variation sum = *first;
    sum.weight = sum.presence = 0;
    for (int i = 0; i < partners->mix->count; i++) {
        const Variation *found = find_like(partners, i, first, repeat);
        const Variation own = found ? *found : unseen_variation(partners, i, first, repeat);
        const double share = partners->mix->shares[i];
        sum.weight += share * own.weight;
        sum.presence += share * own.presence;
        // A whole number that does not change must stay whole.
        for (int k = 0; k < VARIATION_PARAMS_MAX; k++)
            sum.params[k] += share * (own.params[k] - first->params[k]);
    }
    return sum;
}

static bool add_variations(const Partners *partners, Flame *result, Xform *xform, Error *error) {
    for (int i = 0; i < partners->mix->count && partners->xforms[i]; i++) {
        for (int k = 0; k < partners->xforms[i]->variations.count; k++) {
            const Variation *own = &partners->variations[i][k];
            int repeat = 0, first = 0;
            while (find_like(partners, i, own, repeat) != own)
                repeat++;
            while (first < i && !find_like(partners, first, own, repeat))
                first++;
            if (first < i)
                continue;
            const Variation blended = blend_variation(partners, own, repeat);
            if (xform->variations.count == XFORM_VARIATIONS_MAX)
                return error_input(error,
                                   "a blend of xforms has more than the limit of %d variations",
                                   XFORM_VARIATIONS_MAX);
            if (!flame_add_variation(result, xform, &blended, error))
                return false;
        }
    }
    return true;
}

static bool add_xaos(const GenomeMix *mix, int from, Flame *result, Xform *xform, Error *error) {
    int length = 0;
    for (int i = 0; i < mix->count; i++)
        if (from < mix->genomes[i]->flame.count &&
            mix->genomes[i]->flame.xforms[from].xaos.count > length)
            length = mix->genomes[i]->flame.xforms[from].xaos.count;
    for (int to = 0; to < length; to++) {
        double sum = 0;
        for (int i = 0; i < mix->count; i++)
            sum += mix->shares[i] * (from < mix->genomes[i]->flame.count
                                         ? flame_xaos(&mix->genomes[i]->flame, from, to)
                                         : 1);
        if (!flame_add_factor(result, xform, fmax(sum, 0), error))
            return false;
    }
    return true;
}

static bool add_blends(const GenomeMix *mix, bool is_final, Flame *result, Error *error) {
    for (int index = 0;; index++) {
        Partners partners = {.mix = mix};
        if (!find_partners(&partners, index, is_final, result->count))
            return true;
        const Xform numbers = blend_numbers(&partners);
        Xform *added = flame_add_xform(result, &numbers, is_final, error);
        if (!added || !add_variations(&partners, result, added, error) ||
            (!is_final && !add_xaos(mix, index, result, added, error)))
            return false;
    }
}

bool flame_blend(const GenomeMix *mix, Flame *result, Error *error) {
    return add_blends(mix, false, result, error) && add_blends(mix, true, result, error);
}
