#include "flame/genome.h"

#include <string.h>

#include "base/memory.h"

Genome genome_blank(void) {
    return (Genome){.tone = tone_default()};
}

bool genome_copy(Genome *copy, const Genome *genome, Error *error) {
    *copy = *genome;
    copy->flame = (Flame){0};
    copy->palette = NULL;
    return flame_copy(&copy->flame, &genome->flame, error) &&
           (!genome->palette || genome_set_palette(copy, genome->palette, error));
}

void genome_release(Genome *genome) {
    flame_release(&genome->flame);
    free(genome->palette);
    genome->palette = NULL;
}

bool genome_set_palette(Genome *genome, const Color *colors, Error *error) {
    free(genome->palette);
    genome->palette = memory_alloc(GENOME_COLORS, sizeof(Color), error);
    if (genome->palette && colors)
        memcpy(genome->palette, colors, GENOME_COLORS * sizeof(Color));
    return genome->palette;
}

View camera_view(Camera camera) {
    return (View){camera.center, 1 / (camera.scale * exp2(camera.zoom)), camera.rotate};
}
