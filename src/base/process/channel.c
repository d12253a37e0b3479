#include "base/process/channel.h"

#include <errno.h>
#include <sys/socket.h>

typedef struct {
    size_t kind, size;
} MessageHeader;

bool channel_write(Channel channel, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t sent =
            send(channel.socket, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool channel_read(Channel channel, void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t got = recv(channel.socket, (char *)data + done, size - done, MSG_WAITALL);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

bool channel_send(Channel channel, int kind, const void *data, size_t size) {
    const MessageHeader header = {(size_t)kind, size};
    return channel_write(channel, &header, sizeof header) && channel_write(channel, data, size);
}

bool channel_receive(Channel channel, int *kind, Buffer *body) {
    MessageHeader header;
    buffer_release(body);
    if (!channel_read(channel, &header, sizeof header))
        return false;
    *kind = (int)header.kind;
    char block[16384];
    for (size_t left = header.size; left > 0;) {
        const size_t size = left < sizeof block ? left : sizeof block;
        if (!channel_read(channel, block, size))
            return false;
        buffer_append(body, block, size);
        left -= size;
    }
    return !body->failed;
}
