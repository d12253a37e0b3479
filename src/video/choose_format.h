// From an output's name and the codec options to an OutputFormat.
#ifndef VIDEO_CHOOSE_FORMAT_H
#define VIDEO_CHOOSE_FORMAT_H

#include "video/format.h"

// Refuses, as bad input and naming one that would work, a combination that cannot work. `single`
// says that a file is to hold one picture. The strings in `params` must outlive the format.
OutputFormat *format_choose(const FormatParams *params, bool single, Error *error);
void format_destroy(OutputFormat *format);

// Whether the extension is that of a film or picture.
bool format_recognises(const char *path);

#endif
