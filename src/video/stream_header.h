// Chunks can be joined only if their streams have the same header, which unlike versions of an
// encoder may not give. Here a header is known by its checksum.
#ifndef VIDEO_STREAM_HEADER_H
#define VIDEO_STREAM_HEADER_H

#include <stdint.h>

#include "video/format.h"

// False if the chunks do not hold the output's own stream, and so always match.
bool stream_header_matters(const OutputFormat *format);

// Reads only the start of the chunk. False if it cannot.
bool stream_header_of_chunk(const char *path, uint32_t *header);

// Opens the encoder to see what its chunks would have.
bool stream_header_of_encoder(const OutputFormat *format, uint32_t *header, Error *error);

#endif
