#include "video/codecs/side_files.h"

#include <libavcodec/avcodec.h>
#include <libavutil/avstring.h>
#include <stdlib.h>
#include <string.h>

static const char PASS_KEYS[] = "pass,passes,stats,passlogfile,x265-stats,"
                                "input-stat-file,output-stat-file,fpf";
static const char FILE_KEYS[] = "csv,dump-yuv,recon,recon-file,recon-y4m-exec,analysis-save,"
                                "analysis-load,analysis-reuse-file,analysis-reuse-mode,stat-file,"
                                "opencl-clbin";

// Whether flags such as "+gray+pass1", or their number, turn on either pass.
static bool sets_a_pass(const char *flags) {
    for (const char *at = flags; *at; at += 1 + strcspn(at + 1, "+-")) {
        const char *word = at + (*at == '+');
        if (*at != '-' && (av_strstart(word, "pass", NULL) ||
                           strtol(word, NULL, 0) & (AV_CODEC_FLAG_PASS1 | AV_CODEC_FLAG_PASS2)))
            return true;
    }
    return false;
}

static bool check_entry(const char *key, const char *value, const char *shown, Error *error) {
    char name[64];
    av_strlcpy(name, key + strspn(key, "- "), sizeof name);
    for (char *at = name; (at = strchr(at, '_'));)
        *at = '-';
    const bool is_one_pass = (strcmp(name, "pass") == 0 && strcmp(value, "0") == 0) ||
                             (strcmp(name, "passes") == 0 && strcmp(value, "1") == 0);
    if (strcmp(name, "flags") == 0 ? sets_a_pass(value)
                                   : av_match_name(name, PASS_KEYS) && !is_one_pass)
        return error_input(error,
                           "--encoder-option %s: %s=%s is for encoding in two passes, but each "
                           "chunk is encoded once, by itself; use --crf or b=RATE, or give ffmpeg "
                           "a --codec ffv1 film",
                           shown, key, value);
    return !av_match_name(name, FILE_KEYS) ||
           error_input(error,
                       "--encoder-option %s: %s=%s names a file that every chunk's encoder would "
                       "use as its own; leave it out, or pipe `-o -` into ffmpeg",
                       shown, key, value);
}

bool side_files_check(const char *key, const char *value, Error *error) {
    if (!strstr(key, "-params") && !strstr(key, "opts"))
        return check_entry(key, value, key, error);
    char *list = av_strdup(value), *rest = NULL;
    bool ok = list || error_failed(error, "out of memory");
    for (char *entry = ok ? av_strtok(list, ":", &rest) : NULL; ok && entry;
         entry = av_strtok(NULL, ":", &rest)) {
        char *equals = strchr(entry, '=');
        if (equals)
            *equals = '\0';
        ok = check_entry(entry, equals ? equals + 1 : "1", key, error);
    }
    av_free(list);
    return ok;
}
