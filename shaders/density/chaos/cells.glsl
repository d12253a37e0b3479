// A band of a histogram. A pixel holds sums of red, green and blue, ten bits for each sum that
// count its overflows, and a count for each of its cells.
layout(std430, binding = 0) buffer Cells {
    uint words[];
};

uniform int pixels_across, cells_in_pixel, band_start, band_pixels;

const int CARRIES = 3, COUNTS = 4;

bool is_in_band(int pixel) {
    return pixel >= band_start && pixel - band_start < band_pixels;
}

int first_word(int pixel) {
    return (pixel - band_start) * (COUNTS + cells_in_pixel);
}
