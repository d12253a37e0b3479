#include "sweep/font.h"

#include <string.h>

enum { GLYPH_COLUMNS = 5, GLYPH_ROWS = 9, GLYPHS_PER_BAND = 16, BOX = 127, INK = 235 };

// ASCII from the space on, and a box in place of DEL.
// clang-format off
static const char *const BANDS[][GLYPH_ROWS] = {
  {
  "        #    # #   # #    #   ##  #  ##     #      #   #                                      #",
  "        #    # #   # #   #### ##  # #  #    #     #     #     #     #                         #",
  "        #    # #  ##### # #      #  # #     #    #       #  # # #   #                        # ",
  "        #          # #   ###    #    #           #       #   ###  #####       #####         #  ",
  "        #         #####   # #  #    # # #        #       #  # # #   #                      #   ",
  "                   # #  ####  #  ## #  #          #     #     #     #    ##          ##   #    ",
  "        #          # #    #   #  ##  ## #          #   #                 ##          ##   #    ",
  "                                                                          #                    ",
  "                                                                         #                     ",
  },
  {
  " ###    #    ###   ###     #  #####   ##  #####  ###   ###                 #         #     ### ",
  "#   #  ##   #   # #   #   ##  #      #        # #   # #   #  ##    ##     #           #   #   #",
  "#  ##   #       #     #  # #  ####  #        #  #   # #   #  ##    ##    #    #####    #      #",
  "# # #   #      #    ##  #  #      # ####    #    ###   ####             #               #    # ",
  "##  #   #     #       # #####     # #   #  #    #   #     #              #    #####    #    #  ",
  "#   #   #    #    #   #    #  #   # #   #  #    #   #    #   ##    ##     #           #        ",
  " ###   ###  #####  ###     #   ###   ###   #     ###   ##    ##    ##      #         #      #  ",
  "                                                                    #                          ",
  "                                                                   #                           ",
  },
  {
  " ###   ###  ####   ###  ####  ##### #####  ###  #   #  ###    ### #   # #     #   # #   #  ### ",
  "#   # #   # #   # #   # #   # #     #     #   # #   #   #      #  #  #  #     ## ## ##  # #   #",
  "# ### #   # #   # #     #   # #     #     #     #   #   #      #  # #   #     # # # ##  # #   #",
  "# # # ##### ####  #     #   # ####  ####  # ### #####   #      #  ##    #     # # # # # # #   #",
  "# ### #   # #   # #     #   # #     #     #   # #   #   #      #  # #   #     #   # #  ## #   #",
  "#     #   # #   # #   # #   # #     #     #   # #   #   #   #  #  #  #  #     #   # #  ## #   #",
  " ###  #   # ####   ###  ####  ##### #      #### #   #  ###   ##   #   # ##### #   # #   #  ### ",
  "                                                                                               ",
  "                                                                                               ",
  },
  {
  "####   ###  ####   ###  ##### #   # #   # #   # #   # #   # #####  ###  #      ###    #        ",
  "#   # #   # #   # #   #   #   #   # #   # #   # #   # #   #     #  #    #        #   # #       ",
  "#   # #   # #   # #       #   #   # #   # #   #  # #   # #     #   #     #       #  #   #      ",
  "####  #   # ####   ###    #   #   # #   # # # #   #     #     #    #      #      #             ",
  "#     # # # # #       #   #   #   #  # #  # # #  # #    #    #     #       #     #             ",
  "#     #  #  #  #  #   #   #   #   #  # #  ## ## #   #   #   #      #        #    #             ",
  "#      ## # #   #  ###    #    ###    #   #   # #   #   #   #####  ###      #  ###             ",
  "                                                                                          #####",
  "                                                                                               ",
  },
  {
  " #          #               #         ##        #       #      #  #      ##                    ",
  "  #         #               #        #          #                 #       #                    ",
  "       ###  ####   ###   ####  ###  ####   #### ####   ##     ##  #  #    #   ## #  ####   ### ",
  "          # #   # #   # #   # #   #  #    #   # #   #   #      #  # #     #   # # # #   # #   #",
  "       #### #   # #     #   # #####  #    #   # #   #   #      #  ##      #   # # # #   # #   #",
  "      #   # #   # #   # #   # #      #    #   # #   #   #      #  # #     #   # # # #   # #   #",
  "       #### ####   ###   ####  ###   #     #### #   #  ###     #  #  #   ###  # # # #   #  ### ",
  "                                              #             #  #                               ",
  "                                           ###               ##                                ",
  },
  {
  "                         #                                           ##   #   ##               ",
  "                         #                                          #     #     #         #####",
  "####   #### # ##   #### ####  #   # #   # #   # #   # #   # #####   #     #     #    #    #   #",
  "#   # #   # ##  # #      #    #   # #   # #   #  # #  #   #    #   #      #      #  # # # #   #",
  "#   # #   # #      ###   #    #   # #   # # # #   #   #   #   #     #     #     #      #  #   #",
  "#   # #   # #         #  #  # #   #  # #  # # #  # #  #   #  #      #     #     #         #   #",
  "####   #### #     ####    ##   ####   #    # #  #   #  #### #####    ##   #   ##          #####",
  "#         #                                               #               #                    ",
  "#         #                                            ###                                     ",
  },
};
// clang-format on

static void draw_dot(const Image *image, int x, int y, int scale) {
    for (int row = y; row < y + scale; row++)
        for (int column = x; column < x + scale; column++)
            memset(image->planes[0] + (size_t)row * (size_t)image->strides[0] + 4 * column, INK, 3);
}

static void draw_glyph(const Image *image, int x, int y, int scale, unsigned char code) {
    const int index = (code < ' ' || code > BOX ? BOX : code) - ' ';
    const char *const *band = BANDS[index / GLYPHS_PER_BAND];
    for (int row = 0; row < GLYPH_ROWS; row++)
        for (int column = 0; column < GLYPH_COLUMNS; column++)
            if (band[row][index % GLYPHS_PER_BAND * FONT_WIDTH + column] == '#')
                draw_dot(image, x + column * scale, y + (row + 1) * scale, scale);
}

static bool starts_character(char byte) {
    return (byte & 0xC0) != 0x80;
}

int font_length(const char *text) {
    int length = 0;
    for (; *text && *text != '\n'; text++)
        length += starts_character(*text);
    return length;
}

// Both ends are kept, since names in a series differ at the end.
void font_draw(const Image *image, int x, int y, int scale, int columns, const char *text) {
    const int excess = font_length(text) - columns, gap = columns / 2;
    for (int index = -1; *text && *text != '\n'; text++) {
        if (!starts_character(*text))
            continue;
        index++;
        const bool lost = excess > 0 && index >= gap && index <= gap + excess;
        if (lost && index > gap)
            continue;
        draw_glyph(image, x, y, scale, lost ? '~' : (unsigned char)*text);
        x += FONT_WIDTH * scale;
    }
}
