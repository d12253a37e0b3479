#include "preview/routes.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>

#include "base/embedded.h"
#include "base/memory.h"
#include "base/text/digits.h"
#include "preview/describe.h"

// Files are looked at only while a page waits for a save, and it asks again after 20 seconds.
enum { WATCH_MILLISECONDS = 40, WATCH_LOOKS = 500 };

enum { SOUND_BLOCK_BYTES = 16384, HTTP_UNPROCESSABLE = 422 };

static const char JSON[] = "application/json";

static HttpReply with_header(HttpReply reply, const char *name, const char *value) {
    if (reply.response && MHD_add_response_header(reply.response, name, value) == MHD_NO) {
        MHD_destroy_response(reply.response);
        reply.response = NULL;
    }
    return reply;
}

// Releases the body.
static HttpReply reply_with(unsigned status, const char *media_type, Buffer *body) {
    const HttpReply reply = {status, body->failed
                                         ? NULL
                                         : MHD_create_response_from_buffer(body->length, body->data,
                                                                           MHD_RESPMEM_MUST_COPY)};
    buffer_release(body);
    return with_header(reply, MHD_HTTP_HEADER_CONTENT_TYPE, media_type);
}

static HttpReply text_reply(unsigned status, const char *media_type, const char *text) {
    Buffer body = {0};
    buffer_printf(&body, "%s", text);
    return reply_with(status, media_type, &body);
}

HttpReply routes_plain_reply(unsigned status, const char *text) {
    return text_reply(status, "text/plain; charset=utf-8", text);
}

static HttpReply page_reply(const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    const char *text = embedded_text(page_files, name, strlen(name));
    for (int i = 0; text && i < COUNT_OF(types); i++)
        if (strcmp(path_extension(name), types[i][0]) == 0)
            return text_reply(MHD_HTTP_OK, types[i][1], text);
    return routes_plain_reply(MHD_HTTP_NOT_FOUND, "There is nothing at this address.\n");
}

static int socket_of(struct MHD_Connection *connection) {
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD);
    return info ? info->connect_fd : -1;
}

static HttpReply version_reply(struct MHD_Connection *connection, Watch *watch) {
    const char *text = MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "after");
    struct pollfd client = {socket_of(connection), POLLRDHUP, 0};
    int known = 0, version = watch_version(watch);
    if (text)
        digits_read(&text, &known);
    for (int look = 0; version == known && look < WATCH_LOOKS && !cancel_requested() &&
                       poll(&client, 1, WATCH_MILLISECONDS) <= 0;
         look++)
        version = watch_version(watch);
    Buffer body = {0};
    buffer_printf(&body, "%d", version);
    return reply_with(MHD_HTTP_OK, JSON, &body);
}

typedef struct {
    WaveStream *stream;
    uint64_t first, length;
} SoundRange;

static ssize_t read_sound(void *user, uint64_t position, char *bytes, size_t count) {
    const SoundRange *range = user;
    Error ignored;
    count = count < range->length - position ? count : (size_t)(range->length - position);
    return wave_stream_read(range->stream, range->first + position, bytes, &count, &ignored)
               ? (ssize_t)count
               : MHD_CONTENT_READER_END_WITH_ERROR;
}

static void free_sound(void *user) {
    wave_stream_destroy(((SoundRange *)user)->stream);
    free(user);
}

// Narrows it to "bytes=A-" or "bytes=A-B". HTTP lets any other range be answered with the whole.
static bool narrow(SoundRange *range, const char *header) {
    static const char unit[] = "bytes=";
    if (!header || strncmp(header, unit, strlen(unit)) != 0)
        return false;
    char *end;
    const uint64_t first = strtoull(header + strlen(unit), &end, 10);
    if (*end != '-')
        return false;
    const uint64_t last = *++end ? strtoull(end, &end, 10) : UINT64_MAX;
    if (*end || first > last || first >= range->length)
        return false;
    range->first = first;
    range->length = (last < range->length ? last + 1 : range->length) - first;
    return true;
}

