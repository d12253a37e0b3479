// Formats, encoders, joining and probing, on frames made here.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "support/check.h"
#include "video/choose_format.h"
#include "video/encoder.h"
#include "video/join.h"
#include "video/libav.h"
#include "video/probe.h"

enum { WIDTH = 64, HEIGHT = 48 };

// Tests run in a folder of their own, and use only these names. libav would take some for URLs.
static const char *const CHUNKS[] = {"pipe:1", "concat:a|b", "%03d.png", "-"};
static const char OUTPUT[] = "data:%d", OTHER[] = "other";

static const char *const EVERY_KIND[] = {"a.mp4",  "a.mkv", "a.webm", "a.mov", "a.y4m",
                                         "a.webp", "a.gif", "a.png",  "a.exr", "a.npy"};

static int enter_folder(void **state) {
    static char folder[] = "/tmp/escapement-video-XXXXXX";
    *state = folder;
    Error error;
    return libav_init(&error) && mkdtemp(folder) ? chdir(folder) : -1;
}

static int leave_folder(void **state) {
    for (int i = 0; i < COUNT_OF(CHUNKS); i++)
        unlink(CHUNKS[i]);
    unlink(OUTPUT);
    unlink(OTHER);
    return rmdir(*state);
}

static FormatParams params_for(const char *path) {
    return (FormatParams){.path = path,
                          .crf = -1,
                          .width = WIDTH,
                          .height = HEIGHT,
                          .fps_numerator = 30000,
                          .fps_denominator = 1001,
                          .probe = true};
}

static OutputFormat *choose(FormatParams params) {
    Error error;
    OutputFormat *format = format_choose(&params, false, &error);
    assert_ok(format, error);
    return format;
}

// A pattern that slides along. Its bytes are small enough to be finite as floats too.
static void paint(const Image *image, int frame) {
    for (int plane = 0; plane < 3 && image->planes[plane]; plane++)
        for (int y = 0; y < (plane ? HEIGHT / 2 : HEIGHT); y++)
            for (int x = 0; x < image->strides[plane]; x++)
                image->planes[plane][y * image->strides[plane] + x] =
                    (x + 2 * y + frame) % 100 + 20;
}

static bool try_encode(FileParams params, int frames, Error *error) {
    Image image;
    assert_ok(image_init(&image, params.format->pixels, WIDTH, HEIGHT, error), *error);
    Encoder *encoder = encoder_create(&params, NULL, error);
    bool ok = encoder != NULL;
    for (int frame = 0; ok && frame < frames; frame++) {
        paint(&image, frame);
        ok = encoder_write(encoder, &image, error);
    }
    ok = ok && encoder_finish(encoder, error);
    encoder_destroy(encoder);
    image_release(&image);
    return ok;
}

static void encode(FileParams params, int frames) {
    Error error;
    assert_ok(try_encode(params, frames, &error), error);
}

static int count_frames(const char *path) {
    Error error;
    int frames = 0;
    assert_ok(probe_frames(path, &frames, &error), error);
    return frames;
}

static int frames_for(const OutputFormat *format) {
    return format->kind == FORMAT_IMAGE ? 1 : 5;
}

static Buffer read_file(const char *path) {
    Buffer bytes = {0};
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    char piece[4096];
    for (size_t size; (size = fread(piece, 1, sizeof piece, file)) > 0;)
        buffer_append(&bytes, piece, size);
    assert_int_equal(fclose(file), 0);
    return bytes;
}

static bool probes_as_sound(const char *data, size_t length) {
    FILE *file = fopen(OTHER, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(data, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    Error error;
    int frames;
    return probe_frames(OTHER, &frames, &error);
}

static void assert_mentions(const Error *error, const char *words) {
    if (!strstr(error->message, words))
        fail_msg("'%s' lacks '%s'", error->message, words);
}

static void every_kind_of_file_is_counted_and_repeatable(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(EVERY_KIND); i++) {
        OutputFormat *format = choose(params_for(EVERY_KIND[i]));
        encode((FileParams){format, .path = OUTPUT}, frames_for(format));
        encode((FileParams){format, .path = OTHER}, frames_for(format));
        assert_int_equal(count_frames(OUTPUT), frames_for(format));
        Buffer first = read_file(OUTPUT), second = read_file(OTHER);
        assert_int_equal(first.length, second.length);
        assert_memory_equal(first.data, second.data, first.length);
        buffer_release(&first);
        buffer_release(&second);
        format_destroy(format);
    }
}

static void a_truncated_file_of_any_kind_is_noticed(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(EVERY_KIND); i++) {
        OutputFormat *format = choose(params_for(EVERY_KIND[i]));
        encode((FileParams){format, .path = OUTPUT}, frames_for(format));
        Buffer file = read_file(OUTPUT);
        for (size_t eighths = 0; eighths < 8; eighths++)
            if (probes_as_sound(buffer_text(&file), file.length * eighths / 8))
                fail_msg("%s passed with %zu eighths of its bytes", EVERY_KIND[i], eighths);
        buffer_release(&file);
        format_destroy(format);
    }
}

