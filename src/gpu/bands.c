#include "gpu/bands.h"

#include <math.h>

#include "base/cancel.h"
#include "gpu/program.h"

// A band is a whole number of llvmpipe's tiles high.
enum { ROWS_UNIT = 64 };

// Work is waited for once so many bands of it are queued, so that a signal is heeded soon.
enum { BANDS_QUEUED = 8 };

bool bands_cover_part(Gpu *gpu, int left, int top, int width, int height, double pixels,
                      Error *error) {
    const int rows = ROWS_UNIT * (int)fmin(ceil(pixels / width / ROWS_UNIT), height);
    double queued = 0;
    for (int row = 0; row < height; row += rows) {
        if (queued >= BANDS_QUEUED * pixels) {
            gpu->counts.stalls++;
            glFinish();
            queued = 0;
        }
        if (!cancel_check(error))
            return false;
        glViewport(left, top + row, width, height - row < rows ? height - row : rows);
        program_cover(gpu);
        glFlush();
        queued += (double)rows * width;
    }
    return true;
}

bool bands_cover(Gpu *gpu, const Target *target, double pixels, Error *error) {
    target_bind(target);
    return bands_cover_part(gpu, 0, 0, target->width, target->height, pixels, error);
}

bool bands_draw(Gpu *gpu, GLenum mode, int count, int most, Error *error) {
    for (int first = 0; first < count; first += most) {
        glDrawArrays(mode, first, count - first < most ? count - first : most);
        gpu->counts.draws++;
        glFlush();
        if (!cancel_check(error))
            return false;
    }
    return true;
}
