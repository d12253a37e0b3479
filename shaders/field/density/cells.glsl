// A histogram in a buffer. A cell holds sums of red, green and blue, a count, and ten bits for each
// sum that count its overflows.
layout(std430, binding = 0) buffer Cells {
    uint words[];
};

const int CELL_WORDS = 5, COUNT = 3, CARRIES = 4;
