// A file that is built under a temporary name, and appears under its own only when complete.
#ifndef JOB_OUTPUT_FILE_H
#define JOB_OUTPUT_FILE_H

#include "job/task.h"
#include "video/encoder.h"

// Start from {0}.
typedef struct {
    const Recipe *recipe;
    Path path, temporary;
    Path target; // where `path` leads, if it is a symbolic link; otherwise the same
    Buffer comment;
    FileParams params; // of the temporary file
    Encoder *encoder;
} OutputFile;

// Settles `file->params`, for a caller that will write the file by other means. `recipe`, unless
// NULL, gives the title and comment, and must outlive the file. With no `temp_dir`, the file is
// built in its own folder; one that is named by a link is always built beside the link's target.
bool output_file_init(OutputFile *file, const FileParams *params, const Recipe *recipe,
                      const char *temp_dir, Error *error);

// Also starts `file->encoder`.
bool output_file_open(OutputFile *file, const FileParams *params, const Recipe *recipe,
                      const char *temp_dir, Error *error);

// Always call this. If `ok`, it completes the file and puts it in place. Otherwise it discards the
// file and fails, with `error` naming the output instead of the temporary file.
bool output_file_close(OutputFile *file, bool ok, Error *error);

// Writes one frame of a task as a file of its own, with its recipe.
bool output_file_save_frame(const Task *task, int frame, const char *temp_dir, const Image *image,
                            Error *error);

#endif
