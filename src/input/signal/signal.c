#include "input/signal/signal.h"

#include <fcntl.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include <libavformat/avformat.h>

#include "common/files.h"
#include "common/parse.h"
#include "input/ffmpeg_log.h"
#include "input/raw.h"

enum {
    PROBE_BYTES = 1 << 16
};

static const struct signal_reader *const readers[] = {NULL};

static const struct signal_reader *reader_for(const char *path)
{
    const struct signal_reader *const *reader = readers;
    while (*reader &&
           find_name((const char *const[]){(*reader)->extensions, NULL}, file_extension(path)) < 0)
        reader++;
    return *reader;
}

struct signal_source *signal_open(const char *path, const struct signal_hints *hints)
{
    const struct signal_reader *reader = reader_for(path);
    return reader ? reader->open(path, hints) : raw_signal_open(path, hints);
}

bool is_named_as_signal(const char *path, const char *input_format)
{
    return input_format ? strcasecmp(input_format, "signal") == 0 : reader_for(path) != NULL;
}

/* Whether FFmpeg is sure that it knows the file. */
static bool looks_like_media(const char *path)
{
    uint8_t start[PROBE_BYTES + AVPROBE_PADDING_SIZE] = {0};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    AVProbeData data = {path, start, fd < 0 ? 0 : (int)read(fd, start, PROBE_BYTES), NULL};
    if (fd >= 0)
        close(fd);
    int score = 0;
    ffmpeg_log_capture();
    const AVInputFormat *format =
        data.buf_size > 0 ? av_probe_input_format3(&data, 1, &score) : NULL;
    return format && score > AVPROBE_SCORE_RETRY && strcasecmp(file_extension(path), "raw") != 0;
}

bool is_signal(const char *path, const char *input_format)
{
    static const char *const streams[] = {"656", "bt656", NULL};
    const char *extension = file_extension(path);
    struct stat status;
    if (input_format || reader_for(path))
        return is_named_as_signal(path, input_format);
    if (strncasecmp(path, "pattern:", 8) == 0 || raw_format_named(extension) ||
        find_name(streams, extension) >= 0)
        return false;
    if (find_name(sample_type_names, extension) >= 0 || stat(path, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return true;
    return !looks_like_media(path);
}
