// Messages between a process and its fork, over a socket.
#ifndef BASE_PROCESS_CHANNEL_H
#define BASE_PROCESS_CHANNEL_H

#include "base/buffer.h"

typedef struct {
    int socket;
} Channel;

// Each waits as long as it must, and is false if the other end has gone.
bool channel_write(Channel channel, const void *data, size_t size);
bool channel_read(Channel channel, void *data, size_t size);

// A message has a kind, and a body of any length, which replaces the contents of `body`.
bool channel_send(Channel channel, int kind, const void *data, size_t size);
bool channel_receive(Channel channel, int *kind, Buffer *body);

#endif
