// Affine maps of space, which can be bounded though not drawn.
#ifndef IFS_SPACE_H
#define IFS_SPACE_H

// A map of space: a 3x3 matrix by rows, then a translation.
typedef struct {
    double matrix[3][3], shift[3];
} SpaceMap;

// The least and the greatest x, y and z.
typedef struct {
    double low[3], high[3];
} SpaceBox;

#endif
