// The text of a shader, as it goes to the driver.
#ifndef GPU_SHADER_SOURCE_H
#define GPU_SHADER_SOURCE_H

#include "base/buffer.h"

// See ProgramParams. The defines and the appendix may be NULL.
bool shader_source_assemble(Buffer *source, const char *file, const char *defines,
                            const char *appendix, Error *error);

// Removes the functions that nothing calls, which a driver would compile before it drops them. It
// knows a function by its layout: a first line that is not indented and ends in ") {", and a last
// that is "}".
void shader_source_drop_unused(Buffer *source);

#endif
