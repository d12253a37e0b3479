#include "job/estimate.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/file.h"
#include "base/process/resources.h"
#include "job/resume/job_dir.h"
#include "job/stand_in.h"
#include "job/workers/pipeline.h"
#include "video/encoder.h"

// A codec spends far more on a chunk's first frame than on those that follow, so each point in the
// film is sampled by a short run of frames, and by the first of them alone. Larger limits give
// a better estimate, which takes longer.
enum { POINTS_MIN = 2, POINTS_MAX = 5, RUN_MAX = 5, LOOKAHEAD_MAX = 60 };
static const double POINT_SECONDS = 1.5;

// A film is sampled for about this share of its frames.
static const double SAMPLED_SHARE = 0.15;

typedef struct {
    double seconds, bytes;
} EncodeCost;

typedef struct {
    RenderContext *context;
    const Task *real, *task; // the second is the stand-in's
    const StandIn *stand_in;
    Image images[RUN_MAX];
    int scratch; // a file in memory
    Buffer comment;
    int encoders; // that the real run would have
    int sampled;
    double drawing; // seconds. This and the costs are for one frame, summed over the points
    EncodeCost first, later;
} CostSampler;

// Encodes `count` frames, of which any past the first `distinct` repeat the last.
static bool encode(const CostSampler *sampler, int distinct, int count, EncodeCost *cost,
                   Error *error) {
    const OutputFormat *format = sampler->task->format;
    const Image *image = &sampler->images[0];
    if (format->kind == FORMAT_STREAM) {
        *cost = (EncodeCost){.bytes = 1.5 * image->width * image->height * count};
        return true;
    }
    const double started = report_clock();
    const Path path = path_format("/proc/self/fd/%d", sampler->scratch);
    const bool picture = format->kind == FORMAT_IMAGE;
    Encoder *encoder =
        encoder_create(&(FileParams){.format = format,
                                     .path = path.text,
                                     .chunk = format->kind == FORMAT_FILM,
                                     .comment = picture ? sampler->comment.data : NULL},
                       NULL, error);
    bool ok = encoder != NULL;
    for (int i = 0; ok && i < count; i++)
        ok = cancel_check(error) &&
             encoder_write(encoder, &sampler->images[i < distinct ? i : distinct - 1], error);
    ok = ok && encoder_finish(encoder, error);
    encoder_destroy(encoder);
    struct stat status = {0};
    if (ok && fstat(sampler->scratch, &status) != 0)
        return error_failed(error, "cannot measure a sample: %s", strerror(errno));
    *cost = (EncodeCost){report_clock() - started, (double)status.st_size};
    return ok;
}

