// What each address gives, to a request that has been let in.
#ifndef PREVIEW_ROUTES_H
#define PREVIEW_ROUTES_H

#include <microhttpd.h>

#include "preview/queue.h"
#include "preview/watch.h"

typedef struct {
    unsigned status;
    struct MHD_Response *response; // NULL if there was no memory for it
} HttpReply;

HttpReply routes_plain_reply(unsigned status, const char *text);

// `name` is the path after the token. This waits for as long as the answer takes, or until the
// client hangs up.
HttpReply routes_reply(struct MHD_Connection *connection, const char *name, QueryQueue *queue,
                       Watch *watch);

#endif