static HttpReply sound_reply(struct MHD_Connection *connection, WaveStream *stream) {
    const uint64_t size = wave_stream_size(stream);
    SoundRange *range = malloc(sizeof *range);
    if (!range) {
        wave_stream_destroy(stream);
        return (HttpReply){0};
    }
    *range = (SoundRange){stream, 0, size};
    const bool is_part = narrow(
        range, MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_RANGE));
    char place[80];
    snprintf(place, sizeof place, "bytes %ju-%ju/%ju", (uintmax_t)range->first,
             (uintmax_t)(range->first + range->length - 1), (uintmax_t)size);
    HttpReply reply = {is_part ? MHD_HTTP_PARTIAL_CONTENT : MHD_HTTP_OK,
                       MHD_create_response_from_callback(range->length, SOUND_BLOCK_BYTES,
                                                         read_sound, range, free_sound)};
    if (!reply.response)
        free_sound(range);
    reply = is_part ? with_header(reply, MHD_HTTP_HEADER_CONTENT_RANGE, place) : reply;
    return with_header(with_header(reply, MHD_HTTP_HEADER_ACCEPT_RANGES, "bytes"),
                       MHD_HTTP_HEADER_CONTENT_TYPE, "audio/wav");
}

// `id` only keeps a browser from taking one sound for another.
static enum MHD_Result read_argument(void *user, enum MHD_ValueKind kind, const char *key,
                                     const char *value) {
    (void)kind;
    Query *query = user;
    value = value ? value : "";
    if (strcmp(key, "frame") == 0)
        query->ok = digits_read_all(value, &query->frame) ||
                    error_input(&query->error, "frame is not a whole number");
    else if (strcmp(key, "id") != 0)
        query->ok = changes_add(&query->changes, key, value, &query->error);
    return query->ok ? MHD_YES : MHD_NO;
}

static HttpReply answer_reply(struct MHD_Connection *connection, Query *query) {
    if (query->sound)
        return sound_reply(connection, query->sound);
    const HttpReply reply = reply_with(MHD_HTTP_OK, query->media_type, &query->body);
    return query->facts.data ? with_header(reply, "Escapement-Frame", query->facts.data) : reply;
}

static HttpReply query_reply(struct MHD_Connection *connection, QueryKind kind, QueryQueue *queue,
                             Watch *watch) {
    Query query = {.kind = kind, .ok = true, .media_type = JSON};
    MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, read_argument, &query);
    const bool is_allowed = query.ok;
    if (is_allowed)
        queue_ask(queue, &query, socket_of(connection));
    if (!query.ok) {
        buffer_release(&query.body);
        describe_fault(&query.error, watch, &query.body);
    }
    const unsigned refusal = !is_allowed ? MHD_HTTP_BAD_REQUEST
                             : query.error.status == STATUS_BAD_INPUT
                                 ? HTTP_UNPROCESSABLE
                                 : MHD_HTTP_INTERNAL_SERVER_ERROR;
    const HttpReply reply =
        query.ok ? answer_reply(connection, &query) : reply_with(refusal, JSON, &query.body);
    buffer_release(&query.facts);
    return reply;
}

HttpReply routes_reply(struct MHD_Connection *connection, const char *name, QueryQueue *queue,
                       Watch *watch) {
    static const char *const queries[] = {
        [QUERY_DRAFT] = "draft", [QUERY_SCENE] = "scene", [QUERY_ENTRIES] = "entries",
        [QUERY_SOUND] = "sound", [QUERY_STILL] = "still", [QUERY_THUMBNAIL] = "thumbnail",
        [QUERY_FRAME] = "frame"};
    for (int kind = 0; kind < COUNT_OF(queries); kind++)
        if (strcmp(name, queries[kind]) == 0)
            return query_reply(connection, (QueryKind)kind, queue, watch);
    return strcmp(name, "version") == 0 ? version_reply(connection, watch)
                                        : page_reply(*name ? name : "index.html");
}
