// Which file an output's name and the codec options ask for.
#ifndef VIDEO_FORMAT_H
#define VIDEO_FORMAT_H

#include "base/image.h"

// What the user asked for. NULL, 0 and a negative `crf` mean the format's default.
typedef struct {
    const char *path; // its extension picks the format; "-" is Y4M on standard output
    const char *codec, *preset;
    double crf;
    int bits;
    const char *const *options; // KEY=VALUE, for the encoder
    int option_count;
    int width, height;
    Location size_location;
    int fps_numerator, fps_denominator;
    bool alpha; // the picture has transparency
    bool loop;  // the film ends where it began; GIF and WebP repeat either way
    bool hurry; // a draft: default to a quick preset
} FormatParams;

typedef enum {
    FORMAT_FILM,   // one file, which can be joined from chunks
    FORMAT_STREAM, // standard output
    FORMAT_IMAGE,  // a file per frame
} FormatKind;

typedef struct Format Format;

// Refuses, as bad input and naming one that would work, a combination that cannot work. `single`
// says that one picture is wanted, not a film. The strings in `params` must outlive the Format.
// It may borrow standard error to hear an encoder's complaints: print nothing meanwhile.
Format *format_choose(const FormatParams *params, bool single, Error *error);
void format_destroy(Format *format);

FormatKind format_kind(const Format *format);

// The pixels that an encoder for this format takes.
PixelFormat format_pixels(const Format *format);

// One line with every setting that decides the encoded result, for fingerprints.
const char *format_settings(const Format *format);

#endif
