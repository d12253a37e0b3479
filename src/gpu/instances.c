#include "gpu/instances.h"

enum { ROOM_DEFAULT = 4 << 20 };

// Fragments in one draw: some milliseconds on a weak GPU.
static const double DRAW_AREA_MAX = 5e7;

// Batches follow one another round a buffer with room for many, so that writing one does not wait
// for the GPU to finish with another.
bool instances_send(InstanceBuffer *buffer, Gpu *gpu, InstanceList *lists, int count,
                    Error *error) {
    const size_t stride = (size_t)buffer->attributes * sizeof(float[4]);
    size_t size = 0;
    for (int i = 0; i < count; i++)
        size += lists[i].count * stride;
    if (!buffer->buffer) {
        glGenVertexArrays(1, &buffer->vertex_array);
        glGenBuffers(1, &buffer->buffer);
    }
    glBindBuffer(GL_ARRAY_BUFFER, buffer->buffer);
    if (2 * size >= buffer->size) {
        gpu->counts.allocations++;
        buffer->size = 4 * size + (buffer->room ? buffer->room : ROOM_DEFAULT);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)buffer->size, NULL, GL_STREAM_DRAW);
    }
    if (buffer->used + size > buffer->size)
        buffer->used = 0;
    for (int i = 0; i < count; i++) {
        const size_t bytes = lists[i].count * stride;
        lists[i].offset = buffer->used;
        if (bytes > 0)
            glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)buffer->used, (GLsizeiptr)bytes,
                            lists[i].items);
        buffer->used += bytes;
    }
    return gpu_check(gpu, "sending the plan", error);
}

void instances_draw(const InstanceBuffer *buffer, Gpu *gpu, const InstanceList *list) {
    const size_t floats = 4 * (size_t)buffer->attributes, stride = floats * sizeof(float);
    glBindVertexArray(buffer->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, buffer->buffer);
    for (size_t first = 0, end = 0; first < list->count; first = end) {
        for (double area = 0; end < list->count && area < DRAW_AREA_MAX; end++) {
            const float *rect = list->items + end * floats;
            area += (rect[2] - rect[0]) * (rect[3] - rect[1]);
        }
        for (GLuint i = 0; i < (GLuint)buffer->attributes; i++) {
            const size_t at = list->offset + first * stride + i * sizeof(float[4]);
            glEnableVertexAttribArray(i);
            // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer.
            glVertexAttribPointer(i, 4, GL_FLOAT, GL_FALSE, (GLsizei)stride, (const void *)at);
            glVertexAttribDivisor(i, 1);
        }
        gpu->counts.draws++;
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)(end - first));
        if (end < list->count)
            glFlush();
    }
    glBindVertexArray(0);
}

void instances_release(InstanceBuffer *buffer) {
    glDeleteVertexArrays(1, &buffer->vertex_array);
    glDeleteBuffers(1, &buffer->buffer);
    *buffer = (InstanceBuffer){0};
}
