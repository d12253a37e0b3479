// The formats of numbers in a template: {NAME:short}, or as for printf, {NAME:.2f} and {NAME:03d}.
#ifndef SWEEP_NAME_FORMAT_H
#define SWEEP_NAME_FORMAT_H

#include "base/buffer.h"
#include "sweep/axis.h"

typedef struct {
    char kind; // f, e, g or d
    int width, precision;
} NameFormat;

// Reads the `length` bytes after the colon. It refuses an axis whose values do not suit them.
bool name_format_parse(const char *text, size_t length, const SweepAxis *axis, NameFormat *format,
                       Error *error);

void name_format_append(NameFormat format, const AxisValue *value, Buffer *name);

#endif
