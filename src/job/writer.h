// Frames into a file that appears under its name only when complete.
#ifndef JOB_WRITER_H
#define JOB_WRITER_H

#include "job/task.h"
#include "video/encoder.h"

// All of it must outlive the Writer.
typedef struct {
    const Format *format;
    const Recipe *recipe; // to embed; or NULL
    const char *comment;  // to embed if there is no recipe; or NULL
    const char *workshop; // the folder to build the file in; NULL for its own
    bool chunk;
} WriterParams;

// Start from {0}.
typedef struct {
    const Recipe *recipe;
    Path path, temporary;
    Buffer comment;
    EncoderParams output; // for the temporary file
    Encoder *encoder;
} Writer;

// Settles `writer->output`, for a caller that will write the file by other means.
bool writer_init(Writer *writer, const char *path, const WriterParams *params, Error *error);

// Also starts an encoder.
bool writer_open(Writer *writer, const char *path, const WriterParams *params, Error *error);
bool writer_write(Writer *writer, const Image *image, Error *error);
bool writer_commit(Writer *writer, Error *error);

// Makes the message name the output in place of the temporary file, and yields false.
bool writer_fail(const Writer *writer, Error *error);

// Discards whatever was not committed.
void writer_release(Writer *writer);

// Writes a file of one picture.
bool writer_save(const char *path, const WriterParams *params, const Image *image, Error *error);

// Writes one frame of a task, with its recipe.
bool writer_save_frame(const Task *task, int frame, const char *workshop, const Image *image,
                       Error *error);

#endif
