#include "job/estimate.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/file.h"
#include "video/encoder.h"

// A codec spends far more on a chunk's first frame than on those that follow, so each place in the
// film is sampled by a short run of frames, and by the first of them alone.
enum { PLACES_MAX = 5, RUN_MAX = 5, LOOKAHEAD_MAX = 60 };
static const double PLACE_SECONDS = 1.5;

// A film is sampled for about this share of its frames.
static const double SAMPLED_SHARE = 0.15;

typedef struct {
    double seconds, bytes;
} Cost;

typedef struct {
    Studio *studio;
    const Task *task;
    Image images[RUN_MAX];
    int scratch; // a file in memory
    Buffer comment;
    int sampled;
    double drawing; // seconds. This and the costs are for one frame, summed over the places
    Cost first, later;
} Trial;

// Encodes `count` frames, of which any past the first `distinct` repeat the last.
static bool encode(const Trial *trial, int distinct, int count, Cost *cost, Error *error) {
    const Format *format = trial->task->format;
    const Image *image = &trial->images[0];
    if (format_kind(format) == FORMAT_STREAM) {
        *cost = (Cost){.bytes = 1.5 * image->width * image->height * count};
        return true;
    }
    const double started = report_clock();
    const Path path = path_format("/proc/self/fd/%d", trial->scratch);
    const bool picture = format_kind(format) == FORMAT_IMAGE;
    Encoder *encoder =
        encoder_create(&(EncoderParams){.format = format,
                                        .path = path.text,
                                        .chunk = format_kind(format) == FORMAT_FILM,
                                        .comment = picture ? trial->comment.data : NULL},
                       error);
    bool ok = encoder != NULL;
    for (int i = 0; ok && i < count; i++)
        ok = cancel_check(error) &&
             encoder_write(encoder, &trial->images[i < distinct ? i : distinct - 1], error);
    ok = ok && encoder_finish(encoder, error);
    encoder_destroy(encoder);
    struct stat status = {0};
    if (ok && fstat(trial->scratch, &status) != 0)
        return error_failed(error, "cannot measure a sample: %s", strerror(errno));
    *cost = (Cost){report_clock() - started, (double)status.st_size};
    return ok;
}

static bool draw(Trial *trial, int frame, Image *image, Error *error) {
    Picture *picture = trial->studio->picture;
    return cancel_check(error) &&
           (image->planes[0] || studio_init_image(trial->studio, image, error)) &&
           picture_start(picture, frame, error) && picture_collect(picture, image, error);
}

static bool sample(Trial *trial, int frame, int run, Error *error) {
    const double started = report_clock();
    int drawn = 0;
    for (; drawn < run && (drawn < 2 || report_clock() - started < PLACE_SECONDS); drawn++)
        if (!draw(trial, frame + drawn, &trial->images[drawn], error))
            return false;
    trial->drawing += (report_clock() - started) / drawn;
    trial->sampled += drawn;
    Cost one, all;
    if (!encode(trial, 1, 1, &one, error) ||
        (drawn > 1 && !encode(trial, drawn, drawn, &all, error)))
        return false;
    trial->first.seconds += one.seconds;
    trial->first.bytes += one.bytes;
    if (drawn > 1) {
        trial->later.seconds += fmax(0, all.seconds - one.seconds) / (drawn - 1);
        trial->later.bytes += fmax(0, all.bytes - one.bytes) / (drawn - 1);
    }
    return true;
}

static bool run_trial(Trial *trial, int chunk, Estimate *estimate, Error *error) {
    const Range frames = trial->task->order.frames;
    const int count = estimate->frames, run = chunk < RUN_MAX ? chunk : RUN_MAX;
    const int runs = count / run;
    const int places = (int)fmin(runs, fmin(PLACES_MAX, 2 + SAMPLED_SHARE * runs));
    // The first frame drawn also compiles the shaders, which a film does just once.
    const double started = report_clock();
    if (!draw(trial, frames.first, &trial->images[0], error))
        return false;
    const double start_up = report_clock() - started;
    for (int i = 0; i < places; i++)
        if (!sample(trial, frames.first + (int)((i + 0.5) / places * (count - run + 1)), run,
                    error))
            return false;
    // An encoder takes all its memory only once its look-ahead is full.
    Cost unused;
    if (!encode(trial, 1, chunk < LOOKAHEAD_MAX ? chunk : LOOKAHEAD_MAX, &unused, error))
        return false;
    const double firsts = (double)estimate->chunks / places;
    const double laters = (double)(count - estimate->chunks) / places;
    const double drawing = trial->drawing / places * count;
    const double encoding = firsts * trial->first.seconds + laters * trial->later.seconds;
    // A GPU works beside the encoder; a software rasteriser competes with it.
    const bool software = gpu_device(trial->studio->gpu)->software;
    estimate->seconds = start_up + (software ? drawing + encoding : fmax(drawing, encoding));
    estimate->size = firsts * trial->first.bytes + laters * trial->later.bytes;
    estimate->sampled = trial->sampled;
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    estimate->memory = 1024.0 * (double)usage.ru_maxrss +
                       (double)studio_queue_bytes(&trial->images[0], count) -
                       (double)studio_queue_bytes(&trial->images[0], run);
    return true;
}

static void narrow_to_shard(const Task *task, const RenderParams *params, int chunk,
                            Estimate *estimate) {
    const Estimate whole = *estimate;
    for (int index = 0; index < whole.chunks; index++) {
        if (!render_is_dealt(task, params, index)) {
            estimate->chunks--;
            estimate->frames -= index + 1 < whole.chunks ? chunk : whole.frames - index * chunk;
        }
    }
    estimate->seconds *= (double)estimate->frames / whole.frames;
    estimate->size *= (double)estimate->frames / whole.frames;
}

bool estimate_render(Studio *studio, const Task *task, const RenderParams *params,
                     Estimate *estimate, Error *error) {
    const int frames = range_length(task->order.frames), chunk = render_chunk_length(task, params);
    *estimate = (Estimate){.frames = frames, .chunks = (frames - 1) / chunk + 1};
    Trial trial = {.studio = studio, .task = task, .scratch = memfd_create("sample", MFD_CLOEXEC)};
    if (trial.scratch < 0)
        return error_failed(error, "cannot make a file in memory: %s", strerror(errno));
    const bool ok = recipe_write(&task->recipe, &trial.comment, error) &&
                    studio_configure(studio, &task->picture, error) &&
                    run_trial(&trial, chunk, estimate, error);
    narrow_to_shard(task, params, chunk, estimate);
    for (int i = 0; i < RUN_MAX; i++)
        image_release(&trial.images[i]);
    buffer_release(&trial.comment);
    close(trial.scratch);
    return ok;
}
