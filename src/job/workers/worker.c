#include "job/workers/worker.h"

#include "base/process/resources.h"

// A child is sent the number of a frame to start, or this.
enum { COLLECT = -1 };

// Its answer on opening and to COLLECT, when the pixels follow.
typedef struct {
    bool ok;
    Error error;
    GpuDevice device;
    GpuCounts counts;
} WorkerReply;

typedef struct {
    const char *device;
    const PictureParams *params;
    int count;
} WorkerBrief;

bool worker_init_image(const PictureParams *params, Image *image, Error *error) {
    const VideoSettings *video = params->film->video;
    return image_init(image, params->settings.format, video->width, video->height, error);
}

bool worker_open(Worker *worker, const char *device, const PictureParams *params, Error *error) {
    if (!worker->gpu)
        worker->gpu = gpu_create(device, error);
    if (!worker->gpu)
        return false;
    worker->device = *gpu_device(worker->gpu);
    worker->in_flight = 0;
    worker->failed = false;
    if (!worker->picture)
        worker->picture = picture_create(worker->gpu, error);
    const bool ok =
        worker->picture && (!params || picture_configure(worker->picture, params, error));
    worker->counts = worker->gpu->counts;
    return ok;
}

void worker_release(Worker *worker) {
    child_end(&worker->child);
    picture_destroy(worker->picture);
    gpu_destroy(worker->gpu);
    *worker = (Worker){0};
}

static bool send_reply(Channel parent, const Worker *worker, WorkerReply *reply) {
    reply->device = worker->device;
    reply->counts = worker->counts;
    return channel_write(parent, reply, sizeof *reply);
}

static void serve(void *user, Channel parent) {
    const WorkerBrief *brief = user;
    Worker worker = {0};
    Image image = {0};
    WorkerReply reply = {0};
    reply.ok = resources_share(brief->count, &reply.error) &&
               worker_open(&worker, brief->device, brief->params, &reply.error) &&
               (!brief->params || worker_init_image(brief->params, &image, &reply.error));
    bool linked = send_reply(parent, &worker, &reply);
    for (int order; linked && channel_read(parent, &order, sizeof order);) {
        if (order != COLLECT) {
            worker_start(&worker, order);
            continue;
        }
        reply.ok = worker_collect(&worker, &image, &reply.error);
        linked = send_reply(parent, &worker, &reply) &&
                 (!reply.ok || channel_write(parent, image.planes[0], image_bytes(&image)));
    }
    image_release(&image);
    worker_release(&worker);
}

bool worker_fork(Worker *worker, const char *device, const PictureParams *params, int count,
                 Error *error) {
    return child_start(&worker->child, serve, &(WorkerBrief){device, params, count}, error);
}

bool worker_await(Worker *worker, Error *error) {
    WorkerReply reply;
    if (child_await(&worker->child, 1, error) < 0)
        return false;
    if (!channel_read(worker->child.channel, &reply, sizeof reply))
        return child_explain_loss(&worker->child, error);
    worker->device = reply.device;
    worker->counts = reply.counts;
    if (!reply.ok)
        *error = reply.error;
    return reply.ok;
}

// If the child has gone, the wait for its answer finds that out.
static void send_order(const Worker *worker, int order) {
    channel_write(worker->child.channel, &order, sizeof order);
}

void worker_start(Worker *worker, int frame) {
    if (!worker->picture)
        send_order(worker, frame);
    else if (!worker->failed && picture_start(worker->picture, frame, &worker->failure))
        worker->in_flight++;
    else
        worker->failed = true;
}

bool worker_collect(Worker *worker, const Image *image, Error *error) {
    if (!worker->picture) {
        send_order(worker, COLLECT);
        return worker_await(worker, error) &&
               (channel_read(worker->child.channel, image->planes[0], image_bytes(image)) ||
                child_explain_loss(&worker->child, error));
    }
    if (worker->in_flight == 0) {
        *error = worker->failure;
        return false;
    }
    worker->in_flight--;
    const bool ok = picture_collect(worker->picture, image, error);
    worker->counts = worker->gpu->counts;
    return ok;
}
