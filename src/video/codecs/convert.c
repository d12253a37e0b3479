// Not libswscale: it keeps 15 bits of 16, and does not weight chroma by alpha.
#include "video/codecs/convert.h"

#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>

// Pixels are converted in runs short enough for the stack and the cache.
enum { RUN = 256, ALPHA = 3 };

// One component: a linear function of red, green, blue and alpha, and where its samples go.
typedef struct {
    float weights[4], offset;
    uint8_t *data;
    ptrdiff_t stride, step;
    int shift;
    bool wide, big_endian;
} PixelComponent;

// Part of a row, with values from 0 to 1.
typedef struct {
    float pixels[RUN][4];
} PixelRun;

static void weigh_yuv(PixelComponent *component, int index, int bits, const AVFrame *frame) {
    const bool bt709 = frame->colorspace == AVCOL_SPC_BT709;
    const bool full = frame->color_range == AVCOL_RANGE_JPEG;
    const float red = bt709 ? 0.2126F : 0.299F, blue = bt709 ? 0.0722F : 0.114F;
    const float luma[3] = {red, 1 - red - blue, blue};
    const float unit = (float)(1 << (bits - 8)), top = (float)((1 << bits) - 1);
    const int primary = index == 1 ? 2 : 0;
    for (int i = 0; i < 3; i++)
        component->weights[i] = index == 0
                                    ? luma[i] * (full ? top : 219 * unit)
                                    : ((float)(i == primary) - luma[i]) / (2 - 2 * luma[primary]) *
                                          (full ? top - 1 : 224 * unit);
    component->offset += index > 0 ? 128 * unit : full ? 0 : 16 * unit;
}

static PixelComponent describe(const AVFrame *frame, int index, bool alpha) {
    const AVPixFmtDescriptor *descriptor = av_pix_fmt_desc_get(frame->format);
    const AVComponentDescriptor *source = &descriptor->comp[index];
    PixelComponent component = {.offset = 0.5F,
                                .data = frame->data[source->plane] + source->offset,
                                .stride = frame->linesize[source->plane],
                                .step = source->step,
                                .shift = source->shift,
                                .wide = source->depth > 8,
                                .big_endian = descriptor->flags & AV_PIX_FMT_FLAG_BE};
    const float top = (float)((1 << source->depth) - 1);
    if (index == ALPHA && !alpha)
        component.offset += top;
    else if (index == ALPHA || (descriptor->flags & AV_PIX_FMT_FLAG_RGB))
        component.weights[index] = top;
    else
        weigh_yuv(&component, index, source->depth, frame);
    return component;
}

static void load(PixelRun *run, const Image *image, int x, int y, int count) {
    const uint8_t *bytes = image->planes[0] + (ptrdiff_t)y * image->strides[0];
    const uint16_t *words = (const void *)bytes;
    for (int i = 0; i < count; i++) {
        const int at = 4 * (x + i);
        if (image->format == PIXELS_RGBA8)
            for (int c = 0; c < 4; c++)
                run->pixels[i][c] = (float)bytes[at + c] * (1.0F / 255);
        else
            for (int c = 0; c < 4; c++)
                run->pixels[i][c] = (float)words[at + c] * (1.0F / 65535);
    }
}

static void store(PixelComponent component, const PixelRun *run, int x, int y, int count) {
    uint8_t *to = component.data + y * component.stride + x * component.step;
    const float *w = component.weights;
    for (int i = 0; i < count; i++, to += component.step) {
        const float *p = run->pixels[i];
        const int level =
            (int)(w[0] * p[0] + w[1] * p[1] + w[2] * p[2] + w[3] * p[3] + component.offset);
        const int value = level << component.shift;
        if (component.wide) {
            to[component.big_endian] = (uint8_t)value;
            to[!component.big_endian] = (uint8_t)(value >> 8);
        } else {
            *to = (uint8_t)value;
        }
    }
}

// Averages the pixels that share a chroma sample. Each counts by its alpha, so that colours which
// cannot be seen do not tint an edge.
static void subsample(PixelRun *chroma, const PixelRun *runs, int across, int down, int count) {
    for (int i = 0; i < count / across; i++) {
        float sum[4] = {0}, total = 0;
        for (int row = 0; row < down; row++)
            for (int column = 0; column < across; column++) {
                const float *pixel = runs[row].pixels[i * across + column];
                const float weight = pixel[ALPHA] + 1e-6F;
                for (int c = 0; c < 4; c++)
                    sum[c] += weight * pixel[c];
                total += weight;
            }
        for (int c = 0; c < 4; c++)
            chroma->pixels[i][c] = sum[c] / total;
    }
}

static void convert_rgba(const Image *image, bool alpha, AVFrame *frame) {
    const AVPixFmtDescriptor *descriptor = av_pix_fmt_desc_get(frame->format);
    const int across = descriptor->log2_chroma_w ? 2 : 1, down = descriptor->log2_chroma_h ? 2 : 1;
    const bool subsampled = across * down > 1;
    PixelComponent components[4] = {0};
    for (int c = 0; c < descriptor->nb_components; c++)
        components[c] = describe(frame, c, alpha);
    PixelRun runs[2] = {0}, chroma = {0};
    for (int y = 0; y < image->height; y += down)
        for (int x = 0; x < image->width; x += RUN) {
            const int count = FFMIN(RUN, image->width - x);
            for (int row = 0; row < down; row++) {
                load(&runs[row], image, x, y + row, count);
                for (int c = 0; c < descriptor->nb_components; c++)
                    if (!subsampled || c == 0 || c == ALPHA)
                        store(components[c], &runs[row], x, y + row, count);
            }
            if (!subsampled)
                continue;
            subsample(&chroma, runs, across, down, count);
            for (int c = 1; c < ALPHA; c++)
                store(components[c], &chroma, x / across, y / down, count / across);
        }
}

void convert_image(const Image *image, bool alpha, AVFrame *frame) {
    if (image->format != PIXELS_YUV420) {
        convert_rgba(image, alpha, frame);
        return;
    }
    for (int i = 0; i < 3; i++)
        av_image_copy_plane(frame->data[i], frame->linesize[i], image->planes[i], image->strides[i],
                            image->width >> (i > 0), image->height >> (i > 0));
}
