// What kind of file is written, and how. choose_format.h makes an OutputFormat.
#ifndef VIDEO_FORMAT_H
#define VIDEO_FORMAT_H

#include "base/buffer.h"
#include "base/image.h"
#include "video/sound/plan.h"

// What the user asked for. NULL, 0 and a negative `crf` mean the format's default.
typedef struct {
    const char *path; // its extension picks the format; "-" is Y4M on standard output
    const char *codec, *preset;
    double crf;
    int bits;
    int plays;                  // how often a GIF or WebP plays; 0 for ever
    const char *const *options; // KEY=VALUE, for the encoder
    int option_count;
    int width, height;
    Location size_location;
    int fps_numerator, fps_denominator;
    bool alpha;             // the picture has transparency
    bool loop;              // the film ends where it began; GIF and WebP repeat either way
    bool fast_preset;       // a draft: default to a fast preset
    bool has_own_keyframes; // spaced as the encoder likes, and not KEYFRAME_SECONDS apart
    bool keeps_header; // mend no quirk of the encoder where that would change the stream's header
    bool probe;        // call encoder_probe(): only while no other thread runs
} FormatParams;

// A keyframe shows as a pulse in a slow film, so they should come no more often than this.
enum { KEYFRAME_SECONDS = 10 };

// The fewest frames that last that long.
static inline int format_keyframe_frames(const FormatParams *params) {
    const long long frames =
        ((long long)KEYFRAME_SECONDS * params->fps_numerator - 1) / params->fps_denominator + 1;
    return frames < 999999999 ? (int)frames : 999999999;
}

// A film has no more encoders than chunks, so with this few each must use more of a big machine.
// Unlike shorter chunks, more threads add no keyframe, and the stream's header stays the same.
enum { FEW_CHUNKS = 4 };

typedef enum {
    FORMAT_FILM,   // one file, which can be joined from chunks
    FORMAT_STREAM, // standard output
    FORMAT_IMAGE,  // a file per frame
} FormatKind;

// Never changed once chosen, so threads may share it.
typedef struct {
    FormatParams params;
    FormatKind kind;
    PixelFormat pixels; // what an Encoder takes
    int bits;
    bool predicts;    // it codes frames from their neighbours, so only some are keyframes
    bool on_gpu;      // the encoder is in hardware
    bool is_hungry;   // the encoder takes several times the memory that x264 does
    int encoders_max; // how many Encoders a process may have open at once; 0 for any number
    int most_threads; // for each encoder of a film in FEW_CHUNKS; 0 if it takes no more than usual

    // One line, for fingerprints, with all that decides the encoded result but what follows from
    // the output version.
    Buffer settings;

    // For this folder alone.
    const struct Container *container;
    struct EncoderConfig *config; // NULL if libavcodec is not used
} OutputFormat;

// One file to write. All that it points to must outlive whatever writes it.
typedef struct {
    const OutputFormat *format;
    const char *path;       // any name: the format decides what is written
    bool chunk;             // a part for join_chunks(), not a finished film
    const char *title;      // or NULL
    const char *comment;    // text to embed where the format can hold it; or NULL
    int gpu;                // for NVENC: 1 more than the CUDA device to prefer, or 0 for any
    int chunk_count;        // of the film that it is a chunk of; or 0
    const SoundPlan *sound; // for join_chunks(); or NULL
    int repeated_frames;    // likewise: the length to which the chunks are repeated; or 0
} FileParams;

#endif