static void any_changed_or_missing_byte_of_a_chunk_is_noticed(void **state) {
    (void)state;
    OutputFormat *format = choose(params_for("a.webm"));
    encode((FileParams){format, OUTPUT, .chunk = true}, 3);
    Buffer file = read_file(OUTPUT);
    assert_true(probes_as_sound(buffer_text(&file), file.length));
    for (size_t at = 0; at < file.length; at++) {
        assert_false(probes_as_sound(file.data, at));
        file.data[at] ^= 0x41;
        if (probes_as_sound(file.data, file.length))
            fail_msg("byte %zu of %zu changed unnoticed", at, file.length);
        file.data[at] ^= 0x41;
    }
    buffer_release(&file);
    format_destroy(format);
}

static void chunks_of_any_length_join_in_any_position(void **state) {
    (void)state;
    static const int LENGTHS[] = {1, 9, 2, 1};
    for (int i = 0; i < COUNT_OF(EVERY_KIND); i++) {
        OutputFormat *format = choose(params_for(EVERY_KIND[i]));
        if (format->kind == FORMAT_FILM) {
            for (int k = 0; k < COUNT_OF(CHUNKS); k++) {
                encode((FileParams){format, CHUNKS[k], .chunk = true}, LENGTHS[k]);
                assert_int_equal(count_frames(CHUNKS[k]), LENGTHS[k]);
            }
            Error error;
            const FileParams output = {format, .path = OUTPUT};
            assert_ok(join_chunks(&output, CHUNKS, COUNT_OF(CHUNKS), &error), error);
            assert_int_equal(count_frames(OUTPUT), 13);
        }
        format_destroy(format);
    }
}

static void a_chunk_with_other_settings_is_not_joined(void **state) {
    (void)state;
    FormatParams params = params_for("a.mp4");
    OutputFormat *format = choose(params);
    params.preset = "ultrafast";
    OutputFormat *other = choose(params);
    assert_string_not_equal(format->settings.data, other->settings.data);
    encode((FileParams){format, CHUNKS[0], .chunk = true}, 2);
    encode((FileParams){other, CHUNKS[1], .chunk = true}, 2);
    Error error;
    assert_false(join_chunks(&(FileParams){format, .path = OUTPUT}, CHUNKS, 2, &error));
    assert_mentions(&error, CHUNKS[1]);
    format_destroy(format);
    format_destroy(other);
}

static void a_long_comment_comes_back_exactly(void **state) {
    (void)state;
    static const char *const PATHS[] = {"a.mp4", "a.mov", "a.mkv", "a.webm", "a.png", "a.exr"};
    Buffer comment = {0};
    for (int line = 0; line < 80000; line++)
        buffer_printf(&comment, " line %d: é 雪 🌿 \\ \"%%d\"\t\r\n\n", line);
    for (int i = 0; i < COUNT_OF(PATHS); i++) {
        OutputFormat *format = choose(params_for(PATHS[i]));
        const char *const texts[] = {comment.data, "plain\ntext\n", "é 雪\n", NULL};
        for (int k = 0; k < COUNT_OF(texts); k++) {
            encode((FileParams){format, OUTPUT, .title = "Tïtle", .comment = texts[k]}, 1);
            assert_int_equal(count_frames(OUTPUT), 1);
            Buffer read = {0};
            Error error;
            assert_ok(probe_comment(OUTPUT, &read, &error), error);
            if (strcmp(buffer_text(&read), texts[k] ? texts[k] : "") != 0)
                fail_msg("%s gave %zu bytes: %.60s", PATHS[i], read.length, buffer_text(&read));
            buffer_release(&read);
        }
        format_destroy(format);
    }
    buffer_release(&comment);
}

static void a_full_disk_is_reported_for_every_kind(void **state) {
    (void)state;
    for (int i = 0; i < 2 * COUNT_OF(EVERY_KIND); i++) {
        OutputFormat *format = choose(params_for(EVERY_KIND[i / 2]));
        Error error;
        assert_false(try_encode((FileParams){format, "/dev/full", .chunk = i % 2},
                                frames_for(format), &error));
        assert_int_equal(error.status, STATUS_FAILED);
        assert_mentions(&error, "cannot write /dev/full: No space left");
        format_destroy(format);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_file_is_counted_and_repeatable),
        cmocka_unit_test(a_truncated_file_of_any_kind_is_noticed),
        cmocka_unit_test(any_changed_or_missing_byte_of_a_chunk_is_noticed),
        cmocka_unit_test(chunks_of_any_length_join_in_any_position),
        cmocka_unit_test(a_chunk_with_other_settings_is_not_joined),
        cmocka_unit_test(a_long_comment_comes_back_exactly),
        cmocka_unit_test(a_full_disk_is_reported_for_every_kind),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
