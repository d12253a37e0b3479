#include "base/text/text.h"

#include <errno.h>
#include <libavutil/avstring.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "base/text/utf8.h"

enum { CTRL_Z = 0x1A, BYTE_ORDER_MARK = 0xFEFF, COMPARED = 64, MISREAD_LEAST = 4 };

typedef enum { ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

typedef struct {
    const uint8_t *at, *end;
    Encoding encoding;
} Decoder;

// Without a mark, UTF-16 shows in the zero halves of the ASCII with which every format starts.
static Encoding detect_encoding(const uint8_t *bytes, size_t length) {
    if (length >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        return ENCODING_UTF16_LITTLE;
    if (length >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF)
        return ENCODING_UTF16_BIG;
    if (length >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
        return ENCODING_UTF16_LITTLE;
    if (length >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
        return ENCODING_UTF16_BIG;
    return ENCODING_BYTES;
}

static uint32_t peek_unit(const Decoder *decoder) {
    const int high = decoder->encoding == ENCODING_UTF16_LITTLE;
    return (uint32_t)decoder->at[high] << 8 | decoder->at[1 - high];
}

static uint32_t next_utf16(Decoder *decoder) {
    if (decoder->end - decoder->at < 2)
        return *decoder->at++ == CTRL_Z ? CTRL_Z : UTF8_REPLACEMENT;
    const uint32_t first = peek_unit(decoder);
    decoder->at += 2;
    if (first < 0xD800 || first >= 0xE000)
        return first;
    const uint32_t second = decoder->end - decoder->at < 2 ? 0 : peek_unit(decoder);
    if (first >= 0xDC00 || second < 0xDC00 || second >= 0xE000)
        return UTF8_REPLACEMENT;
    decoder->at += 2;
    return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

// Collections were pasted together from many hands, so the encoding is judged at each character.
static uint32_t next_byte_character(Decoder *decoder) {
    static const uint16_t windows_1252[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    uint32_t code;
    const int size =
        utf8_read((const char *)decoder->at, (size_t)(decoder->end - decoder->at), &code);
    decoder->at += size;
    if (size)
        return code;
    code = *decoder->at++;
    return code >= 0x80 && code < 0xA0 ? windows_1252[code - 0x80] : code;
}

static uint32_t plain_form(uint32_t code) {
    switch (code) {
    case '\r':
        return '\n';
    case 0x2212: // minus sign
        return '-';
    case 0x00A0: // the no-break spaces
    case 0x2007:
    case 0x202F:
        return ' ';
    default:
        return code;
    }
}

static bool is_padding(const Decoder *decoder) {
    const uint8_t *at = decoder->at;
    while (at < decoder->end && (*at == 0 || *at == CTRL_Z))
        at++;
    return at == decoder->end;
}

// Most of any file is ASCII that needs no change. Returns how much of that it passed.
static int copy_plain_run(Decoder *decoder, Buffer *text) {
    const uint8_t *start = decoder->at;
    while (decoder->encoding == ENCODING_BYTES && decoder->at < decoder->end &&
           *decoder->at >= ' ' && *decoder->at < 0x80)
        decoder->at++;
    if (decoder->at > start)
        buffer_append(text, (const char *)start, (size_t)(decoder->at - start));
    return (int)(decoder->at - start);
}

bool text_decode(const char *bytes, size_t length, const char *name, Buffer *text, Error *error) {
    const uint8_t *start = (const uint8_t *)bytes;
    Decoder decoder = {start, start + length, detect_encoding(start, length)};
    Location place = {name, 1, 1};
    uint32_t previous = 0;
    while (decoder.at < decoder.end && !text->failed) {
        const int run = copy_plain_run(&decoder, text);
        if (run > 0) {
            place.column += run;
            previous = 0;
            continue;
        }
        const uint32_t code = decoder.encoding == ENCODING_BYTES ? next_byte_character(&decoder)
                                                                 : next_utf16(&decoder);
        if (code == CTRL_Z || (code == 0 && is_padding(&decoder)))
            break;
        if (code == 0)
            return error_at(error, place, "this is not a text file: it holds a zero byte");
        if (code != BYTE_ORDER_MARK && !(code == '\n' && previous == '\r')) {
            const uint32_t plain = plain_form(code);
            utf8_append(text, plain);
            place.line += plain == '\n';
            place.column = plain == '\n' ? 1 : place.column + 1;
        }
        previous = code;
    }
    return buffer_check(text, error);
}

// A pipe's size shows only as it is read.
static bool read_bytes(FILE *file, Location place, Buffer *bytes, Error *error) {
    struct stat status;
    const bool is_large = fstat(fileno(file), &status) == 0 && status.st_size > TEXT_SIZE_LIMIT;
    while (!feof(file)) {
        char block[1 << 16];
        const size_t count = fread(block, 1, sizeof block, file);
        if (ferror(file))
            return error_at(error, place, "cannot read the file: %s", strerror(errno));
        if (is_large || bytes->length + count > TEXT_SIZE_LIMIT)
            return error_at(error, place, "the file is larger than the limit of %d MiB",
                            TEXT_SIZE_LIMIT >> 20);
        buffer_append(bytes, block, count);
        if (!buffer_check(bytes, error))
            return false;
    }
    return true;
}

bool text_read(const char *path, Buffer *text, Error *error) {
    const Location place = {.file = path};
    FILE *file = fopen(path, "rbe");
    if (!file)
        return error_at(error, place, "cannot open the file: %s", strerror(errno));
    Buffer bytes = {0};
    const bool ok = read_bytes(file, place, &bytes, error) &&
                    text_decode(buffer_text(&bytes), bytes.length, path, text, error);
    (void)fclose(file);
    buffer_release(&bytes);
    return ok;
}

// No Western word is mostly accents and signs. The two beyond Latin-1 start Shift JIS's kana.
bool text_looks_misread(const char *text) {
    int odd = 0, length = 0;
    for (;;) {
        const uint32_t code = *text ? utf8_next(&text) : 0;
        if (code > ' ') {
            odd += (code >= 0x80 && code <= 0xFF) || code == 0x201A || code == 0x0192;
            length++;
        } else if (odd >= MISREAD_LEAST && 2 * odd >= length) {
            return true;
        } else if (code == 0) {
            return false;
        } else {
            odd = length = 0;
        }
    }
}

static void append_printable(Buffer *buffer, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        const uint32_t code = utf8_next(&text);
        if (utf8_is_control(code))
            buffer_printf(buffer, code < 0x100 ? "\\x%02x" : "\\u%04x", (unsigned)code);
        else
            utf8_append(buffer, code);
    }
}

void text_append_printable(Buffer *buffer, const char *text) {
    append_printable(buffer, text, strlen(text));
}

void text_append_lines(Buffer *buffer, const char *indent, const char *text) {
    while (*text) {
        const size_t length = strcspn(text, "\n");
        buffer_printf(buffer, "%s", indent);
        append_printable(buffer, text, length);
        buffer_printf(buffer, "\n");
        text += length + (text[length] == '\n');
    }
}

static bool same_letter(char a, char b) {
    return av_tolower(a) == av_tolower(b);
}

int text_distance(const char *a, const char *b) {
    const int rows = (int)strnlen(a, COMPARED), columns = (int)strnlen(b, COMPARED);
    int cost[COMPARED + 1][COMPARED + 1];
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                             cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}
