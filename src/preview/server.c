#include "preview/server.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "base/memory.h"
#include "preview/routes.h"

enum { TOKEN_BYTES = 16, TOKEN_LENGTH = 2 * TOKEN_BYTES };

// docs/preview.md states these. A connection's bytes hold a request and the headers of its reply.
enum {
    CONNECTIONS_MAX = 256,
    CONNECTION_BYTES_MAX = 64 << 10,
    IDLE_SECONDS_MAX = 10,
    REQUESTS_A_SECOND_MAX = 500,
};

struct Server {
    struct MHD_Daemon *daemon;
    QueryQueue *queue;
    Watch *watch;
    char token[TOKEN_LENGTH + 1], address[TOKEN_LENGTH + 32];
    atomic_long second; // in which there have been so many...
    atomic_int requests;
};

// It takes as long for a near miss as for a far one.
static bool has_token(const Server *server, const char *path) {
    if (strlen(path) <= TOKEN_LENGTH || *path != '/')
        return false;
    int difference = 0;
    for (int i = 0; i < TOKEN_LENGTH; i++)
        difference |= path[1 + i] ^ server->token[i];
    return difference == 0 && (path[1 + TOKEN_LENGTH] == '/' || !path[1 + TOKEN_LENGTH]);
}

// At any port, since a tunnel may have another.
static bool is_loopback(const char *host) {
    static const char *const names[] = {"127.0.0.1", "localhost", "[::1]"};
    for (int i = 0; host && i < COUNT_OF(names); i++) {
        const size_t length = strlen(names[i]);
        if (strncasecmp(host, names[i], length) != 0)
            continue;
        const char *port = host + length;
        return !*port || (*port == ':' && !port[1 + strspn(port + 1, "0123456789")]);
    }
    return false;
}

static bool is_from_own_page(struct MHD_Connection *connection) {
    static const char scheme[] = "http://";
    const char *host = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host");
    const char *origin = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Origin");
    return is_loopback(host) && (!origin || (strncmp(origin, scheme, strlen(scheme)) == 0 &&
                                             strcasecmp(origin + strlen(scheme), host) == 0));
}

static bool is_within_rate(Server *server) {
    const long now = time(NULL);
    if (atomic_exchange(&server->second, now) != now)
        server->requests = 0;
    return ++server->requests <= REQUESTS_A_SECOND_MAX;
}

// The page's own addresses are relative, so its address must end with a slash.
static HttpReply redirect(const Server *server) {
    HttpReply reply = routes_plain_reply(MHD_HTTP_FOUND, "The address ends with a slash.\n");
    if (reply.response)
        MHD_add_response_header(reply.response, "Location", strstr(server->address, server->token));
    return reply;
}

static HttpReply reply_to(Server *server, struct MHD_Connection *connection, const char *path,
                          bool is_plain_get) {
    if (!has_token(server, path) || !is_from_own_page(connection))
        return routes_plain_reply(MHD_HTTP_FORBIDDEN,
                                  "Open the address that `escapement preview` printed.\n");
    if (!is_plain_get)
        return routes_plain_reply(MHD_HTTP_METHOD_NOT_ALLOWED, "Only GET, with no body.\n");
    if (!is_within_rate(server))
        return routes_plain_reply(MHD_HTTP_TOO_MANY_REQUESTS, "Too many requests.\n");
    if (!path[1 + TOKEN_LENGTH])
        return redirect(server);
    // The client is not idle while it waits for us.
    MHD_set_connection_option(connection, MHD_CONNECTION_OPTION_TIMEOUT, 0U);
    const HttpReply reply =
        routes_reply(connection, path + 2 + TOKEN_LENGTH, server->queue, server->watch);
    MHD_set_connection_option(connection, MHD_CONNECTION_OPTION_TIMEOUT,
                              (unsigned)IDLE_SECONDS_MAX);
    return reply;
}

static bool add_guards(struct MHD_Response *response) {
    static const char *const headers[][2] = {
        {"Content-Security-Policy",
         "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
        {"Referrer-Policy", "no-referrer"},
        {"X-Content-Type-Options", "nosniff"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Cache-Control", "no-store"}};
    for (int i = 0; i < COUNT_OF(headers); i++)
        if (MHD_add_response_header(response, headers[i][0], headers[i][1]) == MHD_NO)
            return false;
    return true;
}

static bool has_body(struct MHD_Connection *connection) {
    const char *length = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Content-Length");
    return (length && strcmp(length, "0") != 0) ||
           MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Transfer-Encoding");
}

// It is called when the headers have come, and again after any body. A reply to the first call
// closes the connection, with the body unread.
static enum MHD_Result handle(void *server, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *body,
                              size_t *body_size, // NOLINT(readability-non-const-parameter)
                              void **was_called) {
    (void)version, (void)body, (void)body_size;
    const bool is_plain_get = strcmp(method, "GET") == 0 && !has_body(connection);
    if (is_plain_get && !*was_called) {
        *was_called = server;
        return MHD_YES;
    }
    const HttpReply reply = reply_to(server, connection, path, is_plain_get);
    if (!reply.response)
        return MHD_NO;
    const enum MHD_Result result =
        add_guards(reply.response) ? MHD_queue_response(connection, reply.status, reply.response)
                                   : MHD_NO;
    MHD_destroy_response(reply.response);
    return result;
}

static bool make_token(Server *server, Error *error) {
    unsigned char bytes[TOKEN_BYTES];
    if (getentropy(bytes, sizeof bytes) != 0)
        return error_failed(error, "cannot make a random token: %s", strerror(errno));
    for (size_t i = 0; i < TOKEN_BYTES; i++)
        snprintf(server->token + 2 * i, 3, "%02x", bytes[i]);
    return true;
}

// The library could do this, but would not say why it failed. Returns the socket, or -1.
static int listen_on(int *port, Error *error) {
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)*port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof address;
    const int on = 1, file = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (file >= 0 && setsockopt(file, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(file, (struct sockaddr *)&address, length) == 0 && listen(file, SOMAXCONN) == 0 &&
        getsockname(file, (struct sockaddr *)&address, &length) == 0) {
        *port = ntohs(address.sin_port);
        return file;
    }
    error_set(error, STATUS_FAILED, NO_LOCATION, "cannot listen on 127.0.0.1:%d: %s%s", *port,
              strerror(errno), *port ? "; give another --port, or none" : "");
    if (file >= 0)
        close(file);
    return -1;
}

static bool start(Server *server, int port, Error *error) {
    const int file = listen_on(&port, error);
    if (file < 0)
        return false;
    snprintf(server->address, sizeof server->address, "http://127.0.0.1:%d/%s/", port,
             server->token);
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL,
        handle, server, MHD_OPTION_LISTEN_SOCKET, file, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)CONNECTIONS_MAX, MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_BYTES_MAX,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS_MAX, MHD_OPTION_END);
    return server->daemon || error_failed(error, "cannot start the web server");
}

Server *server_create(int port, QueryQueue *queue, Watch *watch, Error *error) {
    Server *server = memory_alloc(1, sizeof *server, error);
    if (!server)
        return NULL;
    server->queue = queue;
    server->watch = watch;
    if (make_token(server, error) && start(server, port, error))
        return server;
    server_destroy(server);
    return NULL;
}

void server_destroy(Server *server) {
    if (server && server->daemon)
        MHD_stop_daemon(server->daemon);
    free(server);
}

const char *server_address(const Server *server) {
    return server->address;
}
