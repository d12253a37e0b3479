// An HTTP server on 127.0.0.1, which lets in only whoever has its address.
#ifndef PREVIEW_SERVER_H
#define PREVIEW_SERVER_H

#include "preview/queue.h"
#include "preview/watch.h"

typedef struct Server Server;

// With a `port` of 0 it takes any that is free. Each connection has a thread of its own.
Server *server_create(int port, QueryQueue *queue, Watch *watch, Error *error);

// No query may be waiting for its answer.
void server_destroy(Server *server);

// That of the page, with the token.
const char *server_address(const Server *server);

#endif
