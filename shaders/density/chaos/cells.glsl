// A histogram in a buffer. A pixel holds sums of red, green and blue, ten bits for each sum that
// count its overflows, and a count for each of its cells.
layout(std430, binding = 0) buffer Cells {
    uint words[];
};

uniform int pixels_across, cells_in_pixel;

const int CARRIES = 3, COUNTS = 4;

int first_word(int pixel) {
    return pixel * (COUNTS + cells_in_pixel);
}
