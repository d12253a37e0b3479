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
#include "job/workers/pipeline.h"
#include "video/encoder.h"

// A codec spends far more on a chunk's first frame than on those that follow, so each point in the
// film is sampled by a short run of frames, and by the first of them alone. Larger limits give
// a better estimate, which takes longer.
enum { POINTS_MAX = 5, RUN_MAX = 5, LOOKAHEAD_MAX = 60 };
static const double POINT_SECONDS = 1.5;

// A film is sampled for about this share of its frames.
static const double SAMPLED_SHARE = 0.15;

typedef struct {
    double seconds, bytes;
} EncodeCost;

typedef struct {
    RenderContext *context;
    const Task *task;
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

static bool run_samples(CostSampler *sampler, int chunk, Estimate *estimate, Error *error) {
    const int count = estimate->frames, run = chunk < RUN_MAX ? chunk : RUN_MAX;
    const int runs = count / run;
    const int points = (int)fmin(runs, fmin(POINTS_MAX, 2 + SAMPLED_SHARE * runs));
    // The first frame drawn also compiles the shaders, which a film does just once.
    const double started = report_clock();
    if (!render_context_draw(sampler->context, sampler->task->frames.first, &sampler->images[0],
                             error))
        return false;
    const double start_up = report_clock() - started, cpu_before = cpu_seconds();
    for (int i = 0; i < points; i++)
        if (!sample(sampler, (int)((i + 0.5) / points * (count - run + 1)), run, error))
            return false;
    const double cores_busy = (cpu_seconds() - cpu_before) / (report_clock() - started - start_up);
    // An encoder takes all its memory only once its look-ahead is full.
    EncodeCost unused;
    if (!encode(sampler, 1, chunk < LOOKAHEAD_MAX ? chunk : LOOKAHEAD_MAX, &unused, error))
        return false;
    const double firsts = (double)estimate->chunks / points;
    const double laters = (double)(count - estimate->chunks) / points;
    const double drawing = sampler->drawing / points * count;
    const double encoding = firsts * sampler->first.seconds + laters * sampler->later.seconds;
    // A GPU works beside the encoder; a software rasteriser competes with it.
    const bool software = sampler->context->workers->device.software;
    const double alone = software ? drawing + encoding : fmax(drawing, encoding);
    // More workers help until the cores are full, or the encoders.
    const double speed_up = fmin(estimate->jobs, fmax(1, resources_cores() / cores_busy));
    estimate->seconds = start_up + fmax(alone / speed_up, encoding / sampler->encoders);
    estimate->size = firsts * sampler->first.bytes + laters * sampler->later.bytes;
    estimate->sampled = sampler->sampled;
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    const Image *image = &sampler->images[0];
    const double worker = 1024.0 * (double)usage.ru_maxrss - (double)image_bytes(image) * run;
    // A further worker shares the libraries that this one has loaded.
    estimate->memory = worker + (estimate->jobs - 1) * (worker - resources_mapped_files()) +
                       (double)pipeline_queue_bytes(image, sampler->encoders, count);
    return true;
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
    CostSampler sampler = {
        .context = context, .task = task, .scratch = memfd_create("sample", MFD_CLOEXEC)};
    sampler.encoders = (int)fmin(context->counts.encoders, estimate->chunks);
    context->counts.count = 1;
    if (sampler.scratch < 0)
        return error_failed(error, "cannot make a file in memory: %s", strerror(errno));
    const bool ok = recipe_write(&task->recipe, &sampler.comment, error) &&
                    render_context_configure(context, &task->picture, 1, error) &&
                    run_samples(&sampler, chunk, estimate, error);
    if (task->film.repeated_frames > 0 && task->request.shard_count == 0)
        estimate->size *= (double)task->film.repeated_frames / frames;
    narrow_to_shard(task, chunk, estimate);
    for (int i = 0; i < RUN_MAX; i++)
        image_release(&sampler.images[i]);
    buffer_release(&sampler.comment);
    close(sampler.scratch);
    return ok;
}