static bool sample(CostSampler *sampler, int place, int run, Error *error) {
    const double started = report_clock();
    int drawn = 0;
    for (; drawn < run && (drawn < 2 || report_clock() - started < POINT_SECONDS); drawn++)
        if (!render_context_draw(sampler->context,
                                 frame_set_at(&sampler->task->frames, place + drawn),
                                 &sampler->images[drawn], error))
            return false;
    sampler->drawing += (report_clock() - started) / drawn;
    sampler->sampled += drawn;
    EncodeCost one, all;
    if (!encode(sampler, 1, 1, &one, error) ||
        (drawn > 1 && !encode(sampler, drawn, drawn, &all, error)))
        return false;
    sampler->first.seconds += one.seconds;
    sampler->first.bytes += one.bytes;
    if (drawn > 1) {
        sampler->later.seconds += fmax(0, all.seconds - one.seconds) / (drawn - 1);
        sampler->later.bytes += fmax(0, all.bytes - one.bytes) / (drawn - 1);
    }
    return true;
}

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static double peak_memory(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

// `drawn` is the peak from before any frame was encoded.
static bool estimate_memory(const CostSampler *sampler, double drawn, int run, Estimate *estimate,
                            Error *error) {
    const StandIn *stand_in = sampler->stand_in;
    const double peak = peak_memory() - (double)image_bytes(&sampler->images[0]) * run;
    const double worker = peak + stand_in->memory + (stand_in->scale - 1) * fmax(peak - drawn, 0);
    Image image = {0};
    const bool ok = worker_init_image(&sampler->real->picture, &image, error);
    // A further worker shares the libraries that this one has loaded.
    if (ok)
        estimate->memory =
            worker + (estimate->jobs - 1) * (worker - resources_mapped_files()) +
            (double)pipeline_queue_bytes(&image, sampler->encoders, estimate->frames);
    image_release(&image);
    return ok;
}

static bool run_samples(CostSampler *sampler, int chunk, Estimate *estimate, Error *error) {
    const int count = estimate->frames, run = chunk < RUN_MAX ? chunk : RUN_MAX;
    const int runs = count / run;
    const int most = sampler->task == sampler->real ? POINTS_MAX : POINTS_MIN;
    const int points = (int)fmin(runs, fmin(most, POINTS_MIN + SAMPLED_SHARE * runs));
    // The first frame drawn also compiles the shaders, which a film does just once.
    const double started = report_clock();
    if (!render_context_draw(sampler->context, sampler->task->frames.first, &sampler->images[0],
                             error))
        return false;
    const double start_up = report_clock() - started, cpu_before = cpu_seconds();
    const double drawn = peak_memory();
    for (int i = 0; i < points; i++)
        if (!sample(sampler, (int)((i + 0.5) / points * (count - run + 1)), run, error))
            return false;
    const double cores_busy = (cpu_seconds() - cpu_before) / (report_clock() - started - start_up);
    // An encoder takes all its memory only once its look-ahead is full.
    EncodeCost unused;
    if (!encode(sampler, 1, chunk < LOOKAHEAD_MAX ? chunk : LOOKAHEAD_MAX, &unused, error))
        return false;
    const StandIn *stand_in = sampler->stand_in;
    const double firsts = stand_in->scale * estimate->chunks / points;
    const double laters = stand_in->scale * (count - estimate->chunks) / points;
    const double scaled = stand_in->scale * fmax(sampler->drawing / points - stand_in->spared, 0);
    const double drawing = (scaled + stand_in->added) * count + stand_in->once * estimate->jobs;
    const double encoding = firsts * sampler->first.seconds + laters * sampler->later.seconds;
    // A GPU works beside the encoder; a software rasteriser competes with it.
    const bool software = sampler->context->workers->device.software;
    const double alone = software ? drawing + encoding : fmax(drawing, encoding);
    // More workers help until the cores are full, or the encoders.
    const double speed_up = fmin(estimate->jobs, fmax(1, resources_cores() / cores_busy));
    estimate->seconds = start_up + fmax(alone / speed_up, encoding / sampler->encoders);
    estimate->size = firsts * sampler->first.bytes + laters * sampler->later.bytes;
    estimate->sampled = sampler->sampled;
    return estimate_memory(sampler, drawn, run, estimate, error);
}

static void narrow_to_shard(const Task *task, int chunk, Estimate *estimate) {
    const Estimate whole = *estimate;
    for (int index = 0; index < whole.chunks; index++) {
        if (!task_has_chunk(task, index)) {
            estimate->chunks--;
            estimate->frames -= index + 1 < whole.chunks ? chunk : whole.frames - index * chunk;
        }
    }
    estimate->seconds *= (double)estimate->frames / whole.frames;
    estimate->size *= (double)estimate->frames / whole.frames;
}

bool estimate_render(RenderContext *context, const Task *task, Estimate *estimate, Error *error) {
    const int frames = task->frames.count, chunk = job_dir_chunk_length(task);
    *estimate = (Estimate){.frames = frames,
                           .chunks = (frames - 1) / chunk + 1,
                           .chunk_frames = chunk,
                           .jobs = context->counts.count};
    StandIn stand_in = {0};
    CostSampler sampler = {.context = context,
                           .real = task,
                           .stand_in = &stand_in,
                           .scratch = memfd_create("sample", MFD_CLOEXEC)};
    sampler.encoders = (int)fmin(context->counts.encoders, estimate->chunks);
    context->counts.count = 1;
    if (sampler.scratch < 0)
        return error_failed(error, "cannot make a file in memory: %s", strerror(errno));
    bool ok = recipe_write(&task->recipe, &sampler.comment, error) &&
              stand_in_prepare(&stand_in, context, task, error);
    sampler.task = stand_in.task;
    ok = ok && run_samples(&sampler, chunk, estimate, error);
    if (task->film.repeated_frames > 0 && task->request.shard_count == 0)
        estimate->size *= (double)task->film.repeated_frames / frames;
    narrow_to_shard(task, chunk, estimate);
    for (int i = 0; i < RUN_MAX; i++)
        image_release(&sampler.images[i]);
    buffer_release(&sampler.comment);
    stand_in_release(&stand_in);
    close(sampler.scratch);
    return ok;
}
