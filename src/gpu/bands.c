#include "gpu/bands.h"

#include "base/cancel.h"
#include "gpu/program.h"

// A band is a whole number of llvmpipe's tiles high.
enum { ROWS_UNIT = 64 };

bool bands_cover(Gpu *gpu, const Target *target, int pixels, Error *error) {
    const int rows = (pixels / target->width / ROWS_UNIT + 1) * ROWS_UNIT;
    target_bind(target);
    for (int row = 0; row < target->height; row += rows) {
        glViewport(0, row, target->width,
                   target->height - row < rows ? target->height - row : rows);
        program_cover(gpu);
        glFlush();
        if (!cancel_check(error))
            return false;
    }
    return true;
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
