// Frames into a file that appears under its name only when complete.
#ifndef JOB_WRITER_H
#define JOB_WRITER_H

#include "base/file.h"
#include "job/task.h"
#include "video/encoder.h"

// Start from {0}.
typedef struct {
    Path path, temporary;
    Encoder *encoder;
} Writer;

// The file is built in the folder `workshop`, or beside `params->path` if that is NULL.
bool writer_open(Writer *writer, const EncoderParams *params, const char *workshop, Error *error);
bool writer_write(Writer *writer, const Image *image, Error *error);
bool writer_commit(Writer *writer, Error *error);

// Discards whatever was not committed.
void writer_release(Writer *writer);

// Writes a file of one picture.
bool writer_save(const EncoderParams *params, const char *workshop, const Image *image,
                 Error *error);

// Writes one frame of a task, with its recipe.
bool writer_save_frame(const Task *task, int frame, const char *path, const char *workshop,
                       const Image *image, Error *error);

// Makes a message that names `temporary` name `path`, which is the name that the user knows.
void writer_rename_in(Error *error, const char *temporary, const char *path);

#endif
